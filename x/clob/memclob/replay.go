package memclob

import (
	"bytes"
	"slices"

	"github.com/clobchain/clobchain/x/clob/types"
)

// Replay keeps a short-term transaction from running twice, and an order from being placed after its cancel.
type Replay struct {
	seen    timeouts[[32]byte]
	cancels timeouts[types.OrderId]
	// added is what came in since the last Publish.
	added types.ShortTermLog
}

// timeouts is a set whose members each leave after a height.
type timeouts[K comparable] struct {
	until    map[K]int64
	byHeight map[int64][]K
}

func newReplay() Replay {
	return Replay{
		seen:    timeouts[[32]byte]{map[[32]byte]int64{}, map[int64][][32]byte{}},
		cancels: timeouts[types.OrderId]{map[types.OrderId]int64{}, map[int64][]types.OrderId{}},
	}
}

func (t timeouts[K]) add(key K, height int64) bool {
	if t.until[key] >= height {
		return false
	}
	t.until[key], t.byHeight[height] = height, append(t.byHeight[height], key)
	return true
}

func (t timeouts[K]) forget(through int64) {
	for height, keys := range t.byHeight {
		if height > through {
			continue
		}
		for _, key := range keys {
			if t.until[key] == height {
				delete(t.until, key)
			}
		}
		delete(t.byHeight, height)
	}
}

func (r *Replay) forget(through int64) {
	r.seen.forget(through)
	r.cancels.forget(through)
	r.added = types.ShortTermLog{}
}

// HasRun reports whether a transaction with this digest has run and not timed out.
func (r *Replay) HasRun(digest [32]byte) bool { return r.seen.until[digest] != 0 }

// NoteRun remembers a transaction until its timeout height.
func (r *Replay) NoteRun(digest [32]byte, timeout int64) {
	if r.seen.add(digest, timeout) {
		r.added.Txs = append(r.added.Txs, types.SeenTx{Digest: digest[:], TimeoutHeight: timeout})
	}
}

// IsCancelled reports whether an early cancel stops a placement whose transaction has this timeout height.
func (r *Replay) IsCancelled(id *types.OrderId, timeout int64) bool {
	return r.cancels.until[*id] >= timeout
}

// NoteEarlyCancel remembers a cancel that found no order.
func (r *Replay) NoteEarlyCancel(id types.OrderId, timeout int64) {
	if r.cancels.add(id, timeout) {
		r.added.EarlyCancels = append(r.added.EarlyCancels, types.EarlyCancel{OrderId: id, TimeoutHeight: timeout})
	}
}

// Export returns all that is remembered, sorted.
func (r *Replay) Export() (txs []types.SeenTx, cancels []types.EarlyCancel) {
	for digest, height := range r.seen.until {
		txs = append(txs, types.SeenTx{Digest: digest[:], TimeoutHeight: height})
	}
	for id, height := range r.cancels.until {
		cancels = append(cancels, types.EarlyCancel{OrderId: id, TimeoutHeight: height})
	}
	slices.SortFunc(txs, func(x, y types.SeenTx) int { return bytes.Compare(x.Digest, y.Digest) })
	slices.SortFunc(cancels, func(x, y types.EarlyCancel) int { return x.OrderId.Compare(y.OrderId) })
	return txs, cancels
}
