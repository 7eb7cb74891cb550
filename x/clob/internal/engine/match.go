package engine

import (
	"errors"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/clob/types"
	"github.com/clobchain/clobchain/x/internal/ledger"
)

const stepMatching = "matching"

// Match is the block step that gives each queued order its turn. A market that cannot trade keeps its queue.
func (s *Session) Match() {
	budget := newMatchBudget(&s.params)
	for _, id := range s.mem.QueuedMarkets() {
		m := s.KnownMarket(id)
		if !s.CanTrade(m) {
			continue
		}
		settle := &settlement{s, m}
		s.mem.Drain(id, func(o *Order) bool {
			if budget.fillsLeft <= 0 {
				return false
			}
			s.forOrder(stepMatching, o, func() {
				if settle.Vet(o) && o.Order.ReduceOnly {
					s.clip(s.Account(o.Order.Id.Subaccount), o)
				}
				if o.IsLive() {
					settle.take(o, &budget)
				}
			})
			return true
		})
	}
	s.trimRequested()
}

// forOrder does one item of a block step. If that fails it is undone, and the order ends, so that it
// cannot fail again in every block.
func (s *Session) forOrder(step string, o *Order, work func()) {
	name := func() string { return o.Order.Id.Name() }
	if !s.Item(step, name, work) {
		s.Item(step, name, func() { s.remove(o, types.REMOVAL_REASON_INTERNAL_ERROR) })
	}
}

// lapseReason says why a live order may no longer fill, where the block step that removes it is behind.
func (s *Session) lapseReason(a *ledger.Account, o *Order) types.RemovalReason {
	switch {
	case o.IsExpired(s.Height, s.Now):
		return types.REMOVAL_REASON_EXPIRED
	case s.deadlinePassed(a):
		return types.REMOVAL_REASON_USER_CANCELLED
	}
	return types.REMOVAL_REASON_UNSPECIFIED
}

// vet ends an order that has lapsed, and reports whether it is still live.
func (s *Session) vet(o *Order) bool {
	if reason := s.lapseReason(s.Account(o.Order.Id.Subaccount), o); reason != types.REMOVAL_REASON_UNSPECIFIED {
		s.remove(o, reason)
	}
	return o.IsLive()
}

// settlement is the Session as matching sees it, in one market.
type settlement struct {
	*Session
	market *ledger.Market
}

func (s *settlement) Vet(o *Order) bool { return s.vet(o) }

func (s *settlement) Remove(o *Order, reason types.RemovalReason) { s.remove(o, reason) }

func (s *settlement) Rest(o *Order) {
	if o.Order.Id.Kind == types.ORDER_KIND_TWAP_SUBORDER && s.Now >= o.Order.GoodTilTime {
		s.remove(o, types.REMOVAL_REASON_IOC_REST) // its one match came after its expiry
		return
	}
	s.change(o, func() { o.Stage, o.Sequence = types.ORDER_STAGE_RESTING, s.nextSequence() })
	s.requestTrim(s.Account(o.Order.Id.Subaccount), s.market)
}

var errUnfilled = errors.New("unfilled")

func (s *settlement) AllOrNothing(match func() bool) bool {
	return s.Try(func() error {
		if !match() {
			return errUnfilled
		}
		return nil
	}) == nil
}

func (s *settlement) Fill(taker, maker *Order, size units.Quantums) {
	var party ledger.Party
	s.fill(s.market, maker, taker, &party, size)
}

// fill trades a resting order with a taker. A liquidated trader has a party and no order; for any other
// taker, fill sets the party. Where the trade cannot be made, the order at fault ends.
func (s *Session) fill(m *ledger.Market, maker, taker *Order, takerParty *ledger.Party, size units.Quantums) {
	for _, o := range [...]*Order{taker, maker} {
		if o != nil && o.Order.ReduceOnly {
			if size = min(size, s.Account(o.Order.Id.Subaccount).Reducible(m.Id, o.Order.Side)); size == 0 {
				s.remove(o, types.REMOVAL_REASON_REDUCE_ONLY)
				return
			}
		}
	}
	err := s.Isolate(stepMatching, func() string { return maker.Order.Id.Name() }, func() error {
		return s.trade(m, maker, taker, takerParty, size)
	})
	switch {
	case err == nil:
	case errors.Is(err, ledger.ErrMakerCannotAfford):
		s.remove(maker, types.REMOVAL_REASON_UNDERCOLLATERALIZED)
	case errors.Is(err, ledger.ErrTakerCannotAfford):
		s.remove(taker, types.REMOVAL_REASON_UNDERCOLLATERALIZED)
	case errors.Is(err, ledger.ErrMakerIsFull):
		s.remove(maker, types.REMOVAL_REASON_SUBACCOUNT_FULL)
	case errors.Is(err, ledger.ErrTakerIsFull):
		s.remove(taker, types.REMOVAL_REASON_SUBACCOUNT_FULL)
	default: // either may be the cause, and a resting order that stayed would block its side of the book
		if s.remove(maker, types.REMOVAL_REASON_INTERNAL_ERROR); taker != nil {
			s.remove(taker, types.REMOVAL_REASON_INTERNAL_ERROR)
		}
	}
}

func (s *Session) trade(m *ledger.Market, maker, taker *Order, takerParty *ledger.Party, size units.Quantums) error {
	price := maker.Order.Subticks
	value := m.Value(size, price)
	event := &types.EventFill{MarketId: m.Id, TakerSide: maker.Order.Side.Opposite(), Quantums: size, Subticks: price, Liquidation: taker == nil}
	if taker == nil {
		event.Taker.OrderId = types.OrderId{Subaccount: takerParty.Account.Id, MarketId: m.Id}
	} else {
		*takerParty, event.Taker = s.applyFill(m, taker, nil, size, value)
	}
	var makerParty ledger.Party
	makerParty, event.Maker = s.applyFill(m, maker, takerParty, size, value)

	makerShrinks := makerParty.Account.Reducible(m.Id, makerParty.Side) > 0
	takerShrinks := takerParty.Account.Reducible(m.Id, takerParty.Side) > 0
	if err := s.Trade(m, size, price, &makerParty, takerParty); err != nil {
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
func (s *Session) applyFill(m *ledger.Market, o *Order, takenBy *ledger.Party, size units.Quantums, value units.Amount) (ledger.Party, types.FillParty) {
	terms := &o.Order
	party := ledger.Party{Account: s.Account(terms.Id.Subaccount), Side: terms.Side, Limit: terms.Subticks, Relayer: terms.FeeRecipient}
	credit := s.SetFee(m, &party, takenBy, value, o.FeeCredit)
	fee := party.Fee
	s.change(o, func() {
		o.FilledQuantums, o.FilledValue, o.Fees, o.FeeCredit = o.FilledQuantums+size, o.FilledValue.Add(value), o.Fees.Add(fee), credit
	})
	return party, types.FillParty{OrderId: terms.Id, OrderHash: o.Hash, Fee: fee, RemainingQuantums: o.Open()}
}

// afterFill carries a fill over to the orders that are linked to the filled one, which may be nil.
func (s *Session) afterFill(m *ledger.Market, o *Order, party *ledger.Party, size units.Quantums, value units.Amount, shrank bool) {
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
