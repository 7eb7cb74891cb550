package memclob

import (
	"cmp"
	"slices"

	"github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// owner is one subaccount's orders.
type owner struct {
	table
	// touched says that it is in the MemClob's touchedOwners.
	touched bool
	// firstExpiry is at or below the last block of each of its short-term orders. It is 0 unless the owner
	// is in the MemClob's quoting.
	firstExpiry int64
	id          exchange.SubaccountId
	// removed has the short-term orders of the last View that have left since. One may be back.
	removed []orderKey
}

func (m *MemClob) findOwner(id exchange.SubaccountId) *owner {
	if m.lastOwner == nil || m.lastOwner.id != id {
		m.lastOwner = m.owners[id]
	}
	return m.lastOwner
}

// Get returns the order with an id, or nil.
func (m *MemClob) Get(id *types.OrderId) *Order {
	if w := m.findOwner(id.Subaccount); w != nil {
		return w.get(keyOf(id))
	}
	return nil
}

// Orders returns those of a subaccount's orders that keep accepts, by id.
func (m *MemClob) Orders(id exchange.SubaccountId, keep func(*Order) bool) (orders []*Order) {
	if w := m.findOwner(id); w != nil {
		for _, s := range w.slots {
			if o := s.order; o != nil && keep(o) {
				orders = append(orders, o)
			}
		}
	}
	slices.SortFunc(orders, ByID)
	return orders
}

// ByID compares orders by their ids.
func ByID(x, y *Order) int { return x.Order.Id.Compare(y.Order.Id) }

func bySequence(x, y *Order) int { return cmp.Compare(x.Sequence, y.Sequence) }

// enter gives an order that is in no MemClob its owner and its book.
func (m *MemClob) enter(o *Order) {
	id := &o.Order.Id
	w := m.findOwner(id.Subaccount)
	if w == nil {
		w = &owner{id: id.Subaccount, table: newTable(minSlots)}
		m.owners[w.id] = w
	}
	id.Subaccount = w.id // one copy of the address for all its orders
	o.owner, o.book, o.booked, o.touched = w, m.book(id.MarketId), true, true
	w.add(o)
}

func (m *MemClob) syncOwner(o *Order, booked bool) {
	w := o.owner
	if !w.touched {
		w.touched, m.touchedOwners = true, append(m.touchedOwners, w)
	}
	if !booked {
		if w.remove(o); o.published && o.isShortTerm() {
			w.removed = append(w.removed, keyOf(&o.Order.Id))
		}
		o.booked, o.published = false, false
		return
	}
	if !o.touched {
		o.touched, w.slots[w.indexOf(o)].view = true, nil
	}
	if last := o.Order.GoodTilHeight; o.isShortTerm() && w.firstExpiry == 0 {
		w.firstExpiry, m.quoting = last, append(m.quoting, w)
	} else if o.isShortTerm() {
		w.firstExpiry = min(w.firstExpiry, last)
	}
}

// Expiring returns the short-term orders whose last block is before height, oldest first.
func (m *MemClob) Expiring(height int64) (orders []*Order) {
	m.quoting = slices.DeleteFunc(m.quoting, func(w *owner) bool {
		if w.firstExpiry >= height {
			return false
		}
		w.firstExpiry = 0
		for _, s := range w.slots {
			if !s.tag.isShortTerm() {
				continue
			}
			last := s.order.Order.GoodTilHeight
			if w.firstExpiry = min(cmp.Or(w.firstExpiry, last), last); last < height {
				orders = append(orders, s.order)
			}
		}
		return w.firstExpiry == 0
	})
	slices.SortFunc(orders, bySequence)
	return orders
}
