package memclob

import (
	"maps"
	"slices"

	"github.com/tidwall/btree"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// View is a MemClob as it stood after a block. It never changes, so any goroutine may read it, and
// nobody may change what it returns. Views share all that a block left alone.
type View struct {
	// Height is that block's.
	Height int64

	books  map[uint32]*bookView
	owners *btree.BTreeG[ownerView]
}

type bookView struct{ bids, asks sideView }

type sideView struct {
	levels    []levelSum
	bestPrice units.Subticks
}

type ownerView struct {
	id     exchange.SubaccountId
	orders []*types.OrderState
}

func emptyView() *View {
	less := func(x, y ownerView) bool { return x.id.Compare(y.id) < 0 }
	return &View{books: map[uint32]*bookView{}, owners: btree.NewBTreeGOptions(less, btree.Options{})}
}

// Height returns that of the last Publish.
func (m *MemClob) Height() int64 { return m.view.Height }

// Publish ends a block: it returns the View for that height, and starts anew the record of what changed.
func (m *MemClob) Publish(height int64) *View {
	view := &View{Height: height, books: m.view.books, owners: m.view.owners.Copy()}
	if len(m.touchedBooks) > 0 {
		view.books = maps.Clone(view.books)
	}
	for _, b := range m.touchedBooks {
		b.refreshQueue()
		b.touched, view.books[b.marketID] = false, &bookView{b.bids.publish(), b.asks.publish()}
	}
	for _, w := range m.touchedOwners {
		if orders := w.publish(); len(orders) > 0 {
			view.owners.Set(ownerView{w.id, orders})
		} else {
			view.owners.Delete(ownerView{id: w.id})
			delete(m.owners, w.id)
		}
	}
	m.touchedBooks, m.touchedOwners, m.lastOwner, m.view = nil, nil, nil, view
	m.forget(height)
	return view
}

func (s *side) publish() sideView {
	levels := make([]levelSum, 0, min(len(s.byPrice), types.MaxBookDepth))
	for l := s.best; l != nil && len(levels) < types.MaxBookDepth; l = l.worse {
		levels = append(levels, l.levelSum)
	}
	return sideView{levels, s.bestPrice()}
}

func (w *owner) publish() []*types.OrderState {
	w.shrink()
	w.touched, w.removed = false, w.removed[:0]
	orders := make([]*types.OrderState, 0, w.count)
	for i := range w.slots {
		s := &w.slots[i]
		if s.order == nil {
			continue
		}
		if s.view == nil {
			state := s.order.OrderState
			s.view, s.order.published, s.order.touched = &state, true, false
		}
		orders = append(orders, s.view)
	}
	return orders
}

func (v *View) side(marketID uint32, of exchange.Side) sideView {
	switch b := v.books[marketID]; {
	case b == nil:
		return sideView{}
	case of == exchange.SIDE_BUY:
		return b.bids
	default:
		return b.asks
	}
}

// Levels returns at most depth price levels of a side, best first.
func (v *View) Levels(marketID uint32, of exchange.Side, depth int) []types.Level {
	sums := v.side(marketID, of).levels
	levels := make([]types.Level, min(depth, len(sums)))
	for i := range levels {
		levels[i] = types.Level{Subticks: sums[i].price, Quantums: sums[i].quantums(), OrderCount: sums[i].orders}
	}
	return levels
}

// BestPrice returns the best price of a side among the orders that rest or are queued to, or 0.
func (v *View) BestPrice(marketID uint32, of exchange.Side) units.Subticks {
	return v.side(marketID, of).bestPrice
}

// Orders returns a subaccount's orders, by id.
func (v *View) Orders(id exchange.SubaccountId) []*types.OrderState {
	w, _ := v.owners.Get(ownerView{id: id})
	return w.sorted()
}

// AllOrders returns every order, by id.
func (v *View) AllOrders() (orders []*types.OrderState) {
	v.owners.Scan(func(w ownerView) bool {
		orders = append(orders, w.sorted()...)
		return true
	})
	return orders
}

func (w ownerView) sorted() []*types.OrderState {
	return slices.SortedFunc(slices.Values(w.orders), func(x, y *types.OrderState) int { return x.Order.Id.Compare(y.Order.Id) })
}
