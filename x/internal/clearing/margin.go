package clearing

import (
	"cmp"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/backing"
	"github.com/clobchain/clobchain/x/internal/state"
)

func checkLeverage(m *state.Market, leverage uint32) error {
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
func SetLeverage(l *state.Ledger, a *state.Account, m *state.Market, leverage uint32, mode types.MarginMode) (freed units.Amount, err error) {
	if err := cmp.Or(checkLeverage(m, leverage), state.CheckRoom(a, m)); err != nil {
		return freed, err
	}
	p, before := l.EditPosition(a, m), a.Available(m.QuoteDenom)
	if err := setMode(m, p, mode); err != nil {
		return freed, err
	}
	p.Leverage, p.OrderLeverage = leverage, 0
	l.Hold(a, m, m.QuoteDenom, recomputeOrderMargin(l, m, p))
	if p.Quantums != 0 {
		if err := remargin(l, a, m, p); err != nil {
			return freed, err
		}
	}
	freed = a.Available(m.QuoteDenom).Sub(before)
	return freed, CheckOutflow(l, a, m.QuoteDenom, freed.Neg())
}

func setMode(m *state.Market, p *types.Position, mode types.MarginMode) error {
	isolated := mode == types.MARGIN_MODE_ISOLATED
	switch {
	case mode == types.MARGIN_MODE_UNSPECIFIED || isolated == p.IsIsolated(&m.Market):
		return nil
	case m.IsolatedOnly:
		return types.ErrInvalidMarginMode.Wrapf("%s takes only isolated positions: leave the margin mode out, or choose isolated", m.Ticker)
	case !p.IsIdle():
		return types.ErrInvalidMarginMode.Wrapf("close the position and cancel the %d orders in %s before changing the mode", p.OrderCount, m.Ticker)
	case !p.Claims.IsZero(): // a claim is equity in one mode only
		return types.ErrInvalidMarginMode.Wrapf("%s still owes this subaccount %s%s; the mode can change once that is paid", m.Ticker, p.Claims, m.QuoteDenom)
	}
	p.Isolated = isolated
	return nil
}

func remargin(l *state.Ledger, a *state.Account, m *state.Market, p *types.Position) error {
	if err := l.CheckActive(m); err != nil {
		return err
	}
	target, isolated := types.MarginCeil(p.EntryCost.Abs(), p.LeverageIn(&m.Market, &l.Params)), p.IsIsolated(&m.Market)
	l.Announce(&types.EventPositionMarginChange{Subaccount: a.Id, MarketId: m.Id, Amount: target.Sub(p.Margin)})
	if !target.LT(p.Margin) {
		shiftMargin(l, a, m, target.Sub(p.Margin))
		return nil
	}
	if err := releaseMargin(l, a, m, p.Margin.Sub(target)); err != nil || !isolated {
		return err
	}
	return checkInitialMarginLeft(m, p)
}

// IncreaseMargin moves free collateral of one subaccount into the position of another, or the same.
func IncreaseMargin(l *state.Ledger, from, to *state.Account, m *state.Market, amount units.Amount) error {
	if err := checkOpenPosition(l, to, m); err != nil {
		return err
	}
	l.AddBalance(from, m.QuoteDenom, amount.Neg())
	addMargin(l, to, m, amount)
	if from != to || backing.IsIsolated(to, m) {
		return CheckOutflow(l, from, m.QuoteDenom, amount)
	}
	// The money stays in its backing, so a stale price does not keep it.
	room := roomOf(l, from, m.QuoteDenom, backing.Marks)
	return checkLeft(from, m.QuoteDenom, amount, room, room.Withdrawable(from.Available(m.QuoteDenom)))
}

// DecreaseMargin moves margin back to the balance.
func DecreaseMargin(l *state.Ledger, a *state.Account, m *state.Market, amount units.Amount) error {
	if err := checkOpenPosition(l, a, m); err != nil {
		return err
	}
	left := *l.EditPosition(a, m)
	left.Margin = left.Margin.Sub(amount)
	if err := cmp.Or(m.CheckFresh(), checkInitialMarginLeft(m, &left)); err != nil {
		return err
	}
	return releaseMargin(l, a, m, amount)
}

func checkOpenPosition(l *state.Ledger, a *state.Account, m *state.Market) error {
	if p := a.Position(m.Id); p == nil || p.Quantums == 0 {
		return types.ErrPositionNotFound.Wrapf("%s has none in %s", a.Id.Name(), m.Ticker)
	}
	return l.CheckActive(m)
}

// checkInitialMarginLeft is the check on what leaves a position. No unrealised profit counts.
func checkInitialMarginLeft(m *state.Market, p *types.Position) error {
	v := backing.Value(m, p, backing.Cautious)
	if left, need := p.Margin.Add(v.Profit.AtMostZero()), v.InitialMargin(backing.InitialRatio(m)); left.LT(need) {
		return types.ErrInitialMargin.Wrapf("margin less losses would be %s%s, and the position needs %s%[2]s", left, m.QuoteDenom, need)
	}
	return nil
}

func releaseMargin(l *state.Ledger, a *state.Account, m *state.Market, amount units.Amount) error {
	if err := m.CheckFresh(); err != nil {
		return err
	}
	if free := m.Payable(amount); free != amount {
		return types.ErrMarketOutOfCash.Wrapf("%s can pay %s%s now, not %s%[3]s", m.Ticker, free, m.QuoteDenom, amount)
	}
	shiftMargin(l, a, m, amount.Neg())
	return nil
}

// shiftMargin moves money from the balance into the position's margin, or back.
func shiftMargin(l *state.Ledger, a *state.Account, m *state.Market, amount units.Amount) {
	l.AddBalance(a, m.QuoteDenom, amount.Neg())
	addMargin(l, a, m, amount)
}

func addMargin(l *state.Ledger, a *state.Account, m *state.Market, amount units.Amount) {
	if amount.IsZero() {
		return
	}
	p, s := l.EditPosition(a, m), l.EditMarket(m)
	p.Margin, s.Cash = p.Margin.Add(amount), s.Cash.Add(amount)
}

// AdoptLeverage takes the leverage that an order brings, if it brings one.
func AdoptLeverage(l *state.Ledger, a *state.Account, m *state.Market, leverage uint32) error {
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
	l.EditPosition(a, m).OrderLeverage = leverage
	return nil
}

// ReturnLeverage drops a leverage that an order brought, once there is no position and no order.
func ReturnLeverage(l *state.Ledger, a *state.Account, m *state.Market) {
	if p := a.Position(m.Id); p != nil && p.OrderLeverage != 0 && p.IsIdle() {
		l.EditPosition(a, m).OrderLeverage = 0
	}
}
