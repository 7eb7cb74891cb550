package engine

import (
	"cmp"
	"slices"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/clob/memclob"
	"github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/state"
)

// reduceOnlyRoom returns how much more of a position resting reduce-only orders of a side may close.
func reduceOnlyRoom(a *state.Account, m *state.Market, side exchange.Side) units.Quantums {
	reducible := a.Reducible(m.Id, side)
	if reducible == 0 {
		return 0
	}
	room, _ := reducible.Amount().Sub(a.Position(m.Id).ReduceOnlyQuantums).AtLeastZero().Uint64()
	return units.Quantums(room)
}

func checkReduceOnly(a *state.Account, m *state.Market, draft *types.OrderState) error {
	terms := &draft.Order
	switch {
	case !terms.ReduceOnly:
	case a.Reducible(m.Id, terms.Side) == 0:
		return types.ErrReduceOnly.Wrapf("subaccount %d has no position in %s that a %s would close", a.Id.Number, m.Ticker, terms.Side)
	case draft.IsBooked() && !terms.IsImmediate():
		if room := reduceOnlyRoom(a, m, terms.Side); terms.Quantums > room {
			return types.ErrReduceOnly.Wrapf("its size is %s, and the position less its other reduce-only orders is %s", m.FormatSize(terms.Quantums), m.FormatSize(room))
		}
	}
	return nil
}

// resize changes an order's whole size, and keeps its hash and its place.
func (s *Session) resize(o *Order, size units.Quantums) {
	s.change(o, func() { o.Order.Quantums = size })
	s.report(o, &types.EventOrderUpdate{Order: o.Order, OrderHash: o.Hash})
}

// clip lowers a reduce-only order to the position when its turn comes.
func (s *Session) clip(a *state.Account, o *Order) {
	switch reducible := a.Reducible(o.Order.Id.MarketId, o.Order.Side); {
	case reducible == 0:
		s.remove(o, types.REMOVAL_REASON_REDUCE_ONLY)
	case reducible < o.Open():
		s.resize(o, o.FilledQuantums+reducible)
	}
}

// positionShrank sees to the reduce-only orders of a position that a trade of this side has shrunk. If
// it closed or flipped, they go at once, so that none can act on a later position.
func (s *Session) positionShrank(a *state.Account, m *state.Market, side exchange.Side) {
	if a.Position(m.Id).ReduceOnlyOrderCount == 0 {
		return
	}
	if a.Reducible(m.Id, side) > 0 {
		s.requestTrim(a, m)
		return
	}
	for _, o := range s.reduceOnlyOrders(a, m) {
		if o.Order.Side == side {
			s.remove(o, types.REMOVAL_REASON_REDUCE_ONLY)
		}
	}
}

// reduceOnlyOrders returns a position's reduce-only orders, by id, and reads no other from the store: a
// position can be opened and closed with every other fill. It misses the brackets that the open item has
// made, but an item trades a subaccount in one direction, and so never closes what those cover.
func (s *Session) reduceOnlyOrders(a *state.Account, m *state.Market) []*Order {
	orders := s.mem.Orders(a.Id, func(o *Order) bool { return o.Order.ReduceOnly && o.Order.Id.MarketId == m.Id })
	for _, id := range s.store.WaitingReduceOnly(a.Id, m.Id) {
		orders = append(orders, s.get(&id))
	}
	slices.SortFunc(orders, memclob.ByID)
	return orders
}

type trimRequest struct {
	account *state.Account
	market  *state.Market
}

// requestTrim has the subaccount's reduce-only orders looked at when the step ends: once, however many
// orders and fills it had. Until then each fill is clipped.
func (s *Session) requestTrim(a *state.Account, m *state.Market) {
	if p := a.Position(m.Id); p != nil && p.ReduceOnlyQuantums.IsPositive() {
		s.toTrim = append(s.toTrim, trimRequest{a, m})
	}
}

func (s *Session) trimRequested() {
	done := map[trimRequest]bool{}
	for _, r := range s.toTrim {
		if !done[r] {
			done[r] = true
			s.Item("reduce-only", r.account.Id.Name, func() { s.trim(r.account, r.market) })
		}
	}
	s.toTrim = nil
}

// trim walks the closing orders in the order in which they would fill, and cancels each reduce-only one
// for which the position would no longer suffice.
func (s *Session) trim(a *state.Account, m *state.Market) {
	p := a.Position(m.Id)
	if p == nil {
		return
	}
	side, left := p.ClosingSide(), p.AbsQuantums()
	orders := s.mem.Orders(a.Id, func(o *Order) bool {
		return o.Order.Id.MarketId == m.Id && o.Order.Side == side && o.Stage == types.ORDER_STAGE_RESTING
	})
	slices.SortFunc(orders, func(x, y *Order) int {
		byPrice := cmp.Compare(x.Order.Subticks, y.Order.Subticks)
		if side == exchange.SIDE_BUY {
			byPrice = -byPrice
		}
		return cmp.Or(byPrice, cmp.Compare(x.Sequence, y.Sequence))
	})
	for _, o := range orders {
		fits := o.Open() <= left
		if left -= min(left, o.Open()); o.Order.ReduceOnly && !fits {
			s.remove(o, types.REMOVAL_REASON_REDUCE_ONLY)
		}
	}
}
