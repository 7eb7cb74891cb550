package engine

import (
	"errors"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/clob/types"
	"github.com/clobchain/clobchain/x/internal/clearing"
	"github.com/clobchain/clobchain/x/internal/state"
)

// fill trades a resting order with a taker. A liquidated trader has a party and no order; for any other
// taker, fill sets the party. It returns the size that traded. Where the trade cannot be made, the order at fault ends.
func (s *Session) fill(m *state.Market, maker, taker *Order, takerParty *clearing.Party, size units.Quantums) units.Quantums {
	for _, o := range [...]*Order{taker, maker} {
		if o != nil && o.Order.ReduceOnly {
			if size = min(size, s.Account(o.Order.Id.Subaccount).Reducible(m.Id, o.Order.Side)); size == 0 {
				s.remove(o, types.REMOVAL_REASON_REDUCE_ONLY)
				return 0
			}
		}
	}
	err := s.Isolate(stepMatching, func() string { return maker.Order.Id.Name() }, func() error {
		return s.trade(m, maker, taker, takerParty, size)
	})
	switch {
	case err == nil:
		return size
	case errors.Is(err, clearing.ErrMakerCannotAfford):
		s.remove(maker, types.REMOVAL_REASON_UNDERCOLLATERALIZED)
	case errors.Is(err, clearing.ErrTakerCannotAfford):
		s.remove(taker, types.REMOVAL_REASON_UNDERCOLLATERALIZED)
	case errors.Is(err, clearing.ErrMakerIsFull):
		s.remove(maker, types.REMOVAL_REASON_SUBACCOUNT_FULL)
	case errors.Is(err, clearing.ErrTakerIsFull):
		s.remove(taker, types.REMOVAL_REASON_SUBACCOUNT_FULL)
	default: // either may be the cause, and a resting order that stayed would block its side of the book
		s.remove(maker, types.REMOVAL_REASON_INTERNAL_ERROR)
		if taker != nil {
			s.remove(taker, types.REMOVAL_REASON_INTERNAL_ERROR)
		}
	}
	return 0
}

func (s *Session) trade(m *state.Market, maker, taker *Order, takerParty *clearing.Party, size units.Quantums) error {
	price := maker.Order.Subticks
	value := m.Value(size, price)
	event := &types.EventFill{MarketId: m.Id, TakerSide: maker.Order.Side.Opposite(), Quantums: size, Subticks: price, Liquidation: taker == nil}
	if taker == nil {
		event.Taker.OrderId = types.OrderId{Subaccount: takerParty.Account.Id, MarketId: m.Id}
	} else {
		*takerParty, event.Taker = s.applyFill(m, taker, nil, size, value)
	}
	var makerParty clearing.Party
	makerParty, event.Maker = s.applyFill(m, maker, takerParty, size, value)

	makerParty.ThroughBook = maker.Order.Id.Kind == types.ORDER_KIND_LIQUIDATOR && s.wouldTrade(maker)
	makerShrinks := makerParty.Account.Reducible(m.Id, makerParty.Side) > 0
	takerShrinks := takerParty.Account.Reducible(m.Id, takerParty.Side) > 0
	if err := clearing.Trade(s.Ledger, m, size, price, &makerParty, takerParty); err != nil {
		return err
	}
	s.counters.LastTradeId++
	if event.TradeId = s.counters.LastTradeId; taker == nil || taker.Order.Id.Kind.IsStateful() {
		s.Announce(event)
	} else {
		s.report(maker, event)
	}
	s.afterFill(m, maker, &makerParty, size, value, makerShrinks)
	s.afterFill(m, taker, takerParty, size, value, takerShrinks)
	return nil
}

// applyFill counts a fill on an order, which releases its hold for that size. A maker's order
// comes with the party that took it.
func (s *Session) applyFill(m *state.Market, o *Order, takenBy *clearing.Party, size units.Quantums, value units.Amount) (clearing.Party, types.FillParty) {
	terms := &o.Order
	party := clearing.Party{Account: s.Account(terms.Id.Subaccount), Side: terms.Side, Limit: terms.Subticks, Relayer: terms.FeeRecipient}
	credit := clearing.SetFee(s.Ledger, m, &party, takenBy, value, o.FeeCredit)
	fee := party.Fee
	taken := s.change(o, func() {
		o.FilledQuantums, o.FilledValue, o.Fees, o.FeeCredit = o.FilledQuantums+size, o.FilledValue.Add(value), o.Fees.Add(fee), credit
	})
	party.Released = taken.Neg()
	return party, types.FillParty{OrderId: terms.Id, OrderHash: o.Hash, Fee: fee, RemainingQuantums: o.Open()}
}

// afterFill carries a fill over to the orders that are linked to the filled one, which may be nil.
func (s *Session) afterFill(m *state.Market, o *Order, party *clearing.Party, size units.Quantums, value units.Amount, shrank bool) {
	if o != nil {
		carrier := o
		if o.Order.Id.Kind == types.ORDER_KIND_TWAP_SUBORDER {
			carrier = s.parentOf(o)
			s.change(carrier, func() {
				carrier.FilledQuantums += size
				carrier.FilledValue, carrier.Fees = carrier.FilledValue.Add(value), carrier.Fees.Add(party.Fee)
			})
		}
		if o.Open() == 0 {
			s.remove(o, types.REMOVAL_REASON_FILLED)
		}
		if o.Order.Id.IsBracket() {
			s.shrinkOtherBracket(party.Account, o, size)
		}
		if carrier.Order.HasBracket() {
			s.growBrackets(party.Account, m, carrier, size)
		}
	}
	if shrank {
		s.positionShrank(party.Account, m, party.Side)
	}
}
