package ledger

import (
	"cosmossdk.io/collections"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
)

// freeCash is what the market can pay now without passing over a claim.
func (m *Market) freeCash() units.Amount { return m.State.Cash.Sub(m.State.Claims).AtLeastZero() }

// payCash pays a subaccount, or the insurance fund if that is nil, from the market's cash.
func (l *Ledger) payCash(m *Market, to *Account, amount units.Amount) {
	if amount.IsZero() {
		return
	}
	state := l.editMarket(m)
	state.Cash = state.Cash.Sub(amount)
	if to == nil {
		m.fundChange = m.fundChange.Add(amount)
	} else {
		l.credit(to, m.QuoteDenom, amount)
	}
}

// payOut pays what the market can, and makes the rest a claim. So no market spends another's money.
func (l *Ledger) payOut(m *Market, to *Account, amount units.Amount) {
	paid := units.Min(amount, m.freeCash())
	l.payCash(m, to, paid)
	if paid != amount {
		l.addClaim(m, to, types.Claim{Amount: amount.Sub(paid)})
	}
}

func (l *Ledger) addClaim(m *Market, to *Account, claim types.Claim) {
	state := l.editMarket(m)
	claim.MarketId, claim.Id = m.Id, state.NextClaimId
	state.NextClaimId++
	if to != nil {
		claim.Subaccount = to.Id
	}
	l.owe(m, to, claim.Amount)
	l.Emit(&types.EventClaimCreated{Claim: claim})
	l.Defer(func() { must.Do(l.env.Store.Claims.Set(l.ctx, collections.Join(m.Id, claim.Id), claim)) })
}

func (l *Ledger) owe(m *Market, to *Account, amount units.Amount) {
	state := l.editMarket(m)
	state.Claims = state.Claims.Add(amount)
	if to != nil {
		p := l.editOrders(to, m)
		p.Claims = p.Claims.Add(amount)
	}
}

// payClaim pays part of a claim, gives up another part, and keeps what is left in the queue.
func (l *Ledger) payClaim(m *Market, claim types.Claim, paid, cut units.Amount) {
	var to *Account
	var fee units.Amount
	if claim.Subaccount.Owner != "" {
		to = l.Account(claim.Subaccount)
		fee = units.Min(claim.Fee, to.Available(m.QuoteDenom).Add(paid))
	}
	l.payCash(m, to, paid)
	if fee.IsPositive() {
		l.credit(to, m.QuoteDenom, fee.Neg())
		l.collectFee(m.QuoteDenom, fee)
	}
	l.owe(m, to, paid.Add(cut).Neg())
	m.State.Deficit = m.State.Deficit.Sub(cut)
	l.Emit(&types.EventClaimPaid{MarketId: m.Id, Subaccount: claim.Subaccount, Amount: paid, Cut: cut, Fee: fee, Settlement: m.IsSettling()})

	claim.Amount = claim.Amount.Sub(paid).Sub(cut)
	l.Defer(func() {
		if key := collections.Join(m.Id, claim.Id); claim.Amount.IsZero() {
			must.Do(l.env.Store.Claims.Remove(l.ctx, key))
		} else {
			must.Do(l.env.Store.Claims.Set(l.ctx, key, claim))
		}
	})
}

// firstClaims returns a market's oldest claims.
func (l *Ledger) firstClaims(m *Market, limit int) (claims []types.Claim) {
	if limit > 0 {
		within := collections.NewPrefixedPairRange[uint32, uint64](m.Id)
		must.Do(l.env.Store.Claims.Walk(l.ctx, within, func(_ collections.Pair[uint32, uint64], claim types.Claim) (bool, error) {
			claims = append(claims, claim)
			return len(claims) == limit, nil
		}))
	}
	return claims
}

// PayClaims is the block step that pays claims, in order, from the cash that has come in. It sees the
// markets as they were last flushed.
func (l *Ledger) PayClaims() {
	budget := int(l.Params.SettlementStepsPerBlock)
	for _, id := range firstKeys(l.ctx, l.env.Store.Busy, nil, budget) {
		m := l.KnownMarket(id)
		if m.IsSettling() {
			continue
		}
		for _, claim := range l.firstClaims(m, budget) {
			if m.State.Cash.IsZero() {
				break
			}
			budget--
			l.Item("claims", m.name, func() { l.payClaim(m, claim, units.Min(claim.Amount, m.State.Cash), units.Amount{}) })
		}
	}
}
