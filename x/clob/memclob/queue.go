package memclob

import (
	"cmp"
	"slices"

	"github.com/clobchain/clobchain/x/clob/types"
)

// queueEntry is valid while its order is still queued under that sequence. Others are dropped when the
// queue is next read, so that taking an order out costs nothing.
type queueEntry struct {
	order    *Order
	sequence uint64
	group    uint8
}

func (e queueEntry) isStale() bool { return e.order.queuedAs != e.sequence }

// group orders a queue: makers first, so that takers find them; then what has waited since the last block.
func group(o *Order) uint8 {
	switch {
	case o.Order.TimeInForce == types.TIME_IN_FORCE_POST_ONLY:
		return 0
	case o.Stage == types.ORDER_STAGE_TRIGGERED:
		return 1
	}
	return 2
}

// syncQueued reports whether it added the order to the queue.
func (b *book) syncQueued(o *Order) bool {
	switch {
	case !o.IsQueued():
		o.queuedAs = 0
	case o.queuedAs != o.Sequence:
		if o.queuedAs = o.Sequence; o.Sequence != 0 {
			b.queue = append(b.queue, queueEntry{o, o.Sequence, group(o)})
			b.noteQueuedPrice(o)
			return true
		}
	}
	return false
}

func (b *book) noteQueuedPrice(o *Order) {
	if s := b.side(o.Order.Side); !o.Order.IsImmediate() {
		s.bestQueued = BetterPrice(s.of, s.bestQueued, o.Order.Subticks)
	}
}

// tidyQueue leaves each queued order once, in the order of matching.
func (b *book) tidyQueue() {
	valid := b.queue[:0]
	for _, entry := range b.queue {
		if !entry.isStale() {
			valid = append(valid, entry)
		}
	}
	if b.queue = valid; len(b.queue) > 1 {
		slices.SortFunc(b.queue, func(x, y queueEntry) int {
			if x.group != y.group {
				return int(x.group) - int(y.group)
			}
			return cmp.Compare(x.sequence, y.sequence)
		})
		b.queue = slices.Compact(b.queue)
	}
}

func (b *book) refreshQueue() {
	b.tidyQueue()
	b.bids.bestQueued, b.asks.bestQueued = 0, 0
	for _, entry := range b.queue {
		b.noteQueuedPrice(entry.order)
	}
}

// QueuedMarkets returns the markets that have orders to match, the one that has waited longest first.
func (m *MemClob) QueuedMarkets() []uint32 {
	oldest := make(map[uint32]uint64, len(m.queued))
	var ids []uint32
	m.queued = slices.DeleteFunc(m.queued, func(b *book) bool {
		for _, entry := range b.queue {
			if first, ok := oldest[b.marketID]; !entry.isStale() && (!ok || entry.sequence < first) {
				oldest[b.marketID] = entry.sequence
			}
		}
		if _, b.listed = oldest[b.marketID]; b.listed {
			ids = append(ids, b.marketID)
		}
		return !b.listed
	})
	slices.SortFunc(ids, func(x, y uint32) int { return cmp.Compare(oldest[x], oldest[y]) })
	return ids
}

// Drain hands a market's queued orders to take, in the order of matching, until take returns false.
// Those that are still queued afterwards wait for the next call.
func (m *MemClob) Drain(marketID uint32, take func(*Order) bool) {
	b := m.book(marketID)
	b.tidyQueue()
	for i, end := 0, len(b.queue); i < end; i++ {
		if entry := b.queue[i]; !entry.isStale() && !take(entry.order) {
			break
		}
	}
	b.refreshQueue()
}
