package clearing

import (
	"cosmossdk.io/collections"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/backing"
	"github.com/clobchain/clobchain/x/internal/state"
)

const (
	stepSettlement = "settlement"
	// settlementRestSeconds is how long a market with an item that failed leaves the budget to the others.
	settlementRestSeconds = 60
)

// startSettlement closes the market, and fixes the price at which Settle will close its positions.
func startSettlement(l *state.Ledger, m *state.Market, price units.Amount, forced bool) {
	if m.IsSettling() {
		return
	}
	s := l.EditMarket(m)
	s.Settlement = types.Settlement{Phase: types.SETTLEMENT_PHASE_CANCELLING, Price: price, Forced: forced}
	s.Settlement.PaysAtOnce = !forced && !m.IsolatedOnly && m.RiskTerms.ClosesOut()
	s.DueTime, m.Mark = 0, types.Mark{Nanoticks: price}
	if forced {
		l.SetStatus(m, types.MARKET_STATUS_PAUSED)
	} else {
		l.SetStatus(m, types.MARKET_STATUS_EXPIRED)
	}
}

// isGatheringClaims reports whether the market is being settled through claims, whose cut is not fixed yet.
func isGatheringClaims(m *state.Market) bool {
	s := &m.State.Settlement
	return m.IsSettling() && s.Phase < types.SETTLEMENT_PHASE_PAYING && !s.PaysAtOnce
}

// Settle is the block step that carries settlements on, as far as the block's budget goes.
func (h *House) Settle() {
	l := h.ledger
	l.Flush()
	budget := int(l.Params.SettlementStepsPerBlock)
	for _, id := range state.FirstKeys(l.Ctx(), l.Store().Busy, nil, budget) {
		budget = h.settleMarket(l.KnownMarket(id), budget)
	}
}

// settleMarket returns what is left of the budget.
func (h *House) settleMarket(m *state.Market, budget int) int {
	l := h.ledger
	for budget > 0 && m.IsSettling() && m.IsBusy() {
		failures := l.Failures()
		budget -= h.settlePhase(m, budget)
		closedOut := budget > 0 && h.closeOutAtExpiry(m)
		l.Flush() // the next phase reads the indexes that this one changed
		// Every position and claim has a part in the sums, so one that is left holds its phase open. An order has none.
		over := closedOut && (l.Failures() == failures || m.State.Settlement.Phase == types.SETTLEMENT_PHASE_CANCELLING)
		if over && l.Item(stepSettlement, m.Name, func() { nextPhase(l, m) }) {
			continue
		}
		if l.Failures() != failures {
			l.Item(stepSettlement, m.Name, func() { l.EditMarket(m).DueTime = l.Now + settlementRestSeconds })
		}
		break
	}
	return budget
}

// closeOutAtExpiry runs the close-outs of a future that has just expired, at its settlement price, and
// reports whether none is left. Any other market has none.
func (h *House) closeOutAtExpiry(m *state.Market) bool {
	if !m.IsExpiring() || !m.RiskTerms.ClosesOut() {
		return true
	}
	inMarket := func(t *backing.Trouble) uint32 {
		for other := range t.Positions() {
			if other.Id == m.Id {
				return t.CloseOutIn
			}
		}
		return 0
	}
	h.Sync()
	h.runCloseOuts(inMarket)
	return len(lanesOf(h.watch.Troubles(), inMarket)) == 0
}

// settlePhase tries at most limit items of the present phase and returns how many. Fewer means all.
func (h *House) settlePhase(m *state.Market, limit int) int {
	l := h.ledger
	switch m.State.Settlement.Phase {
	case types.SETTLEMENT_PHASE_CANCELLING:
		return h.book.CloseMarket(m, limit)
	case types.SETTLEMENT_PHASE_CLOSING:
		holders := state.FirstKeys(l.Ctx(), l.Store().Holders, collections.NewPrefixedPairRange[uint32, state.AccountKey](m.Id), limit)
		for _, key := range holders {
			id := state.IDOf(key.K2())
			l.Item(stepSettlement, id.Name, func() { h.settlePosition(l.Account(id), m) })
		}
		return len(holders)
	}
	claims := firstClaims(l, m, limit)
	for _, claim := range claims {
		pay := func() {
			paid := settledAmount(claim, &m.State.Settlement)
			payClaim(l, m, claim, paid, claim.Amount.Sub(paid))
			if claim.Subaccount.Owner != "" { // the claim may have backed a negative balance
				h.coverBareDebt(l.Account(claim.Subaccount), m)
			}
		}
		if !l.Item(stepSettlement, claim.Subaccount.Name, pay) {
			l.Item(stepSettlement, m.Name, func() { requeue(l, m, claim) })
		}
	}
	return len(claims)
}

// requeue moves a claim behind the others. In a settlement its place does not change its share.
func requeue(l *state.Ledger, m *state.Market, claim types.Claim) {
	s, was := l.EditMarket(m), claim.Id
	claim.Id = s.NextClaimId
	s.NextClaimId++
	l.Defer(func() {
		must.Do(l.Store().Claims.Remove(l.Ctx(), collections.Join(m.Id, was)))
		must.Do(l.Store().Claims.Set(l.Ctx(), collections.Join(m.Id, claim.Id), claim))
	})
}

func nextPhase(l *state.Ledger, m *state.Market) {
	market := l.EditMarket(m)
	s := &market.Settlement
	s.Phase++
	switch s.Phase {
	case types.SETTLEMENT_PHASE_PAYING:
		// What is missing is paid by the fund, then by profits, then by margins. Winners who were paid from
		// the pool earlier may have taken more than all of those, and that is the pool's shortage.
		fundPaid := l.DrawOnFund(m, market.Claims.Sub(market.Cash))
		lacking := market.Cash.Neg().AtLeastZero()
		l.DrawOnPool(m, lacking)
		market.Deficit = market.Deficit.Sub(fundPaid).Sub(lacking)
		s.Profit, s.MarginPaid = market.Claims.Sub(s.Margin), units.Min(s.Margin, market.Cash)
		s.ProfitPaid = units.Min(s.Profit, market.Cash.Sub(s.MarginPaid))
	case types.SETTLEMENT_PHASE_DONE:
		l.PayFund(m, market.Cash) // what rounding has left
		l.Announce(&types.EventMarketSettled{MarketId: m.Id, Settlement: *s})
		market.Deficit, market.FundingRemainder, s.ClosedValue = units.Amount{}, units.Amount{}, units.Amount{}
		if s.Forced {
			l.SetStatus(m, types.MARKET_STATUS_DEMOLISHED)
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
