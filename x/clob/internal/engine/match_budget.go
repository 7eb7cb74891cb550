package engine

import (
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/clob/types"
	"github.com/clobchain/clobchain/x/internal/backing"
	"github.com/clobchain/clobchain/x/internal/state"
)

// sharedUndoDivisor gives the part of a block's fills that anyone's FOK orders may make and undo.
const sharedUndoDivisor = 10

// matchBudget counts a block's matching, in orders met or ended. What a FOK order does and then undoes
// costs its sender nothing, so that is counted apart and cannot hold up other orders.
type matchBudget struct {
	fillsLeft int
	undone    int
	undoneBy  map[*state.Account]int
}

func newMatchBudget(p *types.Params) matchBudget {
	return matchBudget{fillsLeft: int(p.MaxFillsPerBlock), undoneBy: map[*state.Account]int{}}
}

// undoRoom returns how much a subaccount's next FOK order may do that might be undone. Past the shared
// part of the budget it goes by equity, so that a flood uses up only its sender's room.
func (s *Session) undoRoom(a *state.Account, budget *matchBudget) int {
	perOrder, perBlock := int(s.params.MaxFillsPerOrder), int(s.params.MaxFillsPerBlock)
	shared := max(perBlock/sharedUndoDivisor, perOrder)
	if budget.undone < shared {
		return shared
	}
	own := min(s.params.Quota(backing.NetWorth(s.Ledger, a, s.params.QuotaDenom)), perOrder)
	return min(own-budget.undoneBy[a], shared+perBlock-budget.undone)
}

// take matches a live order.
func (s *settlement) take(o *Order, budget *matchBudget) {
	limit := int(s.params.MaxFillsPerOrder)
	if o.Order.TimeInForce != types.TIME_IN_FORCE_FOK {
		budget.fillsLeft -= s.mem.Match(o, s, limit)
		return
	}
	a := s.Account(o.Order.Id.Subaccount)
	fok := &fokSettlement{settlement: s, room: s.undoRoom(a, budget)}
	if fok.room < limit {
		best := s.mem.Best(s.market.Id, o.Order.Side.Opposite())
		limit, fok.limited = max(fok.room, 1), best != nil && o.Order.Side.Reaches(o.Order.Subticks, best.Order.Subticks)
	}
	if met := s.mem.Match(o, fok, limit); o.Reason == types.REMOVAL_REASON_FILLED {
		budget.fillsLeft -= met
	} else {
		// Past its room a sender would use up the others'. The work is at most twice the charge, or one order.
		charge := min(met+fok.ended, max(fok.room, 0))
		budget.undone += charge
		budget.undoneBy[a] += charge
	}
}

// fokSettlement keeps one FOK order within its room.
type fokSettlement struct {
	*settlement
	room int
	// ended counts the reduce-only orders of the positions that its fills have closed.
	ended int
	// limited says that a limit, rather than the book, may be why it does not fill.
	limited bool
}

func (s *fokSettlement) Fill(taker, maker *Order, size units.Quantums) {
	if mayBeUndone := size < taker.Open() || maker.Order.ReduceOnly; mayBeUndone {
		ended := s.ended + s.endedByFill(taker, size) + s.endedByFill(maker, size)
		if s.room <= 0 || ended > s.room {
			s.Remove(taker, types.REMOVAL_REASON_FILL_LIMIT)
			return
		}
		s.ended = ended
	}
	s.settlement.Fill(taker, maker, size)
}

func (s *fokSettlement) endedByFill(o *Order, size units.Quantums) int {
	a := s.Account(o.Order.Id.Subaccount)
	if open := a.Reducible(s.market.Id, o.Order.Side); open == 0 || open > size {
		return 0
	}
	return int(a.Position(s.market.Id).ReduceOnlyOrderCount)
}

// Remove carries the reason of a limit past the undoing of the removal that gave it.
func (s *fokSettlement) Remove(o *Order, reason types.RemovalReason) {
	if reason == types.REMOVAL_REASON_FILL_LIMIT || reason == types.REMOVAL_REASON_FOK_UNFILLED && s.limited {
		s.limited, reason = true, types.REMOVAL_REASON_FILL_LIMIT
	}
	s.remove(o, reason)
}
