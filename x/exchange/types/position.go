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
