package ledger

import (
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
)

// share is one market's weight in a pro rata split.
type share struct {
	market *Market
	weight units.Amount
}

// weigh returns the subaccount's cross positions that have a positive weight, and the sum.
func (l *Ledger) weigh(a *Account, denom string, weight func(*Market, *types.Position) units.Amount) (shares []share, total units.Amount) {
	for m, p := range l.crossPositions(a, denom) {
		if w := weight(m, p); w.IsPositive() {
			shares, total = append(shares, share{m, w}), total.Add(w)
		}
	}
	return shares, total
}

// coverLosses moves each cross position's loss beyond its margin out of the balance and into that
// margin, so that its market has the cash to pay the other side. If the balance is short, it is split pro rata.
func (l *Ledger) coverLosses(a *Account, denom string) {
	shares, total := l.weigh(a, denom, func(m *Market, p *types.Position) units.Amount { return m.worth(p).Neg() })
	funds := units.Min(total, a.Available(denom))
	for _, s := range shares {
		l.shiftMargin(a, s.market, funds.ShareFloor(s.weight, total))
	}
}

// shareDeficit spreads all that a bankrupt cross subaccount has over its losing positions, so that each
// market is left with a part of the deficit in proportion to its loss. It leaves a solvent one alone.
func (l *Ledger) shareDeficit(a *Account, denom string) {
	if !l.CrossHealth(a, denom).Equity.IsNegative() {
		return
	}
	l.book.CancelToFreeFunds(a, denom)
	for m, p := range l.crossPositions(a, denom) {
		if !m.value(p).Profit.IsNegative() {
			l.drawOnPosition(a, m, m.worth(p))
		}
	}
	shares, total := l.weigh(a, denom, func(m *Market, p *types.Position) units.Amount { return m.value(p).Profit.Neg() })
	funds := a.Available(denom)
	for _, s := range shares {
		funds = funds.Add(a.Position(s.market.Id).Margin)
	}
	lacks := func(s share) units.Amount {
		return funds.AtLeastZero().ShareFloor(s.weight, total).Sub(a.Position(s.market.Id).Margin)
	}
	for _, s := range shares {
		l.drawOnPosition(a, s.market, lacks(s).Neg())
	}
	for _, s := range shares {
		l.shiftMargin(a, s.market, units.Min(lacks(s), a.Available(denom)).AtLeastZero())
	}
}

// drawOnPosition moves up to an amount from a position to the balance, as far as its market has the cash.
func (l *Ledger) drawOnPosition(a *Account, m *Market, amount units.Amount) {
	l.shiftMargin(a, m, units.Min(amount.AtLeastZero(), m.freeCash()).Neg())
}

// collect takes a debt to a market from its trader, and returns how much it got: from the available
// balance, then from what cancelling orders frees. A cross position is backed by the other cross
// positions too, so those come last.
func (l *Ledger) collect(a *Account, m *Market, debt units.Amount) units.Amount {
	denom := m.QuoteDenom
	missing := func() units.Amount { return debt.Sub(a.Available(denom)) }
	if missing().IsPositive() {
		l.book.CancelToFreeFunds(a, denom)
	}
	if !a.Position(m.Id).IsIsolated(&m.Market) {
		for other, p := range l.crossPositions(a, denom) {
			l.drawOnPosition(a, other, units.Min(missing(), other.worth(p)))
		}
	}
	paid := units.Min(debt, a.Available(denom))
	l.credit(a, denom, paid.Neg())
	state := l.editMarket(m)
	state.Cash = state.Cash.Add(paid)
	return paid
}

// collectable returns the most that collect could get.
func (l *Ledger) collectable(a *Account, m *Market) (total units.Amount) {
	if b := a.Balance(m.QuoteDenom); b != nil {
		total = b.Total
	}
	if !a.Position(m.Id).IsIsolated(&m.Market) {
		for other, p := range l.crossPositions(a, m.QuoteDenom) {
			total = total.Add(units.Min(other.worth(p).AtLeastZero(), other.freeCash()))
		}
	}
	return total
}
