package backing

import (
	"cmp"
	"slices"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/state"
)

// Share is the part of a backing's debt that one of its positions carries.
type Share struct {
	MarketID uint32
	Debt     units.Amount
}

// Recoverable returns what the trader has outside the backing that would go to its debt before a fund pays:
// for cross what spot orders hold, and for an isolated position what it may take from the balance.
func (b Backing) Recoverable() units.Amount {
	if b.IsCross() {
		return b.SpotHolds()
	}
	balance := b.Account.Balance(b.Denom)
	if balance == nil || !b.Markets.KnownMarket(b.IsolatedIn).RiskTerms.IsolatedDebtReachesBalance {
		return units.Amount{}
	}
	room := RoomOf(b.Markets, b.Account, b.Denom, Marks)
	return room.Collectable(balance.Total)
}

// Debts returns what funds would have to pay for the backing, by market, once all that is Recoverable has gone to its debt.
func (b Backing) Debts() []Share { return b.debtsAt(b.Health(), nil) }

// debtsAt puts its result in spare, if that has room.
func (b Backing) debtsAt(health Health, spare []Share) []Share {
	if !health.Equity.IsNegative() {
		return nil
	}
	return b.shareDebt(health.Debt().Sub(b.Recoverable()), spare)
}

// ShareDebt splits a debt among the positions by what each has lost. If none has lost anything it goes by
// maintenance margin, among those that can be closed if there are any. The shares add up to the debt.
func (b Backing) ShareDebt(debt units.Amount) []Share { return b.shareDebt(debt, nil) }

func (b Backing) shareDebt(debt units.Amount, spare []Share) []Share {
	if !debt.IsPositive() {
		return nil
	}
	if !b.IsCross() {
		return append(spare[:0], Share{b.IsolatedIn, debt})
	}
	bySize := func(m *state.Market, p *types.Position) units.Amount {
		return units.Max(Maintenance(m, p), units.New(1))
	}
	bySizeIfClosable := func(m *state.Market, p *types.Position) units.Amount {
		if !b.CanClose(m) {
			return units.Amount{}
		}
		return bySize(m, p)
	}
	for _, weight := range []func(*state.Market, *types.Position) units.Amount{loss, bySizeIfClosable, bySize} {
		if shares := b.split(debt, weight, spare); len(shares) > 0 {
			return shares
		}
	}
	return nil
}

// split returns no shares if no position has a positive weight.
func (b Backing) split(debt units.Amount, weight func(*state.Market, *types.Position) units.Amount, spare []Share) []Share {
	shares := spare[:0]
	var total units.Amount
	for m, p := range b.Positions() {
		if w := weight(m, p); w.IsPositive() {
			shares, total = append(shares, Share{m.Id, w}), total.Add(w)
		}
	}
	// The rounding goes by this order. That of the positions depends on whether the subaccount has been written yet.
	slices.SortFunc(shares, func(x, y Share) int { return cmp.Compare(x.MarketID, y.MarketID) })
	for i := range shares {
		w, part := shares[i].Debt, debt
		if i < len(shares)-1 {
			part = debt.ShareFloor(w, total)
		}
		shares[i].Debt, debt, total = part, debt.Sub(part), total.Sub(w)
	}
	return shares
}

// loss returns what a position has lost, funding included. In a market with a close-out level that counts
// from the cleared mark, since whatever it lost before that was paid for. In any other it counts from the entry.
func loss(m *state.Market, p *types.Position) units.Amount {
	s := &m.State
	if !m.RiskTerms.ClosesOut() || s.ClearedMark.IsZero() {
		return Value(m, p, Marks).Profit.Neg()
	}
	then, now := s.ClearedMark.Sub(s.ClearedFundingIndex), m.Mark.Nanoticks.Sub(s.FundingIndex)
	return m.ValueFloor(p.Quantums, then.Sub(now))
}

// CanClose reports whether the chain can close positions in a market now. A future that has just expired
// has no book, but its close-outs still deleverage.
func (b Backing) CanClose(m *state.Market) bool {
	return b.Markets.CanTrade(m) || m.IsExpiring() && m.RiskTerms.ClosesOut()
}
