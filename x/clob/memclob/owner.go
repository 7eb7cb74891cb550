package memclob

import (
	"cmp"
	"slices"

	"github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// owner is one subaccount's orders.
type owner struct {
	id     exchange.SubaccountId
	byKey  map[orderKey]*Order
	orders []*Order // in no order that may be relied on
	// touched has the orders that were synced since the last Publish.
	touched []*Order
}

// orderKey is an order's id within its subaccount.
type orderKey struct {
	marketID      uint32
	kind          types.OrderKind
	clientID, leg uint64
}

func keyOf(id *types.OrderId) orderKey { return orderKey{id.MarketId, id.Kind, id.ClientId, id.Leg} }

func (m *MemClob) findOwner(id exchange.SubaccountId) *owner {
	if m.lastOwner == nil || m.lastOwner.id != id {
		m.lastOwner = m.owners[id]
	}
	return m.lastOwner
}

// Get returns the order with an id, or nil.
func (m *MemClob) Get(id *types.OrderId) *Order {
	if w := m.findOwner(id.Subaccount); w != nil {
		return w.byKey[keyOf(id)]
	}
	return nil
}

// Orders returns those of a subaccount's orders that keep accepts, by id.
func (m *MemClob) Orders(id exchange.SubaccountId, keep func(*Order) bool) (orders []*Order) {
	if w := m.findOwner(id); w != nil {
		for _, o := range w.orders {
			if keep(o) {
				orders = append(orders, o)
			}
		}
	}
	slices.SortFunc(orders, ByID)
	return orders
}

// ByID compares orders by their ids.
func ByID(x, y *Order) int { return x.Order.Id.Compare(y.Order.Id) }

func (m *MemClob) syncOwner(o *Order, booked bool) {
	id := &o.Order.Id
	if !o.booked {
		if o.owner = m.findOwner(id.Subaccount); o.owner == nil {
			o.owner = &owner{id: id.Subaccount, byKey: map[orderKey]*Order{}}
			m.owners[id.Subaccount] = o.owner
		}
		id.Subaccount = o.owner.id // one copy of the address for all its orders
	}
	w := o.owner
	if !o.touched {
		if len(w.touched) == 0 {
			m.touchedOwners = append(m.touchedOwners, w)
		}
		o.touched, w.touched = true, append(w.touched, o)
	}
	switch {
	case booked && !o.booked:
		o.ownerSlot, w.orders = int32(len(w.orders)), append(w.orders, o)
		w.byKey[keyOf(id)] = o
	case !booked:
		w.orders[len(w.orders)-1].ownerSlot = o.ownerSlot
		w.orders = swapOut(w.orders, o.ownerSlot)
		delete(w.byKey, keyOf(id))
	}
	o.booked = booked
}

// swapOut removes a slot by moving the last order into it.
func swapOut(orders []*Order, slot int32) []*Order {
	last := len(orders) - 1
	orders[slot] = orders[last]
	orders[last] = nil
	return orders[:last]
}

func (m *MemClob) syncExpiry(o *Order, booked bool) {
	var height int64
	if booked && o.Order.Id.Kind == types.ORDER_KIND_SHORT_TERM {
		height = o.Order.GoodTilHeight
	}
	if height == o.expiresAt {
		return
	}
	if o.expiresAt != 0 {
		orders := m.expiries[o.expiresAt]
		orders[len(orders)-1].expirySlot = o.expirySlot
		if m.expiries[o.expiresAt] = swapOut(orders, o.expirySlot); len(orders) == 1 {
			delete(m.expiries, o.expiresAt)
		}
	}
	if o.expiresAt = height; height != 0 {
		orders := m.expiries[height]
		o.expirySlot, m.expiries[height] = int32(len(orders)), append(orders, o)
	}
}

// Expiring returns the short-term orders whose last block is before height, oldest first.
func (m *MemClob) Expiring(height int64) (orders []*Order) {
	for last, list := range m.expiries {
		if last < height {
			orders = append(orders, list...)
		}
	}
	slices.SortFunc(orders, func(x, y *Order) int { return cmp.Compare(x.Sequence, y.Sequence) })
	return orders
}
