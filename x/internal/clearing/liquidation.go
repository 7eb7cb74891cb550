package clearing

import (
	"cmp"
	"slices"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/backing"
	"github.com/clobchain/clobchain/x/internal/state"
)

// minOrdersMet is how many resting orders a close-out may meet, however little of the budget is left.
const minOrdersMet = 100

// job is the chain's work on one backing: a liquidation or a close-out.
type job struct {
	*House
	backing  backing.Backing
	closeOut bool
	// requests are the block's for this backing, in order. The first one's sender is the liquidator.
	requests []*types.MsgLiquidatePosition
	// steps counts the orders and positions that it has touched.
	steps int
	// maxOrders is how many resting orders it may meet for each position, and maxCounterparties how many
	// positions it may still deleverage. The two are apart, so that dust on the book cannot hold off the queue.
	maxOrders, maxCounterparties int
	// acted is true once it has closed something, paused a market or cured the backing.
	acted bool
}

func (h *House) newJob(id backing.ID, maxSteps int) *job {
	b := backing.Backing{ID: id, Account: h.ledger.Account(id.Subaccount), Markets: h.ledger}
	return &job{House: h, backing: b, requests: h.blockRequests().of[id], maxOrders: max(maxSteps, minOrdersMet), maxCounterparties: maxSteps}
}

// markets returns where the backing has a position that passes a test, the largest maintenance margin first.
func (j *job) markets(keep func(*state.Market) bool) (markets []*state.Market) {
	for m := range j.backing.Positions() {
		if keep(m) {
			markets = append(markets, m)
		}
	}
	need := func(m *state.Market) units.Amount { return backing.Maintenance(m, j.backing.Account.Position(m.Id)) }
	slices.SortFunc(markets, func(x, y *state.Market) int { return cmp.Or(need(y).Cmp(need(x)), cmp.Compare(x.Id, y.Id)) })
	return markets
}

// cancel counts the orders that a cancellation ends.
func (j *job) cancel(cancel func()) {
	a := j.backing.Account
	before := a.StatefulOrderCount + a.ShortTermOrderCount
	cancel()
	j.steps += int(before - a.StatefulOrderCount - a.ShortTermOrderCount)
}

// prepare is the first step of both kinds of job, in a market that is about to be closed. It reports whether
// the backing is still unhealthy.
func (j *job) prepare(m *state.Market) bool {
	a := j.backing.Account
	j.cancel(func() {
		j.book.CancelBeforeLiquidation(a, m)
		if j.backing.SpotHolds().IsPositive() {
			j.book.CancelSpotOrders(a, j.backing.Denom)
		}
	})
	if a.Position(m.Id).FundingIndex != m.State.FundingIndex { // a try that finds no bid should write nothing
		j.ledger.EditPosition(a, m)
	}
	return !j.backing.Health().IsHealthy()
}

// mayLiquidateIn leaves a debt in a market with a close-out level to the close-outs. A market whose debts
// exceed its fund serves nobody else first.
func (j *job) mayLiquidateIn(m *state.Market) bool {
	if j.backing.Health().Equity.IsNegative() {
		return j.ledger.CanTrade(m) && !m.RiskTerms.ClosesOut()
	}
	return j.ledger.CanTrade(m) && (j.closeOut || !m.CloseOutsOnly)
}

// liquidate closes against the book the least that brings a prepared backing to its target, and moves to the
// next position where the book will not take one.
func (j *job) liquidate() {
	b := j.backing
	j.cancel(func() { j.spreadDebt(b) })
	for _, m := range j.markets(j.mayLiquidateIn) {
		if !b.Health().Equity.LT(b.Target()) {
			break
		}
		if j.mayLiquidateIn(m) {
			j.prepare(m)
			j.liquidateIn(m)
		}
	}
	j.pauseWhereUnpayable()
}

func (j *job) liquidateIn(m *state.Market) {
	c := newClosing(j.backing, m)
	j.take(c, c.limit(), c.toTarget, c.addWithFee)
	if c.closed == 0 {
		return
	}
	event, fee := c.event(), c.fee()
	j.payFee(m, fee, event)
	var debt units.Amount
	if payout := c.payout.Sub(fee); payout.IsNegative() && !j.keepsLoss(c) {
		j.cancel(func() { event.TraderPaid = j.collect(c.backing, m, payout.Neg()) })
		debt = payout.Neg().Sub(event.TraderPaid).Add(j.release(c.backing, m, units.Amount{}))
	} else {
		debt = j.release(c.backing, m, payout)
		event.TraderPaid = c.payout.Neg().Sub(debt).AtLeastZero()
	}
	j.finish(c, event, debt)
}

// keepsLoss reports whether a negative payout stays with the backing. Otherwise the trader and the fund cover it now.
func (j *job) keepsLoss(c *closing) bool {
	terms := c.market.RiskTerms
	if terms.ClosesOut() {
		return true
	}
	return !c.backing.IsCross() && !terms.CloseIsolatedWhole && c.position.Quantums != 0 && !c.equity().IsNegative()
}

// take has the book close what it will of a position, at a limit or better.
func (j *job) take(c *closing, limit units.Subticks, want func(units.Subticks) units.Quantums, filled func(units.Quantums, units.Amount, units.Amount)) {
	j.steps += j.book.Take(ForcedOrder{
		Market: c.market, Taker: Party{Account: c.backing.Account, Side: c.side, Limit: limit, Forced: true},
		// The market is about to be settled, and a winner who closed against the debt at the mark would escape the cut.
		OnlyOpening: c.market.CloseOutsOnly && !c.market.RiskTerms.ClosesOut(),
		MaxOrders:   j.maxOrders, Want: want, Filled: filled, Offers: bestOffers(j.requests, c.market.Id, c.side.Opposite()),
	})
}

// payFee gives half of the fee, rounded down, to the liquidator, and the rest to the fund.
func (j *job) payFee(m *state.Market, fee units.Amount, event *types.EventLiquidation) {
	if len(j.requests) > 0 {
		event.LiquidatorReward = fee.DivFloor(units.New(2))
		payOut(j.ledger, m, j.ledger.Account(j.requests[0].Beneficiary()), event.LiquidatorReward)
	}
	event.FundReward = fee.Sub(event.LiquidatorReward)
	payOut(j.ledger, m, nil, event.FundReward)
}

// finish covers the debt that closing a size has left, and reports it all.
func (j *job) finish(c *closing, event *types.EventLiquidation, debt units.Amount) {
	event.FundPaid, event.Deficit = cover(j.ledger, c.market, debt)
	event.CloseOut = j.closeOut
	if len(j.requests) > 0 {
		event.Liquidator = j.requests[0].Sender
	}
	j.steps += j.book.FitToPosition(c.backing.Account, c.market, c.side)
	j.ledger.Announce(event)
	j.acted = true
}

// pauseWhereUnpayable ends a market with no close-out level in which the book has left a debt that neither
// the trader nor the fund could pay.
func (j *job) pauseWhereUnpayable() {
	l, b := j.ledger, j.backing
	for _, share := range b.Debts() {
		if m := l.KnownMarket(share.MarketID); endsMarket(l, m, share.Debt) {
			startSettlement(l, m, m.Mark.Nanoticks, true)
			j.acted = true
		}
	}
}

func endsMarket(l *state.Ledger, m *state.Market, debt units.Amount) bool {
	return !m.RiskTerms.ClosesOut() && l.CanTrade(m) && debt.GT(l.Fund(m))
}
