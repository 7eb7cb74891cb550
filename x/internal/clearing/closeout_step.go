package clearing

import (
	"cmp"
	"slices"

	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/backing"
)

const (
	stepCloseOut = "close-out"
	// minCloseOutSteps is what the least close-out costs: its own position and one on the other side.
	minCloseOutSteps = 2
)

// CloseOut is the block step that closes the backings below their close-out level, before anyone else trades.
func (h *House) CloseOut() {
	h.Sync()
	h.payWaitingFunding()
	h.runCloseOuts(closeOutIn)
	h.CountDebts()
}

func closeOutIn(t *backing.Trouble) uint32 { return t.CloseOutIn }

// runCloseOuts gives each market an even share of the budget. It goes round again for what a market left of
// its share, and for the debts that deleveraging has made.
func (h *House) runCloseOuts(marketOf func(*backing.Trouble) uint32) {
	for acted := true; acted && h.closeOutSteps > 0; {
		acted = false
		h.watch.Sync(h.ledger)
		lanes := lanesOf(h.watch.Troubles(), marketOf)
		for i, q := range lanes {
			share := min(max(h.closeOutSteps/(len(lanes)-i), minCloseOutSteps), h.closeOutSteps)
			acted = h.closeOutLane(q, share) || acted
		}
	}
}

// closeOutLane takes the troubles with the most at stake, a batch at a time. Within a batch debts go first, and
// among those the backings with one position. A batch is so small that the ones ahead of the largest leave it half the share.
func (h *House) closeOutLane(q *lane, share int) (acted bool) {
	size := max(share/(2*minCloseOutSteps), 1)
	for share > 0 && q.Len() > 0 {
		batch := make([]*backing.Trouble, min(size, q.Len()))
		for i := range batch {
			batch[i] = q.next()
		}
		slices.SortStableFunc(batch, func(x, y *backing.Trouble) int { return cmp.Compare(urgency(y), urgency(x)) })
		for _, t := range batch {
			if share <= 0 {
				break
			}
			steps, did := h.tryCloseOut(t.ID, share)
			share, h.closeOutSteps, acted = share-steps, h.closeOutSteps-steps, acted || did
		}
	}
	return acted
}

func urgency(t *backing.Trouble) int {
	switch {
	case t.Debts == nil:
		return 0
	case t.Lone:
		return 2
	}
	return 1
}

// tryCloseOut returns the steps that it took, and whether it changed anything.
func (h *House) tryCloseOut(id backing.ID, maxSteps int) (steps int, acted bool) {
	t := h.watch.TroubleOf(id)
	if t == nil || t.CloseOutIn == 0 { // an earlier one has traded with it
		return 0, false
	}
	j := h.newJob(id, maxSteps-1)
	j.closeOut, j.steps = true, 1
	done := h.ledger.Item(stepCloseOut, id.Subaccount.Name, func() { j.runCloseOut(h.ledger.KnownMarket(t.CloseOutIn)) })
	h.watch.Sync(h.ledger)
	if done && j.acted {
		h.blockRequests().answer(h.ledger, id, types.SKIP_REASON_UNSPECIFIED)
	}
	// One that was cured by cancelling orders has got further too.
	return j.steps, done && (j.acted || j.steps > 1)
}
