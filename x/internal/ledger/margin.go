package ledger

import (
	"cmp"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
)

func checkLeverage(m *Market, leverage uint32) error {
	if m.IsSpot() {
		return types.ErrInvalidLeverage.Wrapf("%s is a spot market", m.Ticker)
	}
	if leverage > m.MaxLeverage() {
		return types.ErrInvalidLeverage.Wrapf("%d is above the %d that %s allows", leverage, m.MaxLeverage(), m.Ticker)
	}
	return nil
}

// SetLeverage recomputes the position's margin and its orders' holds, and returns what that freed. On
// an error the caller must undo it, or not flush.
func (l *Ledger) SetLeverage(a *Account, m *Market, leverage uint32, mode types.MarginMode) (freed units.Amount, err error) {
	if err := cmp.Or(checkLeverage(m, leverage), CheckRoom(a, m)); err != nil {
		return freed, err
	}
	p, before := l.editPosition(a, m), a.Available(m.QuoteDenom)
	if err := setMode(m, p, mode); err != nil {
		return freed, err
	}
	p.Leverage, p.OrderLeverage = leverage, 0
	l.hold(a, m.QuoteDenom, l.recomputeOrderMargin(m, p))
	if p.Quantums != 0 {
		if err := l.remargin(a, m, p); err != nil {
			return freed, err
		}
	}
	freed = a.Available(m.QuoteDenom).Sub(before)
	return freed, l.CheckTaken(a, m.QuoteDenom, freed.Neg(), true)
}

func setMode(m *Market, p *types.Position, mode types.MarginMode) error {
	isolated := mode == types.MARGIN_MODE_ISOLATED
	switch {
	case mode == types.MARGIN_MODE_UNSPECIFIED || isolated == p.IsIsolated(&m.Market):
		return nil
	case m.IsolatedOnly:
		return types.ErrInvalidMarginMode.Wrapf("%s takes only isolated positions: leave the margin mode out, or choose isolated", m.Ticker)
	case !p.IsIdle():
		return types.ErrInvalidMarginMode.Wrapf("close the position and cancel the %d orders in %s before changing the mode", p.OrderCount, m.Ticker)
	}
	p.Isolated = isolated
	return nil
}

func (l *Ledger) remargin(a *Account, m *Market, p *types.Position) error {
	if err := l.CheckActive(m); err != nil {
		return err
	}
	target, isolated := types.MarginCeil(p.EntryCost.Abs(), p.LeverageIn(&m.Market, &l.Params)), p.IsIsolated(&m.Market)
	if !isolated { // a cross position's margin also covers its loss, or the chain's check would move it back
		target = units.Max(target, units.Min(p.Margin, m.value(p).Profit.Neg()))
	}
	l.Announce(&types.EventPositionMarginChange{Subaccount: a.Id, MarketId: m.Id, Amount: target.Sub(p.Margin)})
	if !target.LT(p.Margin) {
		l.shiftMargin(a, m, target.Sub(p.Margin))
		return nil
	}
	if err := l.releaseMargin(a, m, p.Margin.Sub(target)); err != nil || !isolated {
		return err
	}
	return checkInitialMarginLeft(m, p)
}

// IncreaseMargin moves free collateral of one subaccount into the position of another, or the same.
func (l *Ledger) IncreaseMargin(from, to *Account, m *Market, amount units.Amount) error {
	if err := l.checkOpenPosition(to, m); err != nil {
		return err
	}
	if from == to { // the money stays with its positions, so a stale price does not keep it
		l.credit(from, m.QuoteDenom, amount.Neg())
		if err := l.CheckTaken(from, m.QuoteDenom, amount, true); err != nil {
			return err
		}
	} else if err := l.Debit(from, m.QuoteDenom, amount); err != nil {
		return err
	}
	l.addMargin(to, m, amount)
	return nil
}

// DecreaseMargin moves margin back to the balance.
func (l *Ledger) DecreaseMargin(a *Account, m *Market, amount units.Amount) error {
	if err := l.checkOpenPosition(a, m); err != nil {
		return err
	}
	left := *l.editPosition(a, m)
	left.Margin = left.Margin.Sub(amount)
	if err := cmp.Or(m.CheckFresh(), checkInitialMarginLeft(m, &left)); err != nil {
		return err
	}
	return l.releaseMargin(a, m, amount)
}

func (l *Ledger) checkOpenPosition(a *Account, m *Market) error {
	if p := a.Position(m.Id); p == nil || p.Quantums == 0 {
		return types.ErrPositionNotFound.Wrapf("%s has none in %s", a.Id.Name(), m.Ticker)
	}
	return l.CheckActive(m)
}

func checkInitialMarginLeft(m *Market, p *types.Position) error {
	v := m.value(p)
	if left, need := p.Margin.Add(v.Profit.AtMostZero()), v.InitialMargin(&m.Market); left.LT(need) {
		return types.ErrInitialMargin.Wrapf("margin less losses would be %s%s, and the position needs %s%[2]s", left, m.QuoteDenom, need)
	}
	return nil
}

func (l *Ledger) releaseMargin(a *Account, m *Market, amount units.Amount) error {
	if err := m.CheckFresh(); err != nil {
		return err
	}
	if free := m.freeCash(); amount.GT(free) {
		return types.ErrMarketOutOfCash.Wrapf("%s can pay %s%s now, not %s%[3]s", m.Ticker, free, m.QuoteDenom, amount)
	}
	l.shiftMargin(a, m, amount.Neg())
	return nil
}

// shiftMargin moves money from the balance into the position's margin, or back.
func (l *Ledger) shiftMargin(a *Account, m *Market, amount units.Amount) {
	l.credit(a, m.QuoteDenom, amount.Neg())
	l.addMargin(a, m, amount)
}

func (l *Ledger) addMargin(a *Account, m *Market, amount units.Amount) {
	if amount.IsZero() {
		return
	}
	p, state := l.editPosition(a, m), l.editMarket(m)
	p.Margin, state.Cash = p.Margin.Add(amount), state.Cash.Add(amount)
}

// AdoptLeverage takes the leverage that an order brings, if it brings one.
func (l *Ledger) AdoptLeverage(a *Account, m *Market, leverage uint32) error {
	if leverage == 0 {
		return nil
	}
	p := a.Position(m.Id)
	current := p.LeverageIn(&m.Market, &l.Params)
	if err := checkLeverage(m, leverage); err != nil || leverage == current {
		return err
	}
	if p != nil && !p.IsIdle() {
		return types.ErrInvalidLeverage.Wrapf("the order brings %d, and the position or the other orders in %s have %d; set the leverage first",
			leverage, m.Ticker, current)
	}
	l.editPosition(a, m).OrderLeverage = leverage
	return nil
}

// ReturnLeverage drops a leverage that an order brought, once there is no position and no order.
func (l *Ledger) ReturnLeverage(a *Account, m *Market) {
	if p := a.Position(m.Id); p != nil && p.OrderLeverage != 0 && p.IsIdle() {
		l.editPosition(a, m).OrderLeverage = 0
	}
}
