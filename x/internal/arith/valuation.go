package arith

import (
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
)

// Valuation is a position at a mark, in quote units.
type Valuation struct {
	// Notional is the size's value, without its sign.
	Notional units.Amount
	// Profit is unrealised, and after unsettled funding. At a stale price it is at most 0.
	Profit units.Amount
}

// ValueAt values the position.
func ValueAt(p *types.Position, m *types.Market, mark *types.Mark, fundingIndex units.Amount) Valuation {
	if mark.Nanoticks.IsZero() {
		// With no price at all, the entry is the last one known.
		funding, _ := FundingFloor(p, m, fundingIndex)
		return Valuation{Notional: p.EntryCost.Abs(), Profit: funding.AtMostZero()}
	}
	value := m.ValueFloor(p.Quantums, mark.Nanoticks)
	profit := value.Sub(p.EntryCost)
	if fundingIndex != p.FundingIndex {
		funding, _ := FundingFloor(p, m, fundingIndex)
		profit = profit.Add(funding)
	}
	if mark.Stale {
		profit = profit.AtMostZero()
	}
	return Valuation{Notional: value.Abs(), Profit: profit}
}

// PriceAtMargin returns the mark, in nanoticks, at which backing plus the position's profit equals
// ratio of its value: the liquidation price for the maintenance ratio, the bankruptcy price for 0. It
// returns 0 if no price does that.
func PriceAtMargin(p *types.Position, m *types.Market, backing units.Amount, ratio units.Ppm) units.Amount {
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

// InitialMargin rounds down, so that an order at the greatest leverage can fill in any number of parts.
func (v Valuation) InitialMargin(m *types.Market) units.Amount {
	return m.InitialMarginPpm.OfFloor(v.Notional)
}

// MaintenanceMargin rounds up, against the trader.
func (v Valuation) MaintenanceMargin(m *types.Market) units.Amount {
	return m.MaintenanceMarginPpm.OfCeil(v.Notional)
}
