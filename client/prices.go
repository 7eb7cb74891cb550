package client

import (
	"fmt"

	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// WorstPrice returns the price on the tick that lies at most slippage past a price in nanoticks.
func WorstPrice(m *exchange.Market, side exchange.Side, from units.Amount, slippage units.Ppm) units.Subticks {
	if side == Sell {
		return exchange.ShiftCeil(from, -int64(slippage), m.TickSubticks)
	}
	return exchange.ShiftFloor(from, int64(slippage), m.TickSubticks)
}

// ReferencePrice returns the price, in nanoticks, from which a market order's slippage is counted. It
// gives a trailing stop the trigger that goes with that price.
func ReferencePrice(info *exchange.MarketInfo, book *clob.QueryBookResponse, o *clob.Order) (units.Amount, error) {
	opposite := book.Asks
	if o.Side == Sell {
		opposite = book.Bids
	}
	switch {
	case o.Condition == nil && len(opposite) > 0:
		return exchange.Nanoticks(opposite[0].Subticks), nil
	case o.Condition != nil && !o.IsTrailing():
		return exchange.Nanoticks(o.Condition.TriggerSubticks), nil
	case info.MarkPrice.IsZero():
		return units.Amount{}, fmt.Errorf("%s has no price to count the slippage from: give a limit price", info.Market.Ticker)
	case o.Condition == nil:
		return info.MarkPrice, nil
	}
	distance := int64(o.Condition.TrailingPpm)
	if o.FiresOnFall() {
		distance = -distance
	}
	o.Condition.TriggerSubticks = exchange.ShiftFloor(info.MarkPrice, distance, info.Market.TickSubticks)
	return exchange.Nanoticks(o.Condition.TriggerSubticks), nil
}

// roundTo returns a decimal as a multiple of grid units. What it cannot read or round it leaves for the
// parser to refuse.
func roundTo(text string, decimals uint32, grid uint64, divide func(a, d units.Amount) units.Amount) string {
	floor, exact, err := units.ParseDecimalFloor(text, int(decimals))
	if _, fits := floor.Uint64(); err != nil || !fits {
		return text
	}
	// In half units, with what was cut off as the odd half, both directions round as the exact number would.
	two, step := units.New(2), units.NewUint(grid)
	halves := floor.Mul(two)
	if !exact {
		halves = halves.Add(units.New(1))
	}
	if rounded := divide(halves, step.Mul(two)).Mul(step); rounded.IsPositive() {
		return rounded.Decimal(int(decimals))
	}
	return text
}
