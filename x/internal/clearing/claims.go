package clearing

import (
	"cosmossdk.io/collections"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/state"
)

// payCash pays a subaccount, or the insurance fund if that is nil, from the market's cash.
func payCash(l *state.Ledger, m *state.Market, to *state.Account, amount units.Amount) {
	if to == nil {
		l.PayFund(m, amount)
		return
	}
	l.AddCash(m, amount.Neg())
	l.AddBalance(to, m.QuoteDenom, amount)
}

// payOut pays what the market can, and makes the rest a claim. A negative amount is taken from the balance.
func payOut(l *state.Ledger, m *state.Market, to *state.Account, amount units.Amount) {
	paid := m.Payable(amount)
	payCash(l, m, to, paid)
	if paid != amount {
		addClaim(l, m, to, types.Claim{Amount: amount.Sub(paid)})
	}
}

func addClaim(l *state.Ledger, m *state.Market, to *state.Account, claim types.Claim) {
	s := l.EditMarket(m)
	claim.MarketId, claim.Id = m.Id, s.NextClaimId
	s.NextClaimId++
	if to != nil {
		claim.Subaccount = to.Id
	}
	owe(l, m, to, claim.Amount)
	l.Emit(&types.EventClaimCreated{Claim: claim})
	l.Defer(func() { must.Do(l.Store().Claims.Set(l.Ctx(), collections.Join(m.Id, claim.Id), claim)) })
}

func owe(l *state.Ledger, m *state.Market, to *state.Account, amount units.Amount) {
	s := l.EditMarket(m)
	s.Claims = s.Claims.Add(amount)
	if to != nil {
		p := l.EditClaims(to, m)
		p.Claims = p.Claims.Add(amount)
	}
}

// payClaim pays part of a claim, gives up another part, and keeps what is left in the queue.
func payClaim(l *state.Ledger, m *state.Market, claim types.Claim, paid, cut units.Amount) {
	var to *state.Account
	var fee units.Amount
	if claim.Subaccount.Owner != "" {
		to = l.Account(claim.Subaccount)
		fee = units.Min(claim.Fee, to.Available(m.QuoteDenom).Add(paid)).AtLeastZero()
	}
	payCash(l, m, to, paid)
	if fee.IsPositive() {
		l.AddBalance(to, m.QuoteDenom, fee.Neg())
		l.CollectFee(m.QuoteDenom, fee)
	}
	owe(l, m, to, paid.Add(cut).Neg())
	m.State.Deficit = m.State.Deficit.Sub(cut)
	l.Emit(&types.EventClaimPaid{MarketId: m.Id, Subaccount: claim.Subaccount, Amount: paid, Cut: cut, Fee: fee, Settlement: m.IsSettling()})

	claim.Amount = claim.Amount.Sub(paid).Sub(cut)
	l.Defer(func() {
		if key := collections.Join(m.Id, claim.Id); claim.Amount.IsZero() {
			must.Do(l.Store().Claims.Remove(l.Ctx(), key))
		} else {
			must.Do(l.Store().Claims.Set(l.Ctx(), key, claim))
		}
	})
}

// firstClaims returns a market's oldest claims.
func firstClaims(l *state.Ledger, m *state.Market, limit int) (claims []types.Claim) {
	if limit > 0 {
		within := collections.NewPrefixedPairRange[uint32, uint64](m.Id)
		must.Do(l.Store().Claims.Walk(l.Ctx(), within, func(_ collections.Pair[uint32, uint64], claim types.Claim) (bool, error) {
			claims = append(claims, claim)
			return len(claims) == limit, nil
		}))
	}
	return claims
}

// PayClaims is the block step that pays claims, in order, from the cash that has come in. Where a debt has
// gone unpaid that cash will never come, and once the rest is spent the deficit is cut from the claims.
func (h *House) PayClaims() {
	l := h.ledger
	budget := int(l.Params.SettlementStepsPerBlock)
	for _, id := range state.FirstKeys(l.Ctx(), l.Store().Busy, nil, budget) {
		m := l.KnownMarket(id)
		if m.IsSettling() {
			continue
		}
		for _, claim := range firstClaims(l, m, budget) {
			paid := claim.Amount
			if m.IsolatedOnly {
				paid = units.Min(paid, m.State.Cash)
			}
			cut := units.Min(claim.Amount.Sub(paid), m.State.Deficit)
			if paid.IsZero() && cut.IsZero() {
				break
			}
			budget--
			l.Item("claims", m.Name, func() { payClaim(l, m, claim, paid, cut) })
		}
	}
}
