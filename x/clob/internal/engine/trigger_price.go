package engine

import (
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// testPrice returns the mark as an order tests it: rounded against firing.
func testPrice(o *types.Order, mark *exchange.Mark) units.Subticks {
	if o.FiresOnFall() {
		return mark.Ceil
	}
	return mark.Floor
}

// firesAt reports whether an order with this trigger fires at the mark.
func firesAt(o *types.Order, trigger units.Subticks, mark *exchange.Mark) bool {
	if o.FiresOnFall() {
		return mark.Ceil <= trigger
	}
	return mark.Floor >= trigger
}

// trail sets a trailing stop's best price, and its trigger at its distance from that, rounded away.
func trail(s *types.OrderState, best units.Subticks) {
	distance := int64(s.Order.Condition.TrailingPpm)
	s.BestSubticks = best
	if s.Order.FiresOnFall() {
		s.TriggerSubticks = exchange.ShiftFloor(exchange.Nanoticks(best), -distance, 1)
	} else {
		s.TriggerSubticks = exchange.ShiftCeil(exchange.Nanoticks(best), distance, 1)
	}
}
