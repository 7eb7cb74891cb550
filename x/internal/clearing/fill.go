package clearing

import (
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/arith"
	"github.com/clobchain/clobchain/x/internal/backing"
	"github.com/clobchain/clobchain/x/internal/state"
)

// fill is what a derivative trade does to one side.
type fill struct {
	*Party
	ledger   *state.Ledger
	market   *state.Market
	position *types.Position
	backing  backing.Backing

	// was is the position before the trade, with its funding settled.
	was  types.Position
	grew bool
	// refused is true once the trade has proved impossible for this side.
	refused bool
	// payout is the margin and profit of what was closed. An isolated position's fee has come out of it.
	payout units.Amount
	// margin is what the part that was opened took, and fee what the balance paid.
	margin, fee units.Amount
}

// shrink takes a size that traded for a value off a position. It returns that size's margin and profit,
// which stay in the market's cash until the caller pays them out or keeps them in the margin.
func shrink(l *state.Ledger, a *state.Account, m *state.Market, size units.Quantums, value units.Amount) (payout units.Amount) {
	p, s := l.EditPosition(a, m), l.EditMarket(m)
	return closePart(s, p, size, value)
}

func closePart(s *types.MarketState, p *types.Position, size units.Quantums, value units.Amount) (payout units.Amount) {
	if p.Quantums > 0 {
		s.OpenInterestQuantums = s.OpenInterestQuantums.Sub(size.Amount())
	}
	return arith.Close(p, size, value)
}

// movePosition changes the position, and takes from the balance what that needs. The market has been edited.
func movePosition(l *state.Ledger, m *state.Market, party *Party, size units.Quantums, value units.Amount) fill {
	a := party.Account
	p := l.EditPosition(a, m)
	f := fill{Party: party, ledger: l, market: m, position: p, backing: backing.Of(l, a, m), was: *p, fee: party.Fee}
	closing := min(size, a.Reducible(m.Id, party.Side))
	if closing > 0 {
		closedValue := value.Mul(closing.Amount()).DivFloor(size.Amount())
		f.payout, value = closePart(&m.State, p, closing, closedValue), value.Sub(closedValue)
		if !f.backing.IsCross() && !party.Forced {
			f.chargePayout(party.Fee.AtLeastZero().Mul(closing.Amount()).DivFloor(size.Amount()))
		}
	}
	l.AddBalance(a, m.QuoteDenom, f.fee.Neg())
	if closing < size {
		f.open(size-closing, value)
	}
	return f
}

// chargePayout takes an isolated position's fee from its payout, and a negative payout from the margin that
// stays. Neither comes from the balance, or closing at a chosen price would be a way around the check on outflows.
func (f *fill) chargePayout(fee units.Amount) {
	s, p := &f.market.State, f.position
	s.Cash, f.fee, f.payout = s.Cash.Sub(fee), f.fee.Sub(fee), f.payout.Sub(fee)
	if f.payout.IsNegative() {
		f.refused = p.Quantums == 0
		p.Margin, f.payout = p.Margin.Add(f.payout), units.Amount{}
	}
}

func (f *fill) open(size units.Quantums, value units.Amount) {
	l, m, p, s := f.ledger, f.market, f.position, &f.market.State
	f.grew = true
	if p.AbsQuantums()+size > types.MaxQuantums {
		f.refused = true
		return
	}
	f.margin = types.MarginCeil(value, p.LeverageIn(&m.Market, &l.Params))
	// The hold was rounded up once for all orders, so the part that this fill released may be a unit less.
	if f.Account.Available(m.QuoteDenom).Sub(f.margin) == units.New(-1) && f.margin.IsPositive() {
		f.margin = f.margin.Sub(units.New(1))
	}
	arith.Open(p, f.Side, size, value, f.margin)
	l.AddBalance(f.Account, m.QuoteDenom, f.margin.Neg())
	s.Cash = s.Cash.Add(f.margin)
	if f.Side == types.SIDE_BUY {
		s.OpenInterestQuantums = s.OpenInterestQuantums.Add(size.Amount())
	}
}

// finish pays the side its payout, and reports whether the trade leaves it in an allowed state.
func (f *fill) finish(price units.Subticks) bool {
	if f.Forced {
		f.ForcedPayout = f.payout
		return true
	}
	if f.refused || !f.makeUpFee() {
		return false
	}
	payOut(f.ledger, f.market, f.Account, f.payout)
	switch {
	case !f.grew:
		return f.shrankSafely()
	case f.backing.IsCross():
		return f.crossGrewSafely(price)
	}
	return f.isolatedGrewSafely()
}

// makeUpFee is for an isolated-only market whose debts have left it no cash even for the fee. The balance
// then advances it, and the trader's claim is that much larger.
func (f *fill) makeUpFee() bool {
	l, m := f.ledger, f.market
	lacking := units.Min(m.State.Cash.Neg(), f.Fee.Sub(f.fee))
	if !m.IsolatedOnly || !lacking.IsPositive() {
		return true
	}
	l.AddCash(m, lacking)
	f.payout = f.payout.Add(lacking)
	return Debit(l, f.Account, m.QuoteDenom, lacking) == nil
}

// shrankSafely refuses only what leaves a debt, makes a healthy backing unhealthy, or an unhealthy one worse.
func (f *fill) shrankSafely() bool {
	if f.backing.HealthAt(backing.CautiousWhereHalted).IsHealthy() {
		return true
	}
	after, before := f.backing.Health(), backing.OwnHealth(f.market, &f.was, backing.Marks)
	switch {
	case after.Equity.IsNegative():
		return false
	case f.backing.IsCross():
		others := after.Minus(backing.OwnHealth(f.market, f.position, backing.Marks))
		before = before.Plus(others)
		before.Equity = before.Equity.Sub(f.payout).Add(f.fee)
	case f.payout.IsPositive():
		return true // what stays has the same margin for its size as before, but for rounding
	}
	return !after.IsWorseThan(before)
}

func (f *fill) crossGrewSafely(price units.Subticks) bool {
	// A sell that fills above its limit takes more margin than it held.
	if f.Side == types.SIDE_SELL && price > f.Limit && checkOrderPower(f.ledger, f.Account, f.market.QuoteDenom, f.margin) != nil {
		return false
	}
	return f.backing.HealthAt(backing.CautiousWhereHalted).HasInitialMargin()
}

// isolatedGrewSafely lets the position take what it lacks of initial margin at the mark, up to as much again
// as the fill's margin. Without that, the highest leverage could fill only at the mark or better.
func (f *fill) isolatedGrewSafely() bool {
	h := f.backing.Health()
	lacking := h.Initial.Sub(h.Equity).AtLeastZero()
	if lacking.GT(f.margin) {
		return false
	}
	shiftMargin(f.ledger, f.Account, f.market, lacking)
	return CheckOutflow(f.ledger, f.Account, f.market.QuoteDenom, f.margin.Add(lacking).Add(f.fee.AtLeastZero())) == nil
}
