// Package arith is the arithmetic of positions, marks and funding: pure functions on plain values, with no store.
package arith

import (
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
)

// FundingFloor returns the funding that the position receives up to an index, rounded against it. The
// remainder is what that rounding leaves with the market, in units of 1 ÷ NanoDivisor.
func FundingFloor(p *types.Position, m *types.Market, index units.Amount) (received, remainder units.Amount) {
	if index == p.FundingIndex {
		return received, remainder
	}
	exact := units.New(p.Quantums).Mul(p.FundingIndex.Sub(index)).Mul(m.Multiplier())
	received = exact.DivFloor(m.NanoDivisor())
	return received, exact.Sub(received.Mul(m.NanoDivisor()))
}

// Open adds to the position. It must have no size, or be of that side.
func Open(p *types.Position, side types.Side, size units.Quantums, value, margin units.Amount) {
	p.Margin = p.Margin.Add(margin)
	if side == types.SIDE_BUY {
		p.Quantums, p.EntryCost = p.Quantums+int64(size), p.EntryCost.Add(value)
	} else {
		p.Quantums, p.EntryCost = p.Quantums-int64(size), p.EntryCost.Sub(value)
	}
}

// Close takes a size that traded for a value off the position, and returns its share of margin and
// profit. Both round down; what that keeps back stays in the rest of the position.
func Close(p *types.Position, size units.Quantums, value units.Amount) (payout units.Amount) {
	whole := p.AbsQuantums().Amount()
	margin := p.Margin.Mul(size.Amount()).DivFloor(whole)
	cost := p.EntryCost.Mul(size.Amount()).DivCeil(whole)
	p.Margin, p.EntryCost = p.Margin.Sub(margin), p.EntryCost.Sub(cost)
	if p.Quantums > 0 {
		p.Quantums -= int64(size)
		return margin.Add(value).Sub(cost)
	}
	p.Quantums += int64(size)
	return margin.Sub(value).Sub(cost)
}
