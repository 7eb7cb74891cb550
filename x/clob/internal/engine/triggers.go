package engine

import (
	"cmp"
	"slices"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/clob/internal/store"
	"github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/state"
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
	sweeps := addSweeps(slices.Clone(stored), s.newSweeps())
	s.store.SetSweeps(len(stored), s.runTrailing(s.runFiring(sweeps)))
}

// newSweeps returns the sweeps that this block's prices start: market by market, the oracle's and then
// those of the lowest and the highest trade.
func (s *Session) newSweeps() []types.Sweep {
	var byOracle, byTrades []types.Sweep
	for _, head := range s.store.TriggerHeads() {
		m := s.KnownMarket(head.MarketId)
		if !s.CanTrade(m) {
			continue
		}
		sweep := types.Sweep{MarketId: m.Id, Kind: head.Kind, Subticks: oraclePrice(m, head.Kind), Sequence: s.counters.LastSequence}
		if store.Covers(head.Kind, sweep.Subticks, head.Subticks) {
			byOracle = append(byOracle, sweep)
		}
		traded, ok := s.tradePrice(m, head.Kind)
		if ok && !store.Covers(head.Kind, sweep.Subticks, traded) && store.Covers(head.Kind, traded, head.Subticks) {
			sweep.Subticks = traded
			byTrades = append(byTrades, sweep)
		}
	}
	return slices.SortedStableFunc(slices.Values(slices.Concat(byOracle, byTrades)), func(x, y types.Sweep) int {
		return cmp.Compare(x.MarketId, y.MarketId)
	})
}

// oraclePrice is rounded against firing.
func oraclePrice(m *state.Market, kind types.SweepKind) units.Subticks {
	if kind == types.SWEEP_KIND_FIRE_ON_FALL || kind == types.SWEEP_KIND_TRAIL_LOW {
		return m.Mark.Ceil
	}
	return m.Mark.Floor
}

// tradePrice returns how far this block's trades went in a direction that fires. They count only near
// the oracle, so that one wild print cannot fire everything, and only if they come to the market's trigger value.
func (s *Session) tradePrice(m *state.Market, kind types.SweepKind) (units.Subticks, bool) {
	switch clamp := clampMultiple * int64(s.params.MinPriceChangePpm); {
	case m.Trades.High == 0 || !fires(kind) || m.Trades.Value.LT(m.WholeQuote(m.RiskTerms.TriggerValue)):
		return 0, false
	case kind == types.SWEEP_KIND_FIRE_ON_FALL:
		return max(m.Trades.Low, exchange.ShiftCeil(m.Mark.Nanoticks, -clamp, 1)), true
	default:
		return min(m.Trades.High, exchange.ShiftFloor(m.Mark.Nanoticks, clamp, 1)), true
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
