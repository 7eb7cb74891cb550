package engine

import (
	"github.com/clobchain/clobchain/x/clob/types"
)

// undoneShare is the part of a block's fills that FOK orders may make and undo.
const undoneShare = 10

// matchBudget is the work that a block's matching has left, in orders met. What a FOK order does and then
// undoes costs its sender nothing, so it has a budget of its own and cannot hold up other orders.
type matchBudget struct{ fills, undone int }

func newMatchBudget(p *types.Params) matchBudget {
	return matchBudget{fills: int(p.MaxFillsPerBlock), undone: int(max(p.MaxFillsPerBlock/undoneShare, p.MaxFillsPerOrder))}
}

// take matches a live order. Once nothing more may be undone, a FOK order meets only the best resting
// order, and only if that could fill it whole.
func (s *settlement) take(o *Order, budget *matchBudget) {
	limit := int(s.params.MaxFillsPerOrder)
	if o.Order.TimeInForce != types.TIME_IN_FORCE_FOK {
		budget.fills -= s.mem.Match(o, s, limit)
		return
	}
	if budget.undone <= 0 {
		limit = 1
		best := s.mem.Best(s.market.Id, o.Order.Side.Opposite())
		if best != nil && o.Order.Side.Reaches(o.Order.Subticks, best.Order.Subticks) && (best.Open() < o.Open() || best.Order.ReduceOnly) {
			s.remove(o, types.REMOVAL_REASON_FILL_LIMIT)
			return
		}
	}
	before := s.readForClosing
	if met := s.mem.Match(o, s, limit); o.Reason == types.REMOVAL_REASON_FILLED {
		budget.fills -= met
	} else {
		budget.undone -= met + s.readForClosing - before
	}
}
