package ledger

import (
	"cosmossdk.io/collections"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/arith"
)

const (
	stepSettlement = "settlement"
	// settlementRestSeconds is how long a market with an item that failed leaves the budget to the others.
	settlementRestSeconds = 60
)

// startSettlement closes the market, and fixes the price at which Settle will close its positions.
func (l *Ledger) startSettlement(m *Market, price units.Amount, forced bool) {
	if m.IsSettling() {
		return
	}
	state := l.editMarket(m)
	state.Settlement = types.Settlement{Phase: types.SETTLEMENT_PHASE_CANCELLING, Price: price, Forced: forced}
	state.DueTime, m.Mark = 0, types.Mark{Nanoticks: price}
	if forced {
		l.setStatus(m, types.MARKET_STATUS_PAUSED)
	} else {
		l.setStatus(m, types.MARKET_STATUS_EXPIRED)
	}
}

// Settle is the block step that carries settlements on, as far as the block's budget goes.
func (l *Ledger) Settle() {
	l.Flush()
	budget := int(l.Params.SettlementStepsPerBlock)
	for _, id := range firstKeys(l.ctx, l.env.Store.Busy, nil, budget) {
		budget = l.settleMarket(l.KnownMarket(id), budget)
	}
}

// settleMarket returns what is left of the budget.
func (l *Ledger) settleMarket(m *Market, budget int) int {
	for budget > 0 && m.IsSettling() && m.IsBusy() {
		failures := l.failures
		budget -= l.settlePhase(m, budget)
		l.Flush() // the next phase reads the indexes that this one changed
		// Every position and claim has a part in the sums, so one that is left holds its phase open. An order has none.
		over := budget > 0 && (l.failures == failures || m.State.Settlement.Phase == types.SETTLEMENT_PHASE_CANCELLING)
		if over && l.Item(stepSettlement, m.name, func() { l.nextPhase(m) }) {
			continue
		}
		if l.failures != failures {
			l.Item(stepSettlement, m.name, func() { l.editMarket(m).DueTime = l.Now + settlementRestSeconds })
		}
		break
	}
	return budget
}

// settlePhase tries at most limit items of the present phase and returns how many. Fewer means all.
func (l *Ledger) settlePhase(m *Market, limit int) int {
	switch m.State.Settlement.Phase {
	case types.SETTLEMENT_PHASE_CANCELLING:
		return l.book.CloseMarket(m, limit)
	case types.SETTLEMENT_PHASE_CLOSING:
		holders := firstKeys(l.ctx, l.env.Store.Holders, collections.NewPrefixedPairRange[uint32, AccountKey](m.Id), limit)
		for _, key := range holders {
			id := IDOf(key.K2())
			l.Item(stepSettlement, id.Name, func() { l.settlePosition(l.Account(id), m) })
		}
		return len(holders)
	}
	claims := l.firstClaims(m, limit)
	for _, claim := range claims {
		pay := func() {
			paid := settledAmount(claim, &m.State.Settlement)
			l.payClaim(m, claim, paid, claim.Amount.Sub(paid))
		}
		if !l.Item(stepSettlement, claim.Subaccount.Name, pay) {
			l.Item(stepSettlement, m.name, func() { l.requeue(m, claim) })
		}
	}
	return len(claims)
}

// requeue moves a claim behind the others. In a settlement its place does not change its share.
func (l *Ledger) requeue(m *Market, claim types.Claim) {
	state, was := l.editMarket(m), claim.Id
	claim.Id = state.NextClaimId
	state.NextClaimId++
	l.Defer(func() {
		must.Do(l.env.Store.Claims.Remove(l.ctx, collections.Join(m.Id, was)))
		must.Do(l.env.Store.Claims.Set(l.ctx, collections.Join(m.Id, claim.Id), claim))
	})
}

// settlePosition turns a position into a claim, or collects what its trader owes.
func (l *Ledger) settlePosition(a *Account, m *Market) {
	p, state := l.editPosition(a, m), l.editMarket(m)
	if !p.IsIsolated(&m.Market) && m.value(p).Profit.IsNegative() {
		l.shareDeficit(a, m.QuoteDenom) // or the market that settles first would take all that the trader has
	}
	s, quantums, margin := &state.Settlement, p.Quantums, p.Margin
	value := m.ValueFloor(quantums, s.Price)
	payout := arith.Close(p, p.AbsQuantums(), value.Abs())
	s.ClosedQuantums, s.ClosedValue = s.ClosedQuantums.Add(units.New(quantums)), s.ClosedValue.Add(value)
	state.OpenInterestQuantums = state.OpenInterestQuantums.Sub(units.New(max(quantums, 0)))

	settled := &types.EventPositionSettled{Subaccount: a.Id, MarketId: m.Id, Quantums: quantums, SettlementPrice: s.Price, Payout: payout}
	if payout.IsNegative() {
		settled.TraderPaid = l.collect(a, m, payout.Neg())
		state.Deficit = state.Deficit.Sub(payout).Sub(settled.TraderPaid)
	}
	l.Emit(settled)

	claim := types.Claim{Amount: payout.AtLeastZero(), Margin: units.Min(margin, payout).AtLeastZero()}
	if !s.Forced {
		claim.Fee = m.TakerFeePpm.OfCeil(value.Abs())
	}
	if claim.Amount.IsPositive() || claim.Fee.IsPositive() {
		s.Margin = s.Margin.Add(claim.Margin)
		l.addClaim(m, a, claim)
	}
}

func (l *Ledger) nextPhase(m *Market) {
	state := l.editMarket(m)
	s := &state.Settlement
	switch s.Phase++; s.Phase {
	case types.SETTLEMENT_PHASE_PAYING:
		// A shortage is paid by the fund, then by profits, then by margins.
		state.Deficit = state.Deficit.Sub(l.drawOnFund(m, state.Claims.Sub(state.Cash).AtLeastZero()))
		s.Profit, s.MarginPaid = state.Claims.Sub(s.Margin), units.Min(s.Margin, state.Cash)
		s.ProfitPaid = units.Min(s.Profit, state.Cash.Sub(s.MarginPaid))
	case types.SETTLEMENT_PHASE_DONE:
		l.payCash(m, nil, state.Cash) // what rounding has left
		l.Announce(&types.EventMarketSettled{MarketId: m.Id, Settlement: *s})
		state.Deficit, state.FundingRemainder, s.ClosedValue = units.Amount{}, units.Amount{}, units.Amount{}
		if s.Forced {
			l.setStatus(m, types.MARKET_STATUS_DEMOLISHED)
		}
	}
}

// settledAmount returns a claim's pro rata share, rounded down.
func settledAmount(claim types.Claim, s *types.Settlement) (paid units.Amount) {
	if s.Margin.IsPositive() {
		paid = claim.Margin.ShareFloor(s.MarginPaid, s.Margin)
	}
	if s.Profit.IsPositive() {
		paid = paid.Add(claim.Amount.Sub(claim.Margin).ShareFloor(s.ProfitPaid, s.Profit))
	}
	return paid
}
