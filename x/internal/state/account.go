package state

import (
	"cmp"
	"slices"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/arith"
)

// Account is a Ledger's copy of a subaccount. Change it only through the Ledger.
type Account struct {
	types.Subaccount

	// Memo is for a rule to keep what it has worked out about the positions, for as long as Revision stays.
	Memo any

	dirty, moved bool
	// What the store has, as far as events and indexes need to know what changed.
	stored         bool
	storedExposed  bool
	storedBalances []types.Balance
	storedTerms    []types.EventPositionUpdate
}

// Account returns a subaccount, which is empty if it was never used.
func (l *Ledger) Account(id types.SubaccountId) *Account {
	if l.lastAccount != nil && l.lastAccount.Id == id {
		return l.lastAccount
	}
	a := l.accounts[id]
	if a == nil {
		a = &Account{}
		a.Subaccount, a.stored = Found(l.env.Store.Subaccounts.Get(l.ctx, KeyOf(id)))
		a.Id, a.storedExposed = id, a.HasExposure()
		l.accounts[id] = a
	}
	l.lastAccount = a
	return a
}

// Loaded returns a subaccount if the Ledger has read it, and nil otherwise.
func (l *Ledger) Loaded(id types.SubaccountId) *Account { return l.accounts[id] }

// Edit must come before a change to the subaccount's own fields: its nonce, counts and deadline.
func (l *Ledger) Edit(a *Account) {
	l.touch(a)
	l.subaccounts.save(&a.Subaccount)
}

func (l *Ledger) touch(a *Account) {
	if a.dirty {
		return
	}
	a.dirty, l.dirtyAccounts = true, append(l.dirtyAccounts, a)
	for _, b := range a.Balances {
		a.storedBalances = append(a.storedBalances, *b)
	}
}

func (l *Ledger) editBalance(a *Account, denom string) *types.Balance {
	l.touch(a)
	b := a.Balance(denom)
	if b == nil {
		l.Edit(a)
		b = &types.Balance{Denom: denom}
		a.Balances = append(a.Balances, b)
	}
	l.balances.save(b)
	return b
}

// AddBalance adds to a balance, or takes from it. It checks nothing.
func (l *Ledger) AddBalance(a *Account, denom string, amount units.Amount) {
	if !amount.IsZero() {
		b := l.editBalance(a, denom)
		b.Total, b.Available = b.Total.Add(amount), b.Available.Add(amount)
		l.noteMoved(a)
	}
}

// Hold sets part of a balance aside for orders in a market, or releases it. It checks nothing.
func (l *Ledger) Hold(a *Account, m *Market, denom string, amount units.Amount) {
	if amount.IsZero() {
		return
	}
	b := l.editBalance(a, denom)
	b.Available = b.Available.Sub(amount)
	if m.IsSpot() { // what a derivative order holds is still equity
		l.noteMoved(a)
	}
}

// EditOrders returns a position for a change to what its orders need.
func (l *Ledger) EditOrders(a *Account, m *Market) *types.Position {
	l.touch(a)
	p := a.Position(m.Id)
	if p == nil {
		l.Edit(a)
		p = &types.Position{MarketId: m.Id}
		a.Positions = append(a.Positions, p)
	}
	l.positions.save(p)
	return p
}

// EditClaims returns a position for a change to what its market owes it.
func (l *Ledger) EditClaims(a *Account, m *Market) *types.Position {
	l.revision++
	l.noteMoved(a)
	return l.EditOrders(a, m)
}

// EditPosition returns a position for any other change, with its funding settled.
func (l *Ledger) EditPosition(a *Account, m *Market) *types.Position {
	p := l.EditOrders(a, m)
	if !slices.ContainsFunc(a.storedTerms, func(t types.EventPositionUpdate) bool { return t.MarketId == m.Id }) {
		a.storedTerms = append(a.storedTerms, l.terms(a, m))
	}
	l.revision++
	l.noteMoved(a)
	l.settleFunding(a, m, p)
	return p
}

// settleFunding moves the funding since the position was last touched into its margin. Whole units of
// what rounding leaves go to the insurance fund.
func (l *Ledger) settleFunding(a *Account, m *Market, p *types.Position) {
	index := m.State.FundingIndex
	if p.FundingIndex == index {
		return
	}
	received, remainder := arith.FundingFloor(p, &m.Market, index)
	p.Margin, p.FundingIndex = p.Margin.Add(received), index
	if !received.IsZero() {
		l.Emit(&types.EventFundingPayment{Subaccount: a.Id, MarketId: m.Id, Amount: received})
	}
	if remainder.IsZero() {
		return
	}
	state := l.EditMarket(m)
	remainder = remainder.Add(state.FundingRemainder)
	whole := m.Payable(remainder.DivFloor(m.NanoDivisor()))
	state.FundingRemainder = remainder.Sub(whole.Mul(m.NanoDivisor()))
	l.PayFund(m, whole)
}

// CheckRoomForDenom refuses a denom that would take the subaccount past a limit.
func CheckRoomForDenom(a *Account, denom string, limit int) error {
	if len(a.Balances) >= limit && a.Balance(denom) == nil {
		return types.ErrSubaccountFull.Wrapf("%s holds %d denoms and takes no %s; use another subaccount", a.Id.Name(), len(a.Balances), denom)
	}
	return nil
}

// CheckRoom refuses a market that would take the subaccount past the limits on denoms or positions.
func CheckRoom(a *Account, m *Market) error {
	if m.IsSpot() {
		return cmp.Or(CheckRoomForDenom(a, m.BaseDenom, types.MaxDenoms), CheckRoomForDenom(a, m.QuoteDenom, types.MaxDenoms))
	}
	if len(a.Positions) >= types.MaxPositions && a.Position(m.Id) == nil {
		return types.ErrSubaccountFull.Wrapf("%s is in %d derivative markets, which is the most; use another subaccount", a.Id.Name(), len(a.Positions))
	}
	return nil
}
