package proposal

import (
	"cmp"
	"slices"

	"google.golang.org/protobuf/encoding/protowire"
)

// Candidate is a transaction that waits.
type Candidate struct {
	Tx []byte
	Summary
}

// entry is a candidate with its rank.
type entry struct {
	*Candidate
	bytes int64
	place
	taken bool
}

// place is where a signer's latest transaction stands in line. It never moves forward from one of
// a signer's transactions to the next, so the line keeps each signer's order.
type place struct {
	// class is 0 while the signer has sent only cancels, then 1.
	class int
	// share is the part of a block that the signer's transactions take, up to and with this one.
	share float64
}

// Select returns the transactions of a proposal. Each lane can have half of the bytes and weight, and more
// if the other leaves them. Within a lane cancels are chosen first, and then whoever asks for least.
// The chosen keep their order, and none is chosen without its signer's earlier ones in that
// lane, so sequences hold and a cancel stays behind its placement.
func Select(candidates []Candidate, limits Limits) [][]byte {
	entries := make([]entry, len(candidates))
	for i := range candidates {
		c := &candidates[i]
		entries[i] = entry{Candidate: c, bytes: int64(protowire.SizeTag(1) + protowire.SizeBytes(len(c.Tx)))}
	}
	ordinary, shortTerm := lineUp(entries, false, limits), lineUp(entries, true, limits)

	room := limits
	room.Bytes -= limits.Bytes / 2
	room.Weight -= limits.Weight / 2
	room.fill(ordinary)
	room.Bytes += limits.Bytes / 2
	room.Weight += limits.Weight / 2
	room.fill(shortTerm)
	room.fill(ordinary)

	txs := make([][]byte, 0, len(entries))
	for i := range entries {
		if entries[i].taken {
			txs = append(txs, entries[i].Tx)
		}
	}
	return txs
}

// lineUp returns one lane's entries, the most deserving first.
func lineUp(entries []entry, shortTerm bool, limits Limits) []*entry {
	var line []*entry
	last := map[string]place{}
	for i := range entries {
		e := &entries[i]
		// With no sequence to break, a short-term cancel need not wait for an order that is left out.
		if e.ShortTerm != shortTerm || shortTerm && limits.bars(e) {
			continue
		}
		if e.Effect != Cancels {
			e.class = 1
		}
		for _, signer := range e.Signers {
			before := last[signer]
			e.place = place{max(e.class, before.class), max(e.share, before.share)}
		}
		e.share += max(ratio(e.bytes, limits.Bytes), ratio(e.Gas, limits.Gas), ratio(e.Actions, limits.Actions),
			ratio(e.Signatures, limits.Signatures), ratio(e.Weight, limits.Weight))
		for _, signer := range e.Signers {
			last[signer] = e.place
		}
		line = append(line, e)
	}
	slices.SortStableFunc(line, func(a, b *entry) int {
		return cmp.Or(cmp.Compare(a.class, b.class), cmp.Compare(a.share, b.share))
	})
	return line
}

func ratio[T int | int64 | uint64](part, whole T) float64 {
	return float64(part) / float64(max(whole, 1))
}

func (l *Limits) bars(e *entry) bool { return l.NoNewOrders && e.Effect == Places }

// fill takes from line what fits, and lowers the limits by it.
func (l *Limits) fill(line []*entry) {
	stopped := map[string]bool{}
	for _, e := range line {
		if e.taken {
			continue
		}
		if e.bytes > l.Bytes || l.passedBy(&e.Summary) != "" || l.bars(e) ||
			slices.ContainsFunc(e.Signers, func(signer string) bool { return stopped[signer] }) {
			for _, signer := range e.Signers {
				stopped[signer] = true
			}
			continue
		}
		e.taken = true
		l.Bytes -= e.bytes
		l.lower(&e.Summary)
	}
}
