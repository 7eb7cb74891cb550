package clearing

import (
	"errors"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/backing"
	"github.com/clobchain/clobchain/x/internal/state"
)

// Party is one side of a trade. Its order's hold for that size has already been released.
type Party struct {
	Account *state.Account
	Side    types.Side
	// Limit is its order's price.
	Limit units.Subticks
	// Released is how much of that hold the fill has released, in the denom that the order holds.
	Released units.Amount
	// Fee is what it pays. Negative for a rebate.
	Fee units.Amount
	// Relayer is the address that gets a share of the fee, if any.
	Relayer string
	// ThroughBook is true for a liquidator's order whose price lies past the other side of the book. Nobody
	// else could have traded there, so the fill moves no trigger and no premium.
	ThroughBook bool

	// Forced is true for a trader whom the chain is closing. Such a side is not checked and not paid:
	// Trade sets ForcedPayout to the margin and profit of the size.
	Forced       bool
	ForcedPayout units.Amount
}

// The errors of Trade. They are only ever compared.
var (
	ErrMakerCannotAfford = errors.New("the maker cannot afford the trade")
	ErrTakerCannotAfford = errors.New("the taker cannot afford the trade")
	ErrMakerIsFull       = errors.New("the maker has no room for the denom")
	ErrTakerIsFull       = errors.New("the taker has no room for the denom")
)

// Trade settles a fill between two subaccounts. It must run inside Try: if one side cannot afford it,
// it returns that side's error with the work half done.
func Trade(l *state.Ledger, m *state.Market, size units.Quantums, price units.Subticks, maker, taker *Party) error {
	switch { // a spot order had room when it was placed, but reserved none
	case !m.IsSpot():
	case state.CheckRoom(taker.Account, m) != nil:
		return ErrTakerIsFull
	case state.CheckRoom(maker.Account, m) != nil:
		return ErrMakerIsFull
	}
	value := m.Value(size, price)
	fundBeforeTrade(l, m)
	l.EditMarket(m)
	if !maker.ThroughBook {
		m.Trades.Add(size, price, value)
	}

	var makerOK, takerOK bool
	if m.IsSpot() {
		makerOK, takerOK = swap(l, m, maker, size, value), swap(l, m, taker, size, value)
	} else {
		// Both sides pay in before either is paid out, so that each can be paid from the other's money.
		made, taken := movePosition(l, m, maker, size, value), movePosition(l, m, taker, size, value)
		makerOK, takerOK = made.finish(price), taken.finish(price)
	}
	switch {
	case !takerOK: // first, so that an order that cannot trade removes nobody else's
		return ErrTakerCannotAfford
	case !makerOK:
		return ErrMakerCannotAfford
	}
	payFees(l, m, maker, taker, value)
	return nil
}

// swap settles one side of a spot fill, and reports whether the side may make it.
func swap(l *state.Ledger, m *state.Market, p *Party, size units.Quantums, value units.Amount) bool {
	a, paidIn := p.Account, HeldDenom(m, p.Side)
	// What the order held would go to the debt, so it may not be spent first.
	if a.HasExposure() && backing.Cross(l, a, paidIn).Health().Equity.LT(p.Released) {
		return false
	}
	base, quote := m.BaseUnits(size), value.Neg()
	if p.Side == types.SIDE_SELL {
		base, quote = base.Neg(), value
	}
	change := func(denom string, amount units.Amount) bool {
		l.AddBalance(a, denom, amount)
		if denom == paidIn {
			amount = amount.Add(p.Released)
		}
		return !amount.IsNegative() || !a.Available(denom).IsNegative()
	}
	baseOK, quoteOK := change(m.BaseDenom, base), change(m.QuoteDenom, quote.Sub(p.Fee))
	return baseOK && quoteOK
}
