package engine

import (
	"slices"

	"github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/clearing"
	"github.com/clobchain/clobchain/x/internal/state"
)

// Liquidate is the exchange's block step, with what it leaves for the orders to do.
func (s *Session) Liquidate() {
	s.House.Liquidate()
	s.trimRequested()
}

// isStop reports whether an order is a stop or a take-profit that closes a position, and has not come to rest as a limit order.
func isStop(o *Order) bool {
	return o.Order.ReduceOnly && o.Order.Condition != nil && o.Stage != types.ORDER_STAGE_RESTING
}

func (s book) HasFiredTrigger(a *state.Account, m *state.Market) bool {
	return a.Position(m.Id).ReduceOnlyOrderCount > 0 && slices.ContainsFunc(s.reduceOnlyOrders(a, m), func(o *Order) bool {
		return isStop(o) && (o.IsQueued() || o.Stage == types.ORDER_STAGE_UNTRIGGERED && firesAt(&o.Order, o.TriggerSubticks, &m.Mark))
	})
}

func (s book) CancelBeforeLiquidation(a *state.Account, m *state.Market) {
	if a.Position(m.Id).OrderCount > 0 {
		s.cancelForLiquidation(a, m.Id, func(o *Order) bool {
			return !isStop(o) && (o.Order.ReduceOnly || o.Order.MarketOrder && o.IsQueued())
		})
	}
}

func (s book) CancelSpotOrders(a *state.Account, denom string) {
	s.cancelForLiquidation(a, 0, func(o *Order) bool { return s.holds(o, denom) && s.KnownMarket(o.Order.Id.MarketId).IsSpot() })
}

func (s book) CancelToFreeFunds(a *state.Account, denom string) {
	if b := a.Balance(denom); b != nil && b.Available != b.Total {
		s.cancelForLiquidation(a, 0, func(o *Order) bool { return s.holds(o, denom) })
	}
}

func (s *Session) holds(o *Order, denom string) bool {
	return holdsFunds(&o.OrderState) && clearing.HeldDenom(s.KnownMarket(o.Order.Id.MarketId), o.Order.Side) == denom
}

func (s *Session) cancelForLiquidation(a *state.Account, marketID uint32, ends func(*Order) bool) {
	for _, o := range s.allOrders(a, marketID) {
		if ends(o) {
			s.remove(o, types.REMOVAL_REASON_LIQUIDATED)
		}
	}
}

func (s book) FitToPosition(a *state.Account, m *state.Market, side exchange.Side) int {
	count, left := a.Position(m.Id).ReduceOnlyOrderCount, a.Reducible(m.Id, side)
	if count > 0 && left > 0 {
		for _, o := range s.reduceOnlyOrders(a, m) {
			if o.IsLive() && isStop(o) && o.Open() > left {
				s.resize(o, o.FilledQuantums+left)
			}
		}
	}
	s.positionShrank(a, m, side)
	return int(count)
}

func (s book) Take(order clearing.ForcedOrder) (met int) {
	m, taker, band := order.Market, &order.Taker, bandOf(order.Market)
	var offers []*Order
	for _, request := range order.Offers {
		if o := s.placeOffer(m, request, taker.Side.Opposite(), band); o != nil {
			offers = append(offers, o)
		}
	}
	for ; met < min(order.MaxOrders, int(s.params.MaxFillsPerOrder)); met++ {
		maker := s.mem.Best(m.Id, taker.Side.Opposite())
		if maker == nil || !taker.Side.Reaches(taker.Limit, maker.Order.Subticks) || !band.allows(taker.Side, maker.Order.Subticks) {
			break
		}
		price := maker.Order.Subticks
		size := min(order.Want(price), maker.Open())
		if size == 0 {
			break
		}
		switch {
		case !s.vetMaker(maker, band):
		case maker.Order.Id.Subaccount == taker.Account.Id:
			s.remove(maker, types.REMOVAL_REASON_SELF_TRADE)
		case order.OnlyOpening && s.Account(maker.Order.Id.Subaccount).Reducible(m.Id, maker.Order.Side) > 0:
			s.remove(maker, types.REMOVAL_REASON_MARKET_CLOSED)
		default:
			if filled := s.fill(m, maker, nil, taker, size); filled > 0 {
				order.Filled(filled, m.Value(filled, price), taker.ForcedPayout)
			}
		}
	}
	s.removeAll(offers, types.REMOVAL_REASON_IOC_REST)
	return met
}

// placeOffer puts a liquidator's order straight on the book, inside the band and behind equal prices, with
// no matching. It returns nil if the liquidator can no longer fund it.
func (s *Session) placeOffer(m *state.Market, request *exchange.MsgLiquidatePosition, side exchange.Side, band band) *Order {
	offer := request.Order
	draft := types.OrderState{Status: types.ORDER_STATUS_ACTIVE, Stage: types.ORDER_STAGE_RESTING, Order: types.Order{
		Id:   types.OrderId{Subaccount: request.Beneficiary(), MarketId: m.Id, ClientId: offer.ClientId, Kind: types.ORDER_KIND_LIQUIDATOR},
		Side: side, Quantums: offer.Quantums, Subticks: band.clamp(side, offer.Subticks, m.TickSubticks), GoodTilHeight: s.Height,
	}}
	for s.find(&draft.Order.Id) != nil { // a liquidator may give several orders one client id
		draft.Order.Id.Leg++
	}
	o := s.get(&draft.Order.Id)
	if s.Try(func() error { return s.accept(s.Account(request.Beneficiary()), m, o, &draft) }) != nil {
		return nil
	}
	return o
}

func (s book) CloseMarket(m *state.Market, limit int) int {
	closeOrder := func(o *Order) {
		s.forOrder("settlement", o, func() { s.remove(o, types.REMOVAL_REASON_MARKET_CLOSED) })
	}
	// Parents go before their suborders, or the end of a last leg would give its TWAP another reason.
	waiting := s.store.MarketWaiting(m.Id, limit)
	for _, id := range waiting {
		closeOrder(s.get(&id))
	}
	booked := s.mem.MarketOrders(m.Id, limit-len(waiting))
	for _, o := range booked {
		closeOrder(o)
	}
	return len(waiting) + len(booked)
}
