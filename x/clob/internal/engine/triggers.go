package engine

import (
	"slices"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/clob/internal/store"
	"github.com/clobchain/clobchain/x/clob/types"
	"github.com/clobchain/clobchain/x/exchange/ledger"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

const (
	stepTriggers = "triggers"
	// clampMultiple times MinPriceChangePpm is how far from the oracle a trade can fire an order.
	clampMultiple = 5
)

// Trigger is the block step that fires conditional orders and moves trailing stops.
//
// A price that reaches an index starts a sweep. Sweeps are worked off oldest first, each in the order in
// which the price passed the triggers, and equal triggers in the order of arrival. A sweep that one
// block cannot finish is stored, so its orders fire even if the price comes back.
func (s *Session) Trigger() {
	stored := s.store.Sweeps()
	sweeps := slices.Clone(stored)
	for _, head := range s.store.TriggerHeads() {
		m := s.KnownMarket(head.MarketId)
		if !s.CanTrade(m) {
			continue
		}
		price := s.sweepPrice(m, head.Kind)
		if store.Covers(head.Kind, price, head.Subticks) {
			sweeps = addSweep(sweeps, types.Sweep{MarketId: m.Id, Kind: head.Kind, Subticks: price, Sequence: s.counters.Sequence})
		}
	}

	budget, left := int(s.params.MaxItemsPerStep), sweeps[:0]
	for _, sweep := range sweeps {
		m := s.KnownMarket(sweep.MarketId)
		if budget > 0 && s.CanTrade(m) {
			ids, read := s.store.Advance(&sweep, budget)
			for _, id := range ids {
				s.forLive(stepTriggers, id, func(o *Order) { s.sweepOrder(m, o, &sweep) })
			}
			if budget -= read; budget > 0 {
				continue
			}
		}
		if !m.IsSettling() {
			left = append(left, sweep)
		}
	}
	s.store.SetSweeps(len(stored), left)
}

// sweepPrice returns how far this block's prices went in a direction. Trades count too, but only near
// the oracle, so that one wild print cannot fire everything. Each price is rounded against firing.
func (s *Session) sweepPrice(m *ledger.Market, kind types.SweepKind) units.Subticks {
	clamp, trades := clampMultiple*int64(s.params.MinPriceChangePpm), &m.Trades
	switch {
	case kind == types.SWEEP_KIND_FIRE_ON_FALL && trades.Low != 0:
		return min(m.Mark.Ceil, max(trades.Low, exchange.ShiftCeil(m.Mark.Nanoticks, -clamp, 1)))
	case kind == types.SWEEP_KIND_FIRE_ON_RISE && trades.High != 0:
		return max(m.Mark.Floor, min(trades.High, exchange.ShiftFloor(m.Mark.Nanoticks, clamp, 1)))
	case kind == types.SWEEP_KIND_FIRE_ON_FALL || kind == types.SWEEP_KIND_TRAIL_LOW:
		return m.Mark.Ceil
	}
	return m.Mark.Floor
}

// addSweep lets a new sweep take the place of the oldest that it covers, and drops the others.
func addSweep(sweeps []types.Sweep, sweep types.Sweep) []types.Sweep {
	covered := func(old types.Sweep) bool {
		return old.MarketId == sweep.MarketId && old.Kind == sweep.Kind && store.Covers(sweep.Kind, sweep.Subticks, old.Subticks)
	}
	at := slices.IndexFunc(sweeps, covered)
	if at < 0 {
		return append(sweeps, sweep)
	}
	return slices.Insert(slices.DeleteFunc(sweeps, covered), at, sweep)
}

func (s *Session) sweepOrder(m *ledger.Market, o *Order, sweep *types.Sweep) {
	switch {
	case o.Stage != types.ORDER_STAGE_UNTRIGGERED:
	case sweep.Kind == types.SWEEP_KIND_FIRE_ON_FALL || sweep.Kind == types.SWEEP_KIND_FIRE_ON_RISE:
		s.fire(m, o, sweep.Subticks)
	default:
		// A new sequence, so that no price from before the move can fire the new trigger.
		s.change(o, func() {
			o.Trail(sweep.Subticks)
			o.Sequence = s.nextSequence()
		})
	}
}

// forLive does one item of a block step for a stateful order, unless it has ended or lapsed.
func (s *Session) forLive(step string, id types.OrderId, work func(*Order)) {
	o := s.get(&id)
	s.forOrder(step, o, func() {
		if o.IsLive() && s.vet(o) {
			work(o)
		}
	})
}

// Resume is the block step for what has waited for its market to trade again: conditional orders that
// were placed without a price, and TWAP legs that came due.
func (s *Session) Resume() {
	budget := int(s.params.MaxItemsPerStep)
	for _, marketID := range s.store.AwaitedMarkets() {
		m := s.KnownMarket(marketID)
		if !s.CanTrade(m) {
			continue
		}
		for _, id := range s.store.Awaiting(marketID, budget) {
			budget--
			s.forLive(stepTriggers, id, func(o *Order) {
				if id.Kind == types.ORDER_KIND_TWAP {
					s.runLeg(o)
				} else {
					s.activate(m, o)
				}
			})
		}
	}
}
