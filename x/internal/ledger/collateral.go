package ledger

import (
	"iter"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/arith"
)

// Health is what backs a position, or all cross positions in a denom, against what they need.
type Health struct {
	Equity, Initial, Maintenance units.Amount
}

// IsLiquidatable reports whether equity is below maintenance margin, with a position left to close.
func (h Health) IsLiquidatable() bool {
	return h.Maintenance.IsPositive() && h.Equity.LT(h.Maintenance)
}

// IsWorseThan reports whether h has less equity for its maintenance margin.
func (h Health) IsWorseThan(other Health) bool { return h.compare(other) < 0 }

func (h Health) compare(other Health) int {
	return units.CmpRatios(h.Equity, h.Maintenance, other.Equity, other.Maintenance)
}

func (m *Market) value(p *types.Position) arith.Valuation {
	return arith.ValueAt(p, &m.Market, &m.Mark, m.State.FundingIndex)
}

// worth is a position's margin and unrealised profit.
func (m *Market) worth(p *types.Position) units.Amount { return p.Margin.Add(m.value(p).Profit) }

func (m *Market) health(p *types.Position) Health {
	v := m.value(p)
	return Health{Equity: p.Margin.Add(v.Profit), Initial: v.InitialMargin(&m.Market), Maintenance: v.MaintenanceMargin(&m.Market)}
}

// crossPositions yields the subaccount's open cross positions in a denom.
func (l *Ledger) crossPositions(a *Account, denom string) iter.Seq2[*Market, *types.Position] {
	return func(yield func(*Market, *types.Position) bool) {
		for _, p := range a.Positions {
			if p.Quantums == 0 || p.Isolated {
				continue
			}
			if m := l.KnownMarket(p.MarketId); m.QuoteDenom == denom && !m.IsolatedOnly && !yield(m, p) {
				return
			}
		}
	}
}

// CrossHealth returns the subaccount's standing in a denom. Equity is the balance less spot holds, plus
// the margin, profit and claims of its cross positions.
func (l *Ledger) CrossHealth(a *Account, denom string) Health {
	total := Health{Equity: a.Available(denom)}
	for _, p := range a.Positions {
		m := l.KnownMarket(p.MarketId)
		if m.QuoteDenom != denom {
			continue
		}
		total.Equity = total.Equity.Add(p.OrderMargin).Add(p.OrderFees)
		if p.IsIsolated(&m.Market) {
			continue // anyone may launch an isolated market, and its claims may never be paid
		}
		if total.Equity = total.Equity.Add(p.Claims); p.Quantums != 0 {
			h := m.health(p)
			total = Health{total.Equity.Add(h.Equity), total.Initial.Add(h.Initial), total.Maintenance.Add(h.Maintenance)}
		}
	}
	return total
}

// HealthOf returns what decides whether a position is liquidated: its own standing if it is isolated,
// and the subaccount's if it is cross.
func (l *Ledger) HealthOf(a *Account, m *Market, p *types.Position) Health {
	if p.IsIsolated(&m.Market) {
		return m.health(p)
	}
	return l.CrossHealth(a, m.QuoteDenom)
}

// FreeCollateral returns the available balance less the net unrealised loss of cross positions.
func (l *Ledger) FreeCollateral(a *Account, denom string) units.Amount {
	var net units.Amount
	for m, p := range l.crossPositions(a, denom) {
		// Margin that funding has taken below zero is a loss that the balance has not paid yet.
		net = net.Add(m.value(p).Profit).Add(p.Margin.AtMostZero())
	}
	return a.Available(denom).Add(net.AtMostZero())
}

// NetWorth returns all that the subaccount has in a denom, held or not, in either margin mode.
func (l *Ledger) NetWorth(a *Account, denom string) (worth units.Amount) {
	if b := a.Balance(denom); b != nil {
		worth = b.Total
	}
	for _, p := range a.Positions {
		if m := l.KnownMarket(p.MarketId); p.Quantums != 0 && m.QuoteDenom == denom {
			worth = worth.Add(m.worth(p))
		}
	}
	return worth
}

// CheckTaken refuses an amount that was just taken from the available balance if it was not there: at
// entry prices, and with atMark also at the marks.
func (l *Ledger) CheckTaken(a *Account, denom string, taken units.Amount, atMark bool) error {
	if !taken.IsPositive() {
		return nil
	}
	if left := a.Available(denom); left.IsNegative() {
		return types.ErrInsufficientFunds.Wrapf("%s%s is needed, and subaccount %d has %s%[2]s available",
			taken, denom, a.Id.Number, left.Add(taken))
	}
	if !atMark {
		return nil
	}
	if free := l.FreeCollateral(a, denom); free.IsNegative() {
		return types.ErrInsufficientFunds.Wrapf("%s%s is needed, and unrealised losses leave subaccount %d with %s%[2]s of free collateral",
			taken, denom, a.Id.Number, free.Add(taken).AtLeastZero())
	}
	return nil
}

// Debit takes money out of a subaccount's free collateral. On an error the caller must undo it, or not flush.
func (l *Ledger) Debit(a *Account, denom string, amount units.Amount) error {
	for m := range l.crossPositions(a, denom) {
		if m.Mark.Stale {
			return types.ErrStalePrice.Wrapf("this %s backs a position in %s, whose price is too old", denom, m.Ticker)
		}
	}
	l.credit(a, denom, amount.Neg())
	return l.CheckTaken(a, denom, amount, true)
}

// Credit adds money to a subaccount, unless that would give it more than maxDenoms denoms.
func (l *Ledger) Credit(a *Account, denom string, amount units.Amount, maxDenoms int) error {
	if err := checkRoomForDenom(a, denom, maxDenoms); err != nil {
		return err
	}
	l.credit(a, denom, amount)
	return nil
}
