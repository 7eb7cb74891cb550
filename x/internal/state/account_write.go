package state

import (
	"cmp"
	"slices"

	"cosmossdk.io/collections"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/x/exchange/types"
)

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

	a.Balances = slices.DeleteFunc(a.Balances, func(b *types.Balance) bool { return b.Total.IsZero() && b.Available.IsZero() })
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

// isEmpty reports whether there is nothing to store.
func isEmpty(p *types.Position) bool {
	return p.IsIdle() && p.Claims.IsZero() && p.Leverage == 0 && p.OrderLeverage == 0 && !p.Isolated
}

// pinTerms writes into a position that is in use the defaults that it relies on, so that governance
// cannot change its leverage or its margin mode under it.
func (l *Ledger) pinTerms(p *types.Position) {
	if p.IsIdle() {
		p.DefaultLeverage = 0
	} else if p.DefaultLeverage == 0 {
		p.DefaultLeverage = l.Params.DefaultLeverage
	}
	if m := l.markets[p.MarketId]; m != nil && m.IsolatedOnly {
		p.Isolated = !p.IsIdle()
	}
}
