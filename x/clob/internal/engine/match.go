package engine

import (
	"errors"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/clob/types"
	"github.com/clobchain/clobchain/x/internal/clearing"
	"github.com/clobchain/clobchain/x/internal/state"
)

const stepMatching = "matching"

// RestPassive is the block step that puts on the book each queued order that can rest without trading. So
// close-outs and takers find the block's quotes.
func (s *Session) RestPassive() {
	for _, id := range s.mem.QueuedMarkets() {
		m := s.KnownMarket(id)
		if !s.CanTrade(m) {
			continue
		}
		settle := s.settlementIn(m)
		s.mem.Drain(id, func(o *Order) bool {
			if !o.Order.IsImmediate() && !s.wouldTrade(o) {
				settle.turn(o, func() { settle.Rest(o) })
			}
			return true
		})
	}
}

func (s *Session) wouldTrade(o *Order) bool {
	best := s.mem.Best(o.Order.Id.MarketId, o.Order.Side.Opposite())
	return best != nil && o.Order.Side.Reaches(o.Order.Subticks, best.Order.Subticks)
}

// Match is the block step that gives each queued order its turn. A market that cannot trade keeps its
// queue, and so does one whose debts exceed its fund.
func (s *Session) Match() {
	budget := newMatchBudget(&s.params)
	for _, id := range s.mem.QueuedMarkets() {
		m := s.KnownMarket(id)
		if !s.CanTrade(m) || m.CloseOutsOnly {
			continue
		}
		settle := s.settlementIn(m)
		s.mem.Drain(id, func(o *Order) bool {
			if budget.fillsLeft <= 0 {
				return false
			}
			settle.turn(o, func() { settle.take(o, &budget) })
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
func (s *Session) lapseReason(a *state.Account, o *Order) types.RemovalReason {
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
	market *state.Market
	band   band
	// taker is the order whose turn it is.
	taker *Order
}

func (s *Session) settlementIn(m *state.Market) *settlement {
	return &settlement{Session: s, market: m, band: bandOf(m)}
}

// turn does one item of work for a queued order, unless it has lapsed or has nothing left to reduce.
func (s *settlement) turn(o *Order, work func()) {
	s.taker = o
	s.forOrder(stepMatching, o, func() {
		if s.vet(o) && o.Order.ReduceOnly {
			s.clip(s.Account(o.Order.Id.Subaccount), o)
		}
		if o.IsLive() {
			work()
		}
	})
}

// Vet also ends the taker, where the next price lies beyond the band.
func (s *settlement) Vet(maker *Order) bool {
	if !s.band.allows(maker.Order.Side.Opposite(), maker.Order.Subticks) {
		s.remove(s.taker, types.REMOVAL_REASON_PRICE_BAND)
		return false
	}
	return s.vetMaker(maker, s.band)
}

func (s *settlement) Remove(o *Order, reason types.RemovalReason) {
	if reason == types.REMOVAL_REASON_IOC_REST && !s.band.allows(o.Order.Side, o.Order.Subticks) {
		reason = types.REMOVAL_REASON_PRICE_BAND
	}
	s.remove(o, reason)
}

func (s *settlement) Rest(o *Order) {
	if !s.band.allows(o.Order.Side, o.Order.Subticks) {
		s.remove(o, types.REMOVAL_REASON_PRICE_BAND)
		return
	}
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
	var party clearing.Party
	s.fill(s.market, maker, taker, &party, size)
}
