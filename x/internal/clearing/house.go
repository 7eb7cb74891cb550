package clearing

import (
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/state"
	"github.com/clobchain/clobchain/x/internal/watch"
)

// House runs the block steps on one Ledger.
type House struct {
	ledger *state.Ledger
	book   Book
	watch  *watch.Watch

	// requests are the block's MsgLiquidatePosition, or nil until they are needed.
	requests *requests
	// closeOutSteps is what is left of the budget for close-outs.
	closeOutSteps int
	// newSuspects counts the backings that the chain has put on its watchlist by itself.
	newSuspects int
}

// House returns the block steps over a Ledger. book may be nil for PayClaims and CountDebts.
func (e *Env) House(l *state.Ledger, book Book) *House {
	return &House{ledger: l, book: book, watch: e.watch, closeOutSteps: int(l.Params.Clearing.CloseOutStepsPerBlock)}
}

// Sync tells the watch all that the block has done so far. A House that changes a market must end with it.
func (h *House) Sync() {
	h.ledger.RecallMoved()
	h.watch.Sync(h.ledger)
}

// Review is the block step that comes after the last trade and the last change of terms. It leaves in the
// state what the next block must know: the debts that wait, the unhealthy backings, and the premiums.
func (h *House) Review() {
	h.CountDebts()
	h.reviewWatchlist()
	h.samplePremiums()
	h.Sync()
}

// CountDebts notes each market's waiting debts. Where there are none, its mark becomes its cleared mark.
func (h *House) CountDebts() {
	h.Sync()
	l := h.ledger
	for _, seen := range h.watch.OpenMarkets() {
		was, debt := &seen.State, h.watch.DebtIn(seen.Id)
		mark, index := was.ClearedMark, was.ClearedFundingIndex
		switch {
		case !h.watch.HasPositions(seen.Id):
			mark, index = units.Amount{}, units.Amount{}
		case debt.IsZero():
			mark, index = seen.Mark.Nanoticks, was.FundingIndex
		}
		if debt.IsZero() && was.WaitingDebt.IsZero() && mark == was.ClearedMark && index == was.ClearedFundingIndex {
			continue
		}
		m := l.KnownMarket(seen.Id)
		l.Item(stepCloseOut, m.Name, func() {
			l.SetWaitingDebt(m, debt)
			m.State.ClearedMark, m.State.ClearedFundingIndex = mark, index
		})
	}
	h.watch.Sync(l)
}

// HoldsRedemptions reports whether a market's fund may have to pay a loss that it does not show yet.
func HoldsRedemptions(m *state.Market) bool {
	if m.IsSettling() {
		return m.State.Settlement.Phase != types.SETTLEMENT_PHASE_DONE
	}
	return m.State.WaitingDebt.IsPositive() || m.Mark.Stale && m.State.OpenInterestQuantums.IsPositive()
}
