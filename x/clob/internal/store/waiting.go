package store

import (
	"bytes"

	storetypes "cosmossdk.io/store/types"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/clob/types"
)

// Lengths of the parts of a trigger key that come before the sequence and before the id.
const (
	triggerGroup    = 1 + 4 + 1
	triggerSequence = triggerGroup + 8
	triggerID       = triggerSequence + 8
)

// heads returns the first key of each group of an index, where keys that agree in their first length
// bytes are a group. It seeks from group to group, so it never reads the rest.
func (s Store) heads(prefix byte, length int) (keys [][]byte) {
	for start := []byte{prefix}; ; {
		head := first(s.between(start, []byte{prefix + 1}), 1, bytes.Clone)
		if head == nil {
			return keys
		}
		keys, start = append(keys, head[0]), storetypes.PrefixEndBytes(head[0][:length])
	}
}

// TriggerHeads returns, for each index of triggers that is not empty, the price that a move reaches first.
func (s Store) TriggerHeads() (heads []types.Sweep) {
	for _, key := range s.heads(prefixTriggers, triggerGroup) {
		kind := types.SweepKind(key[5])
		price := units.Subticks(rank(kind, units.Subticks(be.Uint64(key[triggerGroup:]))))
		heads = append(heads, types.Sweep{MarketId: be.Uint32(key[1:]), Kind: kind, Subticks: price})
	}
	return heads
}

// Covers reports whether a sweep of a kind to a price goes at least as far as other.
func Covers(kind types.SweepKind, price, other units.Subticks) bool {
	return rank(kind, other) <= rank(kind, price)
}

// Advance moves a sweep's cursor over at most limit entries. It returns the orders that the sweep
// applies to, and the number of entries read: fewer than limit means that the sweep is over.
func (s Store) Advance(sweep *types.Sweep, limit int) (ids []types.OrderId, read int) {
	group := append(marketKey(prefixTriggers, sweep.MarketId), byte(sweep.Kind))
	end := be.AppendUint64(bytes.Clone(group), rank(sweep.Kind, sweep.Subticks))
	if sweep.Kind == types.SWEEP_KIND_FIRE_ON_FALL || sweep.Kind == types.SWEEP_KIND_FIRE_ON_RISE {
		end = storetypes.PrefixEndBytes(end) // reaching a trigger fires it, but only passing a best price moves it
	}
	start := append(group, sweep.Cursor...)
	if bytes.Compare(start, end) >= 0 {
		return nil, 0
	}
	keys := first(s.between(start, end), limit, bytes.Clone)
	for _, key := range keys {
		if be.Uint64(key[triggerSequence:]) <= sweep.Sequence {
			ids = append(ids, readID(key[triggerID:]))
		}
		sweep.Cursor = append(key[triggerGroup:], 0)
	}
	return ids, len(keys)
}

// Sweeps returns the unfinished sweeps, oldest first.
func (s Store) Sweeps() []types.Sweep { return collect(decoded[types.Sweep](s.under(keySweeps))) }

// SetSweeps replaces the stored sweeps, of which there are was.
func (s Store) SetSweeps(was int, sweeps []types.Sweep) {
	for i := range max(was, len(sweeps)) {
		if key := be.AppendUint32([]byte{keySweeps}, uint32(i)); i < len(sweeps) {
			s.set(key, &sweeps[i])
		} else {
			s.kv.Delete(key)
		}
	}
}

// AwaitedMarkets returns the markets in which orders wait for trading to go on.
func (s Store) AwaitedMarkets() (ids []uint32) {
	for _, key := range s.heads(prefixAwaiting, 5) {
		ids = append(ids, be.Uint32(key[1:]))
	}
	return ids
}

func (s Store) indexed(prefix byte, marketID uint32, idOffset, limit int) []types.OrderId {
	return first(s.under(marketKey(prefix, marketID)...), limit, func(key []byte) types.OrderId { return readID(key[idOffset:]) })
}

// Awaiting returns the oldest of those orders in a market, at most limit.
func (s Store) Awaiting(marketID uint32, limit int) []types.OrderId {
	return s.indexed(prefixAwaiting, marketID, 5+8, limit)
}

// MarketWaiting returns at most limit ids of a market's orders that are not in the MemClob. An id may
// come twice. Fewer than limit means all.
func (s Store) MarketWaiting(marketID uint32, limit int) []types.OrderId {
	ids := s.indexed(prefixTwaps, marketID, 5, limit)
	ids = append(ids, s.Awaiting(marketID, limit-len(ids))...)
	return append(ids, s.indexed(prefixTriggers, marketID, triggerID, limit-len(ids))...)
}
