package clearing

import (
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/backing"
	"github.com/clobchain/clobchain/x/internal/state"
)

// cover makes good to a market a debt that its trader cannot pay. The fund pays what it has. What it lacks is
// cut from the claims of a market that settles or has cash of its own, and is otherwise the pool's shortage.
// In a market with no close-out level it starts the settlement.
func cover(l *state.Ledger, m *state.Market, debt units.Amount) (fundPaid, lacking units.Amount) {
	if !debt.IsPositive() {
		return fundPaid, lacking
	}
	fundPaid = l.DrawOnFund(m, debt)
	lacking = debt.Sub(fundPaid)
	if lacking.IsZero() {
		return fundPaid, lacking
	}
	if !m.RiskTerms.ClosesOut() {
		startSettlement(l, m, m.Mark.Nanoticks, true)
	}
	if m.IsolatedOnly || isGatheringClaims(m) {
		s := l.EditMarket(m)
		s.Deficit = s.Deficit.Add(lacking)
	} else {
		l.DrawOnPool(m, lacking)
	}
	return fundPaid, lacking
}

// release hands a backing the payout of a size that the chain has closed. An isolated position that stays
// open keeps it in its margin. It returns what is left as a debt with no position behind it, which the caller must cover.
func (h *House) release(b backing.Backing, m *state.Market, payout units.Amount) (debt units.Amount) {
	l, a := h.ledger, b.Account
	switch {
	case b.IsCross():
		payOut(l, m, a, payout)
		return h.bareDebt(b, m)
	case a.Position(m.Id).Quantums != 0:
		p := l.EditPosition(a, m)
		p.Margin = p.Margin.Add(payout)
		return debt
	}
	payOut(l, m, a, payout.AtLeastZero())
	return payout.Neg().AtLeastZero()
}

// bareDebt moves the debt of a cross backing that has no position left from its balance to a market, and returns it.
func (h *House) bareDebt(b backing.Backing, m *state.Market) (debt units.Amount) {
	if b.Count() > 0 || !b.Health().Equity.IsNegative() {
		return debt
	}
	h.book.CancelToFreeFunds(b.Account, b.Denom)
	debt = b.Health().Debt()
	payCash(h.ledger, m, b.Account, debt)
	return debt
}

// coverAndReport is cover for a debt that no EventLiquidation reports.
func coverAndReport(l *state.Ledger, a *state.Account, m *state.Market, debt units.Amount) {
	if debt.IsPositive() {
		event := &types.EventDebtCovered{Subaccount: a.Id, MarketId: m.Id}
		event.FundPaid, event.Deficit = cover(l, m, debt)
		l.Announce(event)
	}
}

// collect takes the loss of a closed size from its trader, as far as the trader can pay it, and returns how
// much that is: from the available balance, and then from what cancelling orders frees. A cross backing pays
// with all of its equity. An isolated position reaches only what is withdrawable, and only if its terms say so.
func (h *House) collect(b backing.Backing, m *state.Market, loss units.Amount) units.Amount {
	l, a := h.ledger, b.Account
	if !loss.IsPositive() || !b.IsCross() && !m.RiskTerms.IsolatedDebtReachesBalance {
		return units.Amount{}
	}
	collectable := func() units.Amount {
		if b.IsCross() {
			return b.Health().Equity.AtLeastZero()
		}
		room := backing.RoomOf(l, a, b.Denom, backing.Marks)
		return room.Collectable(a.Available(b.Denom))
	}
	if units.Min(collectable(), a.Available(b.Denom)).LT(loss) {
		h.book.CancelToFreeFunds(a, b.Denom)
	}
	paid := units.Min(loss, collectable())
	payCash(l, m, a, paid.Neg())
	return paid
}

// spreadDebt leaves each position of a bankrupt cross backing with its share of the debt as its own, so that
// the market that closes first does not take all that the trader has. It leaves any other backing alone.
func (h *House) spreadDebt(b backing.Backing) {
	if !b.IsCross() || !b.Health().Equity.IsNegative() {
		return
	}
	h.book.CancelToFreeFunds(b.Account, b.Denom)
	for _, share := range b.ShareDebt(b.Health().Debt()) {
		m := h.ledger.KnownMarket(share.MarketID)
		shiftMargin(h.ledger, b.Account, m, share.Debt.Add(backing.Worth(m, b.Account.Position(m.Id))).Neg())
	}
}
