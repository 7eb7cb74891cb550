package promises_test

import (
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

var (
	closedOutAtOnce = newCheck(7, "a block with room leaves no backing below its close-out level")
	largeDebtFirst  = newCheck(8, "a large debt does not wait for a block that closes out only dust")
	marketTradesOn  = newCheck(8, "a market with a close-out level is never paused")
)

// A backing is dust with less maintenance margin than dustMargin, and large with more than largeMargin.
const (
	dustMargin  = 1
	largeMargin = 100
)

func (a *audit) followStatus(e *exchange.EventMarketStatusUpdate) {
	a.census.count("markets that became " + e.Status.String())
	a.now.markets[e.MarketId].Market.Status = e.Status
}

// checkWorkLeft looks at the unhealthy backings that a block has left.
func (a *audit) checkWorkLeft() {
	for _, id := range derivatives {
		if m := &a.after.markets[id]; m.terms().ClosesOut() {
			open := m.active() || m.Market.Status == exchange.MARKET_STATUS_EXPIRED
			a.expect(marketTradesOn, open, "market %d is %s", id, m.Market.Status)
		}
	}
	unhealthyFor := map[backing]int{}
	for _, k := range a.after.backings() {
		s := a.after.standing(k)
		if !s.unhealthy() {
			continue
		}
		if a.after.all(s, (*market).matching) {
			unhealthyFor[k] = a.unhealthyFor[k] + 1
		}
		if !a.after.all(s, func(m *market) bool { return m.tradable() && m.terms().ClosesOut() }) {
			continue
		}
		if !a.setting.tightBudgets {
			level := a.after.margin(k, (*market).closeOutRatio)
			a.expect(closedOutAtOnce, s.equity >= level-slack, "%s has %f, and its level is %f", k, s.equity, level)
		} else if s.debt() > largeMargin && len(s.markets) == 1 {
			a.expect(largeDebtFirst, a.largeWork, "%s owes %f", k, s.debt())
		}
	}
	a.unhealthyFor = unhealthyFor
}
