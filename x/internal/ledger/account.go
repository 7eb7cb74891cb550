package ledger

import (
	"cmp"
	"slices"

	"cosmossdk.io/collections"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
)

// Account is a Ledger's copy of a subaccount. Change it only through the Ledger.
type Account struct {
	types.Subaccount

	dirty bool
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
		a.Subaccount, a.stored = found(l.env.Store.Subaccounts.Get(l.ctx, KeyOf(id)))
		a.Id, a.storedExposed = id, a.HasExposure()
		l.accounts[id] = a
	}
	l.lastAccount = a
	return a
}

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

// credit adds to a balance, or takes from it. The caller sees to it that none is left negative.
func (l *Ledger) credit(a *Account, denom string, amount units.Amount) {
	if !amount.IsZero() {
		b := l.editBalance(a, denom)
		b.Total, b.Available = b.Total.Add(amount), b.Available.Add(amount)
	}
}

// editOrders returns a position for a change to what its orders need.
func (l *Ledger) editOrders(a *Account, m *Market) *types.Position {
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

// editPosition returns a position for any other change, with its funding settled.
func (l *Ledger) editPosition(a *Account, m *Market) *types.Position {
	p := l.editOrders(a, m)
	if !slices.ContainsFunc(a.storedTerms, func(t types.EventPositionUpdate) bool { return t.MarketId == m.Id }) {
		a.storedTerms = append(a.storedTerms, l.terms(a, m))
	}
	l.settleFunding(a, m, p)
	return p
}

func (l *Ledger) terms(a *Account, m *Market) types.EventPositionUpdate {
	p := cmp.Or(a.Position(m.Id), &types.Position{})
	return types.EventPositionUpdate{
		Subaccount: a.Id, MarketId: m.Id, Quantums: p.Quantums, EntryCost: p.EntryCost, Margin: p.Margin,
		Leverage: p.LeverageIn(&m.Market, &l.Params), Isolated: p.IsIsolated(&m.Market),
	}
}

func (l *Ledger) writeAccount(a *Account) {
	s, key := l.env.Store, KeyOf(a.Id)
	for _, p := range a.Positions {
		l.pinTerms(p)
	}
	for _, b := range a.Balances {
		if !slices.Contains(a.storedBalances, *b) {
			l.Emit(&types.EventBalanceUpdate{Subaccount: a.Id, Balance: *b})
		}
	}
	for _, was := range a.storedTerms {
		if is := l.terms(a, l.markets[was.MarketId]); is != was {
			l.Emit(&is)
			setMember(l.ctx, s.Holders, collections.Join(is.MarketId, key), was.Quantums != 0, is.Quantums != 0)
		}
	}
	exposed := a.HasExposure()
	setMember(l.ctx, s.Exposed, key, a.storedExposed, exposed)

	a.Balances = slices.DeleteFunc(a.Balances, func(b *types.Balance) bool { return b.Total.IsZero() })
	a.Positions = slices.DeleteFunc(a.Positions, isEmpty)
	slices.SortFunc(a.Balances, func(x, y *types.Balance) int { return cmp.Compare(x.Denom, y.Denom) })
	slices.SortFunc(a.Positions, func(x, y *types.Position) int { return cmp.Compare(x.MarketId, y.MarketId) })
	// A subaccount is never deleted, so that its trade nonce is never reused. Nor does a refusal create one.
	if a.stored = a.stored || len(a.Balances)+len(a.Positions) > 0 || a.TradeNonce > 0 || a.CancelTime != 0; a.stored {
		must.Do(s.Subaccounts.Set(l.ctx, key, a.Subaccount))
	}
	a.dirty, a.storedExposed, a.storedBalances, a.storedTerms = false, exposed, a.storedBalances[:0], a.storedTerms[:0]
}

// Import writes a subaccount of the genesis, with its index entries.
func (l *Ledger) Import(subaccount types.Subaccount) {
	a := &Account{Subaccount: subaccount, stored: true}
	for _, b := range a.Balances {
		a.storedBalances = append(a.storedBalances, *b)
	}
	for _, p := range a.Positions {
		setMember(l.ctx, l.env.Store.Holders, collections.Join(p.MarketId, KeyOf(a.Id)), false, p.Quantums != 0)
	}
	l.writeAccount(a)
}

// checkRoomForDenom refuses a denom that would take the subaccount past a limit.
func checkRoomForDenom(a *Account, denom string, limit int) error {
	if len(a.Balances) >= limit && a.Balance(denom) == nil {
		return types.ErrSubaccountFull.Wrapf("%s holds %d denoms and takes no %s; use another subaccount", a.Id.Name(), len(a.Balances), denom)
	}
	return nil
}

// CheckRoom refuses a market that would take the subaccount past the limits on denoms or positions.
func CheckRoom(a *Account, m *Market) error {
	if m.IsSpot() {
		return cmp.Or(checkRoomForDenom(a, m.BaseDenom, types.MaxDenoms), checkRoomForDenom(a, m.QuoteDenom, types.MaxDenoms))
	}
	if len(a.Positions) >= types.MaxPositions && a.Position(m.Id) == nil {
		return types.ErrSubaccountFull.Wrapf("%s is in %d derivative markets, which is the most; use another subaccount", a.Id.Name(), len(a.Positions))
	}
	return nil
}

// isEmpty reports whether there is nothing to store.
func isEmpty(p *types.Position) bool {
	return p.IsIdle() && p.Claims.IsZero() && p.Leverage == 0 && p.OrderLeverage == 0 && !p.Isolated
}
