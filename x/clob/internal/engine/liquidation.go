package engine

import (
	"github.com/clobchain/clobchain/x/clob/types"
	"github.com/clobchain/clobchain/x/internal/ledger"
)

// Liquidate is the exchange's block step, with what it leaves for the orders to do.
func (s *Session) Liquidate() {
	s.Ledger.Liquidate()
	s.trimRequested()
}

func (s book) CancelBeforeLiquidation(a *ledger.Account, m *ledger.Market) {
	if a.Position(m.Id).OrderCount == 0 {
		return
	}
	for _, o := range s.allOrders(a, m.Id) {
		if o.Order.ReduceOnly || o.Order.MarketOrder && o.IsQueued() {
			s.remove(o, types.REMOVAL_REASON_LIQUIDATED)
		}
	}
}

func (s book) CancelToFreeFunds(a *ledger.Account, denom string) {
	if b := a.Balance(denom); b == nil || b.Available == b.Total {
		return
	}
	for _, o := range s.allOrders(a, 0) {
		if holdsFunds(&o.OrderState) && s.KnownMarket(o.Order.Id.MarketId).HeldDenom(o.Order.Side) == denom {
			s.remove(o, types.REMOVAL_REASON_LIQUIDATED)
		}
	}
}

func (s book) CloseAgainstBook(c ledger.Closeout) {
	m, taker := c.Market, &c.Taker
	offer := s.placeOffer(&c)
	for range s.params.MaxFillsPerOrder {
		maker := s.mem.Best(m.Id, taker.Side.Opposite())
		if maker == nil || !taker.Side.Reaches(taker.Limit, maker.Order.Subticks) {
			break
		}
		size := min(c.Want(maker.Order.Subticks), maker.Open())
		if size == 0 {
			break
		}
		switch {
		case !s.vet(maker):
		case maker.Order.Id.Subaccount == taker.Account.Id:
			s.remove(maker, types.REMOVAL_REASON_SELF_TRADE)
		default:
			s.fill(m, maker, nil, taker, size)
		}
	}
	if offer != nil {
		s.remove(offer, types.REMOVAL_REASON_IOC_REST)
	}
}

// placeOffer puts a liquidator's order straight on the book, behind equal prices, with no matching. It
// returns nil if there is none, or if the liquidator can no longer fund it.
func (s *Session) placeOffer(c *ledger.Closeout) *Order {
	if c.Offer == nil {
		return nil
	}
	state := types.OrderState{Status: types.ORDER_STATUS_ACTIVE, Stage: types.ORDER_STAGE_RESTING, Order: types.Order{
		Id:   types.OrderId{Subaccount: c.Liquidator, MarketId: c.Market.Id, ClientId: c.Offer.ClientId, Kind: types.ORDER_KIND_LIQUIDATOR},
		Side: c.Taker.Side.Opposite(), Quantums: c.Offer.Quantums, Subticks: c.Offer.Subticks, GoodTilHeight: s.Height,
	}}
	o := s.get(&state.Order.Id)
	if s.Try(func() error { return s.accept(s.Account(c.Liquidator), c.Market, o, &state) }) != nil {
		return nil
	}
	return o
}

func (s book) CloseMarket(m *ledger.Market, limit int) int {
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
