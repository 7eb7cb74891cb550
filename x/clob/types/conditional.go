package types

import (
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// DefaultBracketSlippagePpm is how far past its trigger a bracket with no worst price may fill.
const DefaultBracketSlippagePpm = 100_000

func (o *Order) validateCondition() error {
	switch c := o.Condition; {
	case c == nil:
		return nil
	case c.Type == CONDITION_TYPE_TRAILING_STOP:
		return exchange.CheckBounds(ErrInvalidTrigger.Wrapf, bound("the trailing distance in ppm", c.TrailingPpm, 1, units.OneMillion-1))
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

// BracketOrder returns the conditional order that a bracket of this order becomes, with no size or
// expiry yet. It returns false if the order has no such bracket.
func (s *OrderState) BracketOrder(m *exchange.Market, kind ConditionType) (Order, bool) {
	bracket, leg := s.Order.StopLoss, s.BracketLeg
	if kind == CONDITION_TYPE_TAKE_PROFIT {
		bracket, leg = s.Order.TakeProfit, leg+1
	}
	if bracket == nil {
		return Order{}, false
	}
	side, worst := s.Order.Side.Opposite(), bracket.WorstSubticks
	switch trigger := exchange.Nanoticks(bracket.TriggerSubticks); {
	case worst != 0:
	case side == exchange.SIDE_BUY:
		worst = exchange.ShiftFloor(trigger, DefaultBracketSlippagePpm, m.TickSubticks)
	default:
		worst = exchange.ShiftCeil(trigger, -DefaultBracketSlippagePpm, m.TickSubticks)
	}
	return Order{
		Id: s.Order.Id.Linked(ORDER_KIND_CONDITIONAL, leg), Side: side, Subticks: worst, MarketOrder: true, ReduceOnly: true,
		Condition: &Condition{Type: kind, TriggerSubticks: bracket.TriggerSubticks}, FeeRecipient: s.Order.FeeRecipient,
	}, true
}

// TestPrice returns the mark as an order tests it: rounded against firing.
func (o *Order) TestPrice(mark *exchange.Mark) units.Subticks {
	if o.FiresOnFall() {
		return mark.Ceil
	}
	return mark.Floor
}

// FiresAt reports whether an order with this trigger fires at the mark.
func (o *Order) FiresAt(trigger units.Subticks, mark *exchange.Mark) bool {
	if o.FiresOnFall() {
		return mark.Ceil <= trigger
	}
	return mark.Floor >= trigger
}

// Trail sets a trailing stop's best price, and its trigger at its distance from that, rounded away.
func (s *OrderState) Trail(best units.Subticks) {
	distance := int64(s.Order.Condition.TrailingPpm)
	s.BestSubticks = best
	if s.Order.FiresOnFall() {
		s.TriggerSubticks = exchange.ShiftFloor(exchange.Nanoticks(best), -distance, 1)
	} else {
		s.TriggerSubticks = exchange.ShiftCeil(exchange.Nanoticks(best), distance, 1)
	}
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
