package types

import "github.com/clobchain/clobchain/units"

// AbsQuantums returns the size without its sign.
func (p *Position) AbsQuantums() units.Quantums { return units.Quantums(max(p.Quantums, -p.Quantums)) }

// ClosingSide returns the side of an order that shrinks the position.
func (p *Position) ClosingSide() Side {
	if p.Quantums > 0 {
		return SIDE_SELL
	}
	return SIDE_BUY
}

// IsIdle reports whether there is no size and no order.
func (p *Position) IsIdle() bool { return p.Quantums == 0 && p.OrderCount == 0 }

// IsEmpty reports whether there is nothing to store.
func (p *Position) IsEmpty() bool {
	return p.IsIdle() && p.Claims.IsZero() && p.Leverage == 0 && p.OrderLeverage == 0 && !p.Isolated
}

// IsIsolated returns the margin mode in force.
func (p *Position) IsIsolated(m *Market) bool { return p.Isolated || m.IsolatedOnly }

// LeverageIn returns the leverage in force. p may be nil.
func (p *Position) LeverageIn(m *Market, params *Params) uint32 {
	leverage := params.DefaultLeverage
	switch {
	case p == nil:
	case p.OrderLeverage != 0:
		leverage = p.OrderLeverage
	case p.Leverage != 0:
		leverage = p.Leverage
	case p.DefaultLeverage != 0:
		leverage = p.DefaultLeverage
	}
	return min(leverage, m.MaxLeverage())
}

// MarginCeil returns the margin for a value at a leverage.
func MarginCeil(value units.Amount, leverage uint32) units.Amount {
	return value.DivCeil(units.New(int64(leverage)))
}

// FundingFloor returns the funding that the position receives up to an index, rounded against it. The
// remainder is what that rounding leaves with the market, in units of 1 ÷ NanoDivisor.
func (p *Position) FundingFloor(m *Market, index units.Amount) (received, remainder units.Amount) {
	if index == p.FundingIndex {
		return received, remainder
	}
	exact := units.New(p.Quantums).Mul(p.FundingIndex.Sub(index)).Mul(m.Multiplier())
	received = exact.DivFloor(m.NanoDivisor())
	return received, exact.Sub(received.Mul(m.NanoDivisor()))
}

// Open adds to the position. It must have no size, or be of that side.
func (p *Position) Open(side Side, size units.Quantums, value, margin units.Amount) {
	p.Margin = p.Margin.Add(margin)
	if side == SIDE_BUY {
		p.Quantums, p.EntryCost = p.Quantums+int64(size), p.EntryCost.Add(value)
	} else {
		p.Quantums, p.EntryCost = p.Quantums-int64(size), p.EntryCost.Sub(value)
	}
}

// Close takes a size that traded for a value off the position, and returns its share of margin and
// profit. Both round down; what that keeps back stays in the rest of the position.
func (p *Position) Close(size units.Quantums, value units.Amount) (payout units.Amount) {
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

// Valuation is a position at a mark, in quote units.
type Valuation struct {
	// Notional is the size's value, without its sign.
	Notional units.Amount
	// Profit is unrealised, and after unsettled funding. At a stale price it is at most 0.
	Profit units.Amount
}

// ValueAt values the position.
func (p *Position) ValueAt(m *Market, mark *Mark, fundingIndex units.Amount) Valuation {
	if mark.Nanoticks.IsZero() {
		// With no price at all, the entry is the last one known.
		funding, _ := p.FundingFloor(m, fundingIndex)
		return Valuation{Notional: p.EntryCost.Abs(), Profit: funding.AtMostZero()}
	}
	value := m.ValueFloor(p.Quantums, mark.Nanoticks)
	profit := value.Sub(p.EntryCost)
	if fundingIndex != p.FundingIndex {
		funding, _ := p.FundingFloor(m, fundingIndex)
		profit = profit.Add(funding)
	}
	if mark.Stale {
		profit = profit.AtMostZero()
	}
	return Valuation{Notional: value.Abs(), Profit: profit}
}

// InitialMargin rounds down, so that an order at the greatest leverage can fill in any number of parts.
func (v Valuation) InitialMargin(m *Market) units.Amount {
	return m.InitialMarginPpm.OfFloor(v.Notional)
}

// MaintenanceMargin rounds up, against the trader.
func (v Valuation) MaintenanceMargin(m *Market) units.Amount {
	return m.MaintenanceMarginPpm.OfCeil(v.Notional)
}

// PriceAtMargin returns the mark, in nanoticks, at which backing plus the position's profit equals
// ratio of its value: the liquidation price for the maintenance ratio, the bankruptcy price for 0. It
// returns 0 if no price does that.
func (p *Position) PriceAtMargin(m *Market, backing units.Amount, ratio units.Ppm) units.Amount {
	value, weight := p.EntryCost.Sub(backing), units.OneMillion-ratio
	if p.Quantums < 0 {
		value, weight = value.Neg(), units.OneMillion+ratio
	}
	scaled := value.AtLeastZero().Mul(units.New(units.OneMillion))
	// Prices end at 2^64 subticks, and a larger quotient need not fit an Amount.
	if value.GT(m.Value(p.AbsQuantums(), 1<<64-1)) {
		return units.Amount{}
	}
	return m.PriceFloor(scaled, p.AbsQuantums().Amount().Mul(units.New(int64(weight))))
}
