package clearing

import (
	"math"

	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/backing"
)

const (
	stepLiquidation = "liquidation"
	// minLiquidationSteps is how many orders a block's liquidations may touch, however few places it has.
	minLiquidationSteps = 1000
)

// liquidationBudget is what a block has left for ordinary liquidations. A try costs the orders that it
// touches, and at least 1, and it takes a place only if it acts.
type liquidationBudget struct{ places, steps int }

// Liquidate is the block step that liquidates what was asked for in this block, and what has been unhealthy
// for the chain's delay. The markets take turns, and in each the most money at stake goes first.
func (h *House) Liquidate() {
	h.Sync()
	l, requests, list := h.ledger, h.blockRequests(), h.readWatchlist()
	h.addSuspects(list)

	var due []*backing.Trouble
	for id, s := range list.suspects {
		isDue := l.Height >= s.Height+int64(l.Params.LiquidationDelayBlocks)
		if t := h.watch.TroubleOf(id); t != nil && isDue && requests.of[id] == nil {
			due = append(due, t)
		}
	}
	for _, id := range requests.pending() {
		switch t := h.watch.TroubleOf(id); {
		case t == nil:
			requests.answer(l, id, types.SKIP_REASON_HEALTHY)
		case t.LiquidateIn == 0 && t.CloseOutIn != 0:
			requests.answer(l, id, types.SKIP_REASON_BLOCK_FULL)
		case t.LiquidateIn == 0:
			requests.answer(l, id, types.SKIP_REASON_MARKET_HALTED)
		default:
			due = append(due, t)
		}
	}

	places := int(l.Params.LiquidationsPerBlock)
	budget := liquidationBudget{places: places, steps: max(2*places, minLiquidationSteps)}
	for t := range inTurns(due, liquidateIn) {
		reason := types.SKIP_REASON_BLOCK_FULL
		if budget.places > 0 && budget.steps > 0 {
			reason = h.tryLiquidation(t, list, &budget)
		}
		requests.answer(l, t.ID, reason)
	}
	h.writeWatchlist(list)
}

func liquidateIn(t *backing.Trouble) uint32 { return t.LiquidateIn }

// tryLiquidation returns why it did nothing, or SKIP_REASON_UNSPECIFIED if it acted.
func (h *House) tryLiquidation(t *backing.Trouble, list *watchlist, budget *liquidationBudget) (reason types.SkipReason) {
	l := h.ledger
	suspect, listed := list.suspects[t.ID]
	// It waits for its trigger only once, so only if the list can remember that.
	mayWait := !suspect.Waited && (listed || !list.full)
	if suspect.Tried && h.blockRequests().of[t.ID] == nil && !h.isWorthTrying(t) {
		return types.SKIP_REASON_NO_LIQUIDITY
	}
	j := h.newJob(t.ID, math.MaxInt)
	reason = types.SKIP_REASON_NO_LIQUIDITY
	done := l.Item(stepLiquidation, t.Subaccount.Name, func() { reason = j.tryLiquidation(mayWait) })
	budget.steps -= max(j.steps, 1)
	switch {
	case !done:
		return types.SKIP_REASON_NO_LIQUIDITY
	case reason == types.SKIP_REASON_TRIGGER_FIRST:
		list.continueNextBlock(l, t.ID, func(s *types.Suspect) { s.Waited = true })
	case reason == types.SKIP_REASON_UNSPECIFIED:
		budget.places--
		list.continueNextBlock(l, t.ID, func(s *types.Suspect) { s.Tried = true })
	case reason == types.SKIP_REASON_NO_LIQUIDITY:
		list.edit(t.ID, func(s *types.Suspect) { s.Tried = true })
	}
	return reason
}

func (j *job) tryLiquidation(mayWait bool) types.SkipReason {
	if j.backing.Health().IsHealthy() { // an earlier liquidation has filled an order of its own
		return types.SKIP_REASON_HEALTHY
	}
	markets := j.markets(j.ledger.CanTrade)
	if len(markets) == 0 {
		return types.SKIP_REASON_MARKET_HALTED
	}
	for _, m := range markets {
		if mayWait && m.RiskTerms.ClosesOut() && j.book.HasFiredTrigger(j.backing.Account, m) {
			return types.SKIP_REASON_TRIGGER_FIRST
		}
	}
	if !j.prepare(markets[0]) {
		return types.SKIP_REASON_HEALTHY
	}
	if len(j.markets(j.mayLiquidateIn)) == 0 {
		return types.SKIP_REASON_MARKET_HALTED
	}
	j.liquidate()
	if !j.acted {
		return types.SKIP_REASON_NO_LIQUIDITY
	}
	return types.SKIP_REASON_UNSPECIFIED
}

// isWorthTrying tells, with no read of the subaccount, whether a backing that has been tried could get further now.
func (h *House) isWorthTrying(t *backing.Trouble) (worth bool) {
	l, b := h.ledger, t.Backing
	b.Markets = l
	if loaded := l.Loaded(t.Subaccount); loaded != nil {
		b.Account = loaded
	}
	l.Item(stepLiquidation, t.Subaccount.Name, func() {
		worth = b.SpotHolds().IsPositive()
		for m, p := range b.Positions() {
			best := h.book.BestPrice(m, p.ClosingSide().Opposite())
			bookTakes := best != 0 && l.CanTrade(m) && p.ClosingSide().Reaches(newClosing(b, m).limit(), best)
			worth = worth || bookTakes || endsMarket(l, m, t.DebtIn(m.Id))
		}
	})
	return worth
}
