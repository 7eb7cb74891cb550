package promises_test

import (
	"slices"

	"github.com/cosmos/cosmos-sdk/types/query"
	"github.com/stretchr/testify/require"

	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

var (
	healthyIsSafe   = newCheck(6, "no backing that is healthy at the last known prices is open to liquidators")
	noneOverlooked  = newCheck(8, "no unhealthy backing is overlooked")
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

func (a *audit) followSkip(e *exchange.EventLiquidationSkipped) {
	if e.Reason == exchange.SKIP_REASON_TRIGGER_FIRST {
		a.fired[e.Subaccount] = true
	}
	k := a.now.backingOf(e.Subaccount, e.MarketId)
	if s := a.now.standing(k); !a.blurred[k] && len(s.markets) > 0 && s.freed < s.maintenance-slack {
		a.expect(noneOverlooked, e.Reason != exchange.SKIP_REASON_HEALTHY, "%s has %+v", k, s)
	}
}

// checkLiquidatable asks the chain whom it would let be liquidated: while a price is stale, and otherwise now and then.
func (a *audit) checkLiquidatable() {
	stale := slices.ContainsFunc(derivatives, func(id uint32) bool { return a.after.markets[id].Stale })
	if !stale && a.chain.Height()%8 != 0 {
		return
	}
	res, err := a.queries.Liquidatable(a.t.Context(), &exchange.QueryLiquidatableRequest{Pagination: &query.PageRequest{Limit: maxSubaccounts}})
	require.NoError(a.t, err)
	for _, p := range res.Positions {
		k := a.after.backingOf(p.Subaccount, p.MarketId)
		s := a.after.standing(k)
		a.expect(healthyIsSafe, s.equity < s.maintenance+slack, "%s has %+v", k, s)
	}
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
			a.checkWatched(k, s)
		}
		if !a.after.all(s, func(m *market) bool { return m.tradable() && m.terms().ClosesOut() }) {
			continue
		}
		// A debt in a market with no close-out level is closed after the block's close-outs. The backing's other
		// positions then have no equity and no debt, and are closed out in the next block.
		mixed := !a.books.all(a.books.standing(k), func(m *market) bool { return m.terms().ClosesOut() })
		if mixed && a.liquidated[k] && s.debt() <= slack {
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

// checkWatched looks on the chain's watchlist for a backing that has just become unhealthy. That takes an export,
// so it is only for those with several positions, which no one price gives away.
func (a *audit) checkWatched(k backing, s standing) {
	if len(s.markets) < 2 || s.debt() > 0 || a.unhealthyFor[k] > 0 || a.setting.params.HealthChecksPerBlock == 0 {
		return
	}
	suspects := a.chain.App().ExchangeKeeper.ExportGenesis(a.conn.Ctx).Watchlist.Suspects
	watched := slices.ContainsFunc(suspects, func(s exchange.Suspect) bool { return backing{s.Subaccount, s.IsolatedMarketId} == k })
	a.expect(noneOverlooked, watched, "%s has %+v, and is not on the watchlist", k, s)
}
