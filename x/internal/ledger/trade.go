package ledger

import (
	"errors"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/arith"
)

// Party is one side of a trade. Its order's hold for that size has already been released.
type Party struct {
	Account *Account
	Side    types.Side
	// Limit is its order's price.
	Limit units.Subticks
	// Fee is what it pays. Negative for a rebate.
	Fee units.Amount
	// Relayer is the address that gets a share of the fee, if any.
	Relayer string

	// liquidated collects the payouts of a trader who is being liquidated.
	liquidated *units.Amount
}

// IsLiquidated reports whether the party is a trader who is being liquidated.
func (p *Party) IsLiquidated() bool { return p.liquidated != nil }

// The errors of Trade. They are only ever compared.
var (
	ErrMakerCannotAfford = errors.New("the maker cannot afford the trade")
	ErrTakerCannotAfford = errors.New("the taker cannot afford the trade")
	ErrMakerIsFull       = errors.New("the maker has no room for the denom")
	ErrTakerIsFull       = errors.New("the taker has no room for the denom")
)

// Trade settles a fill between two subaccounts. It must run inside Try: if one side cannot afford it,
// it returns that side's error with the work half done.
func (l *Ledger) Trade(m *Market, size units.Quantums, price units.Subticks, maker, taker *Party) error {
	switch { // a spot order had room when it was placed, but reserved none
	case !m.IsSpot():
	case CheckRoom(taker.Account, m) != nil:
		return ErrTakerIsFull
	case CheckRoom(maker.Account, m) != nil:
		return ErrMakerIsFull
	}
	value := m.Value(size, price)
	l.fundBeforeTrade(m)
	l.recordTrade(m, size, price)
	l.chargeFee(m, maker)
	l.chargeFee(m, taker)

	var makerOK, takerOK bool
	var made, taken leg
	if m.IsSpot() {
		makerOK, takerOK = l.swap(m, maker, size, value), l.swap(m, taker, size, value)
	} else {
		// Both sides pay in before either is paid out, so that each can be paid from the other's money.
		made, taken = l.movePosition(m, maker, size, value), l.movePosition(m, taker, size, value)
		makerOK, takerOK = l.finishLeg(m, maker, price, &made), l.finishLeg(m, taker, price, &taken)
	}
	switch {
	case !takerOK: // first, so that an order that cannot trade removes nobody else's
		return ErrTakerCannotAfford
	case !makerOK:
		return ErrMakerCannotAfford
	}
	if taker.IsLiquidated() {
		*taker.liquidated = taker.liquidated.Add(taken.payout)
	}
	l.payFee(m, taker, value, false)
	l.payFee(m, maker, value, true)
	return nil
}

func (l *Ledger) recordTrade(m *Market, size units.Quantums, price units.Subticks) {
	l.editMarket(m)
	if !m.listedAsTraded {
		m.listedAsTraded, l.traded = true, append(l.traded, m)
	}
	t := &m.Trades
	if t.Low == 0 || price < t.Low {
		t.Low = price
	}
	t.High = max(t.High, price)
	t.Quantums, t.Weighted = t.Quantums.Add(size.Amount()), t.Weighted.Add(size.Amount().Mul(price.Amount()))
}

func (l *Ledger) chargeFee(m *Market, p *Party) { l.credit(p.Account, m.QuoteDenom, p.Fee.Neg()) }

func (l *Ledger) swap(m *Market, p *Party, size units.Quantums, value units.Amount) bool {
	base, quote := m.BaseUnits(size), value.Neg()
	if p.Side == types.SIDE_SELL {
		base, quote = base.Neg(), value
	}
	l.credit(p.Account, m.BaseDenom, base)
	l.credit(p.Account, m.QuoteDenom, quote)
	return !p.Account.Available(m.BaseDenom).IsNegative() && !p.Account.Available(m.QuoteDenom).IsNegative()
}

// leg is what a derivative trade did to one side's position.
type leg struct {
	position *types.Position
	grew     bool
	tooLarge bool
	// payout is the margin and profit of what was closed.
	payout units.Amount
	// before is the standing of a cross subaccount whose position only shrinks.
	before Health
}

// movePosition changes the position, and moves margin and losses into the market's cash.
func (l *Ledger) movePosition(m *Market, party *Party, size units.Quantums, value units.Amount) (g leg) {
	a, state := party.Account, &m.State // saved by recordTrade
	p := l.editPosition(a, m)
	long := max(p.Quantums, 0)
	closing := min(size, a.Reducible(m.Id, party.Side))
	g.position, g.grew = p, closing < size
	if !g.grew && !p.IsIsolated(&m.Market) && !party.IsLiquidated() {
		g.before = l.CrossHealth(a, m.QuoteDenom)
		g.before.Equity = g.before.Equity.Add(party.Fee)
	}

	var paidIn units.Amount
	if closing > 0 {
		closedValue := value.Mul(closing.Amount()).DivFloor(size.Amount())
		g.payout, value = arith.Close(p, closing, closedValue), value.Sub(closedValue)
		if !party.IsLiquidated() {
			paidIn = g.payout.Neg().AtLeastZero()
		}
	}
	if g.tooLarge = p.AbsQuantums()+size-closing > types.MaxQuantums; g.grew && !g.tooLarge {
		margin := types.MarginCeil(value, p.LeverageIn(&m.Market, &l.Params))
		// The hold was rounded up once for all orders, so the part that this fill released may be a unit less.
		if a.Available(m.QuoteDenom).Sub(paidIn).Sub(margin) == units.New(-1) && margin.IsPositive() {
			margin = margin.Sub(units.New(1))
		}
		arith.Open(p, party.Side, size-closing, value, margin)
		paidIn = paidIn.Add(margin)
	}
	l.credit(a, m.QuoteDenom, paidIn.Neg())
	state.Cash = state.Cash.Add(paidIn)
	state.OpenInterestQuantums = state.OpenInterestQuantums.Add(units.New(max(p.Quantums, 0) - long))
	return g
}

// finishLeg pays the side its payout, and reports whether the trade leaves it in an allowed state.
func (l *Ledger) finishLeg(m *Market, party *Party, price units.Subticks, g *leg) bool {
	if party.IsLiquidated() {
		return true
	}
	a, denom, isolated := party.Account, m.QuoteDenom, g.position.IsIsolated(&m.Market)
	if g.payout.IsPositive() {
		// A trader with no balance can still close while others have claims: its fee does not queue.
		fee := units.Min(units.Min(a.Available(denom).Neg(), party.Fee), units.Min(g.payout, m.State.Cash)).AtLeastZero()
		l.payCash(m, a, fee)
		l.payOut(m, a, g.payout.Sub(fee))
	}
	if g.tooLarge || a.Available(denom).IsNegative() || isolated && g.payout.IsNegative() {
		return false
	}
	if !g.grew {
		// What is left of an isolated position has the same margin for its size as before.
		return isolated || shrankSafely(g.before, l.CrossHealth(a, denom))
	}
	if party.Side == types.SIDE_SELL && price > party.Limit && l.FreeCollateral(a, denom).IsNegative() {
		return false
	}
	if h := l.HealthOf(a, m, g.position); h.Equity.LT(h.Initial) {
		return false
	}
	return !isolated || !l.CrossHealth(a, denom).IsLiquidatable()
}

func shrankSafely(before, after Health) bool {
	switch {
	case after.Equity.IsNegative():
		return false
	case !after.IsLiquidatable():
		return true
	}
	return before.IsLiquidatable() && !after.IsWorseThan(before)
}
