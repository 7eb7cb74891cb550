package memclob

import (
	"math/bits"

	"github.com/tidwall/btree"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// book is one market.
type book struct {
	marketID   uint32
	bids, asks side
	queue      []queueEntry
	// touched and listed say that it is in the MemClob's touchedBooks and queued.
	touched, listed bool
}

// side is a list of price levels, best first. The map finds a level, and the tree the place for a new one.
type side struct {
	of      exchange.Side
	best    *level
	byPrice map[units.Subticks]*level
	byRank  btree.Map[uint64, *level]
	// bestQueued is the best price among queued orders that may rest, or 0.
	bestQueued units.Subticks
}

// level is the orders at one price, by sequence.
type level struct {
	levelSum
	head, tail *Order
	// newest is at or above the tail's sequence, so that appending need not wait to read the tail.
	newest        uint64
	better, worse *level
}

// levelSum has a 128-bit size, since many orders may each have nearly 64 bits.
type levelSum struct {
	price     units.Subticks
	high, low uint64
	orders    uint32
}

func (l *levelSum) quantums() units.Amount {
	return units.NewUint(l.high).Mul(units.Pow2(64)).Add(units.NewUint(l.low))
}

func newBook(marketID uint32) *book {
	return &book{
		marketID: marketID,
		bids:     side{of: exchange.SIDE_BUY, byPrice: map[units.Subticks]*level{}},
		asks:     side{of: exchange.SIDE_SELL, byPrice: map[units.Subticks]*level{}},
	}
}

func (b *book) side(of exchange.Side) *side {
	if of == exchange.SIDE_BUY {
		return &b.bids
	}
	return &b.asks
}

func (b *book) syncResting(o *Order) {
	resting, s := o.Stage == types.ORDER_STAGE_RESTING, b.side(o.Order.Side)
	if l := o.level; l != nil && (!resting || l.price != o.Order.Subticks || o.restsAs != o.Sequence) {
		o.show(0)
		if l.unlink(o); l.orders == 0 {
			b.side(o.restsOn).drop(l)
		}
	}
	if resting {
		if o.level == nil {
			s.level(o.Order.Subticks).link(o)
		}
		o.show(o.Open())
	}
}

// show sets the size that the order adds to its level.
func (o *Order) show(size units.Quantums) {
	l := o.level
	low, carry := bits.Add64(l.low, uint64(size), 0)
	low, borrow := bits.Sub64(low, uint64(o.shown), 0)
	l.high, l.low, o.shown = l.high+carry-borrow, low, size
}

// link puts an order at its place in time. That is the end, unless a removal is being undone.
func (l *level) link(o *Order) {
	after := l.tail
	switch {
	case after == nil || l.newest < o.Sequence || after.restsAs < o.Sequence:
	case o.Sequence < l.head.restsAs:
		after = nil
	default:
		// Undoing runs backwards, so the neighbour that the order last had is back already.
		if hint := o.prev; hint != nil && hint.level == l && (hint.next == nil || hint.next.restsAs > o.Sequence) {
			after = hint
		}
		for after.restsAs > o.Sequence {
			after = after.prev
		}
	}
	o.level, o.restsAs, o.restsOn, o.prev = l, o.Sequence, o.Order.Side, after
	switch l.newest = max(l.newest, o.Sequence); after {
	case nil:
		o.next, l.head = l.head, o
	case l.tail:
		o.next, after.next = nil, o
	default:
		o.next, after.next = after.next, o
	}
	if o.next == nil {
		l.tail = o
	} else {
		o.next.prev = o
	}
	l.orders++
}

func (l *level) unlink(o *Order) {
	if o.prev == nil {
		l.head = o.next
	} else {
		o.prev.next = o.next
	}
	if o.next == nil {
		l.tail = o.prev
	} else {
		o.next.prev = o.prev
	}
	o.level, o.next = nil, nil
	l.orders--
}

// rank is lower for a better price.
func (s *side) rank(price units.Subticks) uint64 {
	if s.of == exchange.SIDE_BUY {
		return ^uint64(price)
	}
	return uint64(price)
}

func (s *side) level(price units.Subticks) *level {
	l := s.byPrice[price]
	if l != nil {
		return l
	}
	l = &level{levelSum: levelSum{price: price}}
	s.byRank.Descend(s.rank(price), func(_ uint64, better *level) bool {
		l.better = better
		return false
	})
	if l.better == nil {
		l.worse, s.best = s.best, l
	} else {
		l.worse, l.better.worse = l.better.worse, l
	}
	if l.worse != nil {
		l.worse.better = l
	}
	s.byPrice[price] = l
	s.byRank.Set(s.rank(price), l)
	return l
}

func (s *side) drop(l *level) {
	if l.better == nil {
		s.best = l.worse
	} else {
		l.better.worse = l.worse
	}
	if l.worse != nil {
		l.worse.better = l.better
	}
	delete(s.byPrice, l.price)
	s.byRank.Delete(s.rank(l.price))
}

func (s *side) first() *Order {
	if s.best == nil {
		return nil
	}
	return s.best.head
}

func (s *side) bestPrice() units.Subticks {
	if s.best == nil {
		return s.bestQueued
	}
	return BetterPrice(s.of, s.best.price, s.bestQueued)
}

// BetterPrice returns the price that a side would fill first. 0 stands for none.
func BetterPrice(of exchange.Side, a, b units.Subticks) units.Subticks {
	if a == 0 || b == 0 || of == exchange.SIDE_BUY {
		return max(a, b)
	}
	return min(a, b)
}
