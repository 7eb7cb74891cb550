package client

import (
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// roundSize moves a size down to the step, unless it closes the position.
func roundSize(m *exchange.Market, size string, position units.Quantums) string {
	if _, err := m.ParseSize(size, position); err == nil {
		return size
	}
	return roundTo(size, m.SizeDecimals, uint64(m.StepQuantums), units.Amount.DivFloor)
}

// roundPrice moves a price to the tick, in the favour of the side.
func roundPrice(m *exchange.Market, price string, side exchange.Side) string {
	if side == Sell {
		return roundTo(price, m.PriceDecimals, uint64(m.TickSubticks), units.Amount.DivCeil)
	}
	return roundTo(price, m.PriceDecimals, uint64(m.TickSubticks), units.Amount.DivFloor)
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
