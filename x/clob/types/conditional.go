package types

import (
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/check"
)

// DefaultBracketSlippagePpm is how far past its trigger a bracket with no worst price may fill.
const DefaultBracketSlippagePpm = 100_000

func (o *Order) validateCondition() error {
	switch c := o.Condition; {
	case c == nil:
		return nil
	case c.Type == CONDITION_TYPE_TRAILING_STOP:
		return check.As(ErrInvalidTrigger, check.Range("the trailing distance in ppm", c.TrailingPpm, 1, units.OneMillion-1))
	case c.Type != CONDITION_TYPE_STOP_LOSS && c.Type != CONDITION_TYPE_TAKE_PROFIT:
		return ErrInvalidTrigger.Wrapf("type %s is not a stop-loss, a take-profit or a trailing stop", c.Type)
	case c.TriggerSubticks == 0 || c.TrailingPpm != 0:
		return ErrInvalidTrigger.Wrap("a stop-loss or a take-profit needs a trigger above 0, and has no trailing distance")
	}
	return nil
}

func (o *Order) validateBrackets() error {
	stop, take := o.StopLoss, o.TakeProfit
	switch {
	case !o.HasBracket():
		return nil
	case !o.Id.Kind.IsStateful():
		return ErrInvalidOrder.Wrap("a short-term order takes no bracket, since a bracket is stateful")
	case o.ReduceOnly:
		return ErrInvalidOrder.Wrap("a reduce-only order opens nothing for a bracket to close")
	case stop != nil && stop.TriggerSubticks == 0 || take != nil && take.TriggerSubticks == 0:
		return ErrInvalidTrigger.Wrap("a bracket needs a trigger above 0")
	case stop != nil && take != nil && o.Side.Reaches(stop.TriggerSubticks, take.TriggerSubticks):
		return ErrInvalidTrigger.Wrapf("stop-loss %d and take-profit %d: a buy has its stop-loss below its take-profit, and a sell above",
			stop.TriggerSubticks, take.TriggerSubticks)
	}
	return nil
}

// PriceForTrigger returns the order's price if its trigger were another. A market order's worst price
// keeps its proportion to the trigger, to the nearest tick; a limit stays.
func (o *Order) PriceForTrigger(m *exchange.Market, trigger units.Subticks) units.Subticks {
	if !o.MarketOrder || o.Condition.TriggerSubticks == 0 {
		return o.Subticks
	}
	moved := exchange.Nanoticks(o.Subticks).Mul(trigger.Amount()).DivFloor(o.Condition.TriggerSubticks.Amount())
	return exchange.ShiftFloor(moved.Add(exchange.Nanoticks(m.TickSubticks/2)), 0, m.TickSubticks)
}
