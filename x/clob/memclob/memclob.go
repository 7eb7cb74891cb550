// Package memclob is the order book in memory, and its matching. It knows no store and no money.
//
// A MemClob is a function of its orders' states. Whoever changes a state calls Sync, which puts the
// order where that state says. Placing, filling, undoing and rebuilding all go that one way, so a
// rebuilt book equals one that was kept block by block.
package memclob

import (
	"iter"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// Order is an order's state with its place in a MemClob. Its id must never change.
type Order struct {
	// Where it rests, and the size, sequence and side that it rests with.
	level      *level
	prev, next *Order
	restsAs    uint64
	shown      units.Quantums
	// queuedAs is the sequence of its valid entry in a queue, or 0.
	queuedAs uint64
	owner    *owner
	book     *book
	restsOn  exchange.Side
	tag      tag

	// published says that the last View has it, and touched that it was synced since.
	booked, published, touched, released bool

	types.OrderState
}

func (o *Order) isShortTerm() bool { return o.Order.Id.Kind == types.ORDER_KIND_SHORT_TERM }

// MemClob holds the orders that rest or wait for their first match. It is not safe for concurrent
// use: other goroutines read a View.
type MemClob struct {
	// Replay remembers short-term transactions and early cancels until they time out.
	Replay

	books     map[uint32]*book
	owners    map[exchange.SubaccountId]*owner
	lastOwner *owner   // a batch asks for the same one many times
	quoting   []*owner // those that may have short-term orders
	queued    []*book
	released  []*Order

	touchedOwners []*owner
	touchedBooks  []*book
	view          *View
}

// New returns an empty MemClob.
func New() *MemClob {
	return &MemClob{
		Replay: newReplay(), books: map[uint32]*book{}, owners: map[exchange.SubaccountId]*owner{},
		view: emptyView(),
	}
}

// maxReleased bounds the memory that is kept for reuse after many orders end at once.
const maxReleased = 1 << 14

// NewOrder returns an empty order, which may be one that was released. Most quotes replace a cancelled
// one, whose memory is still in the processor's cache.
func (m *MemClob) NewOrder() *Order {
	last := len(m.released) - 1
	if last < 0 {
		return &Order{}
	}
	o := m.released[last]
	*o, m.released = Order{}, m.released[:last]
	return o
}

// Release offers an order to NewOrder if it is not booked. Nothing may bring it back, and it may be read
// only until the next NewOrder.
func (m *MemClob) Release(o *Order) {
	if !o.booked && !o.released && len(m.released) < maxReleased {
		o.released, m.released = true, append(m.released, o)
	}
}

// Sync puts an order where its state says: on the book, in a queue, or nowhere.
func (m *MemClob) Sync(o *Order) {
	booked := o.IsBooked()
	if !o.booked {
		if !booked {
			return
		}
		m.enter(o)
	}
	m.syncOwner(o, booked)

	b := o.book
	if !b.touched {
		b.touched, m.touchedBooks = true, append(m.touchedBooks, b)
	}
	b.syncResting(o)
	if b.syncQueued(o) && !b.listed {
		b.listed, m.queued = true, append(m.queued, b)
	}
}

func (m *MemClob) book(marketID uint32) *book {
	b := m.books[marketID]
	if b == nil {
		b = newBook(marketID)
		m.books[marketID] = b
	}
	return b
}

// Best returns the first resting order of a side, or nil.
func (m *MemClob) Best(marketID uint32, side exchange.Side) *Order {
	if b := m.books[marketID]; b != nil {
		return b.side(side).first()
	}
	return nil
}

// BestPrice returns the best price of a side among the orders that rest or are queued to, or 0.
func (m *MemClob) BestPrice(marketID uint32, side exchange.Side) units.Subticks {
	if b := m.books[marketID]; b != nil {
		return b.side(side).bestPrice()
	}
	return 0
}

// Depth yields at most limit of a side's prices with their resting sizes, best first, from one that is no better than start.
func (m *MemClob) Depth(marketID uint32, of exchange.Side, start units.Subticks, limit int) iter.Seq2[units.Subticks, units.Amount] {
	return func(yield func(units.Subticks, units.Amount) bool) {
		b := m.books[marketID]
		if b == nil || limit <= 0 {
			return
		}
		s, count := b.side(of), 0
		s.byRank.Ascend(s.rank(start), func(_ uint64, l *level) bool {
			count++
			return yield(l.price, l.quantums()) && count < limit
		})
	}
}

// MarketOrders returns at most limit of a market's orders: bids and then asks in the order in which
// they would fill, and then the queue.
func (m *MemClob) MarketOrders(marketID uint32, limit int) (orders []*Order) {
	b := m.books[marketID]
	if b == nil {
		return nil
	}
	for _, s := range []*side{&b.bids, &b.asks} {
		for l := s.best; l != nil && len(orders) < limit; l = l.worse {
			for o := l.head; o != nil && len(orders) < limit; o = o.next {
				orders = append(orders, o)
			}
		}
	}
	b.tidyQueue()
	for _, entry := range b.queue[:min(len(b.queue), limit-len(orders))] {
		orders = append(orders, entry.order)
	}
	return orders
}
