package backing

import (
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/state"
)

// Health is what a backing has, against what its positions need.
type Health struct {
	Equity, Initial, Maintenance units.Amount
}

// IsHealthy reports whether equity reaches maintenance margin.
func (h Health) IsHealthy() bool { return !h.Equity.LT(h.Maintenance) }

// HasInitialMargin reports whether equity reaches initial margin.
func (h Health) HasInitialMargin() bool { return !h.Equity.LT(h.Initial) }

// Debt returns how far equity is below zero.
func (h Health) Debt() units.Amount { return h.Equity.Neg().AtLeastZero() }

// IsWorseThan reports whether h has less equity for its maintenance margin.
func (h Health) IsWorseThan(other Health) bool {
	return units.CmpRatios(h.Equity, h.Maintenance, other.Equity, other.Maintenance) < 0
}

// Plus returns the sum of two parts of a backing.
func (h Health) Plus(other Health) Health {
	return Health{h.Equity.Add(other.Equity), h.Initial.Add(other.Initial), h.Maintenance.Add(other.Maintenance)}
}

// Minus returns h without one of its parts.
func (h Health) Minus(other Health) Health {
	return Health{h.Equity.Sub(other.Equity), h.Initial.Sub(other.Initial), h.Maintenance.Sub(other.Maintenance)}
}

// OwnHealth returns a position's part in its backing's health.
func OwnHealth(m *state.Market, p *types.Position, at Prices) Health {
	v := Value(m, p, at)
	return Health{Equity: p.Margin.Add(v.Profit), Initial: v.InitialMargin(InitialRatio(m)), Maintenance: v.MaintenanceMargin(&m.Market)}
}

// Health returns its health at the marks. A stale position counts at its last price.
func (b Backing) Health() Health { return b.HealthAt(Marks) }

// HealthAt is Health at some prices. Cross equity is the balance less spot holds, plus the margin, profit
// and claims of the cross positions.
func (b Backing) HealthAt(at Prices) (total Health) {
	if !b.IsCross() {
		if p := b.Account.Position(b.IsolatedIn); p != nil {
			total = OwnHealth(b.Markets.KnownMarket(b.IsolatedIn), p, at)
		}
		return total
	}
	total.Equity = b.Account.Available(b.Denom)
	for _, p := range b.Account.Positions {
		m := b.Markets.KnownMarket(p.MarketId)
		if m.QuoteDenom != b.Denom {
			continue
		}
		total.Equity = total.Equity.Add(p.OrderMargin).Add(p.OrderFees)
		if p.IsIsolated(&m.Market) {
			continue // anyone may launch an isolated market, and its claims may never be paid
		}
		total.Equity = total.Equity.Add(p.Claims)
		if p.Quantums != 0 {
			total = total.Plus(OwnHealth(m, p, at))
		}
	}
	return total
}

// SpotHolds returns what cancelling spot orders would add to its equity.
func (b Backing) SpotHolds() (held units.Amount) {
	balance := b.Account.Balance(b.Denom)
	if !b.IsCross() || balance == nil {
		return held
	}
	return balance.Total.Sub(balance.Available).Sub(b.derivativeHolds())
}

func (b Backing) derivativeHolds() (held units.Amount) {
	for _, p := range b.Account.Positions {
		if p.OrderCount > 0 && b.Markets.KnownMarket(p.MarketId).QuoteDenom == b.Denom {
			held = held.Add(p.OrderMargin).Add(p.OrderFees)
		}
	}
	return held
}

// CloseOutLevel returns the equity below which it is closed out. It rounds down, in the trader's favour.
func (b Backing) CloseOutLevel() (level units.Amount) {
	for m, p := range b.Positions() {
		level = level.Add(m.RiskTerms.CloseOutPpm.OfFloor(Maintenance(m, p)))
	}
	return level
}

// Target returns the equity at which its liquidation stops.
func (b Backing) Target() (target units.Amount) {
	for m, p := range b.Positions() {
		target = target.Add(Value(m, p, Marks).TargetMargin(&m.Market))
	}
	return target
}
