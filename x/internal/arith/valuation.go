package arith

import (
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
)

// Valuation is a position at a mark, in quote units.
type Valuation struct {
	// Notional is the size's value, without its sign.
	Notional units.Amount
	// Profit is unrealised, and after unsettled funding.
	Profit units.Amount
}

// ValueAt values the position at a price in nanoticks.
func ValueAt(p *types.Position, m *types.Market, price, fundingIndex units.Amount) Valuation {
	if price.IsZero() {
		// With no price at all, the entry is the last one known.
		funding, _ := FundingFloor(p, m, fundingIndex)
		return Valuation{Notional: p.EntryCost.Abs(), Profit: funding.AtMostZero()}
	}
	value := m.ValueFloor(p.Quantums, price)
	profit := value.Sub(p.EntryCost)
	if fundingIndex != p.FundingIndex {
		funding, _ := FundingFloor(p, m, fundingIndex)
		profit = profit.Add(funding)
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
func (v Valuation) InitialMargin(ratio units.Ppm) units.Amount { return ratio.OfFloor(v.Notional) }

// MaintenanceMargin rounds up, against the trader.
func (v Valuation) MaintenanceMargin(m *types.Market) units.Amount {
	return m.MaintenanceMarginPpm.OfCeil(v.Notional)
}

// TargetMargin is the equity at which a liquidation stops. It rounds up, as maintenance margin does.
func (v Valuation) TargetMargin(m *types.Market) units.Amount {
	way := int64(m.InitialMarginPpm-m.MaintenanceMarginPpm) * int64(m.RiskTerms.LiquidationTargetPpm) / units.OneMillion
	return (m.MaintenanceMarginPpm + units.Ppm(way)).OfCeil(v.Notional)
}

// InitialRatio returns the initial ratio at an open interest in quantums: the market's own up to the
// lower bound, 100% from the upper one, and in a line between them.
func InitialRatio(m *types.Market, openInterest, mark units.Amount) units.Ppm {
	terms := m.RiskTerms
	if terms.OpenInterestUpper == 0 {
		return m.InitialMarginPpm
	}
	lower, upper := m.WholeQuote(terms.OpenInterestLower), m.WholeQuote(terms.OpenInterestUpper)
	// 2^170 is far past any bound, and leaves room for the multiplier.
	value := units.Min(openInterest.Mul(mark), units.Pow2(170)).Mul(m.Multiplier()).DivFloor(m.NanoDivisor())
	beyond := units.Min(value, upper).Sub(lower).AtLeastZero()
	rise, _ := beyond.Mul(units.New(int64(units.OneMillion - m.InitialMarginPpm))).DivCeil(upper.Sub(lower)).Uint64()
	return m.InitialMarginPpm + units.Ppm(rise)
}
