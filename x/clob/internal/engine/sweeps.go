package engine

import (
	"slices"

	"github.com/clobchain/clobchain/x/clob/internal/store"
	"github.com/clobchain/clobchain/x/clob/types"
	"github.com/clobchain/clobchain/x/internal/state"
)

func fires(kind types.SweepKind) bool {
	return kind == types.SWEEP_KIND_FIRE_ON_FALL || kind == types.SWEEP_KIND_FIRE_ON_RISE
}

// addSweeps lets a new sweep take the place of the oldest unfinished one that it covers, and drops the
// others that it covers. The rest of the new ones go last.
func addSweeps(unfinished, started []types.Sweep) []types.Sweep {
	var last []types.Sweep
	for _, sweep := range started {
		covered := func(old types.Sweep) bool {
			return old.MarketId == sweep.MarketId && old.Kind == sweep.Kind && store.Covers(sweep.Kind, sweep.Subticks, old.Subticks)
		}
		if at := slices.IndexFunc(unfinished, covered); at >= 0 {
			unfinished = slices.Insert(slices.DeleteFunc(unfinished, covered), at, sweep)
		} else {
			last = append(last, sweep)
		}
	}
	return append(unfinished, last...)
}

// runFiring works on the sweeps that fire orders, and returns all sweeps that are not over.
func (s *Session) runFiring(sweeps []types.Sweep) (left []types.Sweep) {
	budget := int(s.params.MaxItemsPerStep)
	for _, sweep := range sweeps {
		if !fires(sweep.Kind) || !s.advance(&sweep, &budget) {
			left = append(left, sweep)
		}
	}
	return left
}

// runTrailing is runFiring for the sweeps that move trailing stops. A rising price can keep one going
// for ever, so they have a budget of their own, and a market that uses it up goes last in the next block.
func (s *Session) runTrailing(sweeps []types.Sweep) (left []types.Sweep) {
	// A stop that is due to fire must not be moved out of its sweep's reach.
	firing := map[uint32]bool{}
	for _, sweep := range sweeps {
		firing[sweep.MarketId] = firing[sweep.MarketId] || fires(sweep.Kind)
	}
	var last []types.Sweep
	var served uint32
	budget := int(s.params.MaxItemsPerStep)
	for _, sweep := range sweeps {
		if budget > 0 && !firing[sweep.MarketId] {
			served = sweep.MarketId
		}
		switch {
		case firing[sweep.MarketId]:
			left = append(left, sweep)
		case s.advance(&sweep, &budget):
		case budget == 0 && sweep.MarketId == served:
			last = append(last, sweep)
		default:
			left = append(left, sweep)
		}
	}
	return append(left, last...)
}

// advance takes a sweep as far as the budget allows, and reports whether it is over.
func (s *Session) advance(sweep *types.Sweep, budget *int) bool {
	m := s.KnownMarket(sweep.MarketId)
	if *budget == 0 || !s.CanTrade(m) {
		return m.IsSettling()
	}
	ids, read := s.store.Advance(sweep, *budget)
	for _, id := range ids {
		s.forLive(stepTriggers, id, func(o *Order) { s.sweepOrder(m, o, sweep) })
	}
	*budget -= read
	return *budget > 0
}

func (s *Session) sweepOrder(m *state.Market, o *Order, sweep *types.Sweep) {
	switch {
	case o.Stage != types.ORDER_STAGE_UNTRIGGERED:
	case fires(sweep.Kind):
		s.fire(m, o, sweep.Subticks)
	default:
		// A new sequence, so that no price from before the move can fire the new trigger.
		s.change(o, func() {
			trail(&o.OrderState, sweep.Subticks)
			o.Sequence = s.nextSequence()
		})
	}
}
