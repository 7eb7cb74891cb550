package promises_test

import (
	"fmt"

	"github.com/cosmos/gogoproto/proto"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	insurance "github.com/clobchain/clobchain/x/insurance/types"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

// audit follows one block. It starts from the state before it and moves the money that each event reports,
// so that it knows each backing's equity at the moment when something was done with it.
type audit struct {
	*world
	block  *block
	census *census
	broken []string
	// now is the state as far as the events have been followed.
	now, after *books

	// blurred has the backings whose equity is not known for the rest of the block. Events do not say how much of
	// an isolated trade goes through the balance.
	blurred map[backing]bool
	// lastAct is the last thing that happened to a backing, if that was its own trade.
	lastAct map[backing]act
	// closings are the liquidations whose trades have been seen, and whose EventLiquidation has not.
	closings   map[closingKey]*closing
	liquidated map[backing]bool
	// settled has the subaccounts that had a position settled.
	settled map[exchange.SubaccountId]bool
	// traded has those with a fill or a deleveraging, and fired those with a trigger that goes first.
	traded, fired map[exchange.SubaccountId]bool
	filled        map[clob.OrderId]bool
	removals      map[clob.OrderId]clob.RemovalReason
	// underwritten is each fund's deposits less its redemptions.
	underwritten [marketSlots]float64
	// moved is true if a price changed or funding was paid.
	moved bool
	// largeWork is true if the chain liquidated something that is not dust, or cancelled its orders.
	largeWork bool
}

// auditBlock returns the promises that a block broke.
func auditBlock(w *world, b *block, results []tu.TxResult, events []proto.Message, after *books, all *census) []string {
	a := &audit{
		world: w, block: b, census: all, now: w.books.clone(), after: after,
		blurred: map[backing]bool{}, lastAct: map[backing]act{}, closings: map[closingKey]*closing{}, liquidated: map[backing]bool{},
		settled: map[exchange.SubaccountId]bool{}, traded: map[exchange.SubaccountId]bool{}, fired: map[exchange.SubaccountId]bool{},
		filled: map[clob.OrderId]bool{}, removals: map[clob.OrderId]clob.RemovalReason{},
	}
	all.count("blocks")
	for _, event := range events {
		a.follow(event)
	}
	a.checkMoney()
	a.checkLastActs()
	a.checkStillBlock()
	a.checkClaims()
	a.checkWorkLeft()
	a.checkLiquidatable()
	a.checkProbes(results)
	return a.broken
}

func (a *audit) expect(c check, holds bool, format string, args ...any) {
	a.census.count(string(c))
	if !holds {
		a.broken = append(a.broken, fmt.Sprintf("BROKEN %s: %s", c, fmt.Sprintf(format, args...)))
	}
}

func (a *audit) follow(event proto.Message) {
	switch e := event.(type) {
	case *oracle.EventPriceUpdate:
		a.followPrices()
	case *exchange.EventFundingRate:
		a.followFunding(e)
	case *exchange.EventSubaccountWithdraw:
		a.followOutflow(e.Subaccount, usdOf(e.Amount))
	case *exchange.EventSubaccountBalanceTransfer:
		a.followTransfer(e.Source, e.Destination, usdOf(e.Amount))
	case *exchange.EventExternalTransfer:
		a.followTransfer(e.Source, e.Destination, usdOf(e.Amount))
	case *exchange.EventPositionMarginChange:
		a.followMargin(e)
	case *exchange.EventPositionUpdate:
		a.now.account(e.Subaccount).positions[e.MarketId].isolated = e.Isolated
	case *clob.EventLongTermOrderPlaced:
		a.followPlacement(&e.Order)
	case *clob.EventOrderRemoved:
		a.followRemoval(e)
	case *clob.EventFill:
		a.followFill(e)
	case *exchange.EventDeleveraging:
		a.followDeleveraging(e)
	case *exchange.EventLiquidation:
		a.followLiquidation(e)
	case *exchange.EventLiquidationSkipped:
		a.followSkip(e)
	case *clob.EventOrderTriggered:
		a.fired[e.OrderId.Subaccount] = true
	case *exchange.EventDebtCovered:
		a.followDebtCovered(e)
	case *exchange.EventPositionSettled:
		a.followSettlement(e)
	case *exchange.EventClaimCreated:
		a.followClaim(e.Claim)
	case *exchange.EventClaimPaid:
		a.followClaimPaid(e)
	case *exchange.EventMarketStatusUpdate:
		a.followStatus(e)
	case *insurance.EventFundDeposit:
		m := a.now.byTicker(e.Ticker)
		m.fund += usdOf(e.Amount)
		a.underwritten[m.Market.Id] += usdOf(e.Amount)
	case *insurance.EventRedemptionPaid:
		a.followRedemption(e)
	case *exchange.EventItemFailed:
		a.broken = append(a.broken, fmt.Sprintf("BROKEN: the step %q failed for %s", e.Step, e.Item))
	}
}

func (a *audit) followPrices() {
	was := a.now.markets
	a.feed.setMarks(a.now)
	for _, id := range derivatives {
		a.moved = a.moved || !near(was[id].mark, a.now.markets[id].mark)
	}
}

func (a *audit) followFunding(e *exchange.EventFundingRate) {
	m := &a.now.markets[e.MarketId]
	rise := m.nanoPrice(e.FundingIndex.Sub(m.State.FundingIndex))
	for _, account := range a.now.accounts {
		p := &account.positions[e.MarketId]
		p.stake -= m.size(p.quantums) * rise
	}
	m.State.FundingIndex, a.moved = e.FundingIndex, true
	a.census.count("funding payments")
}

// blurAll notes that money has moved between a position, the balance and claims, by an amount that no event gives.
func (a *audit) blurAll(id exchange.SubaccountId, market uint32) {
	for _, k := range []backing{{id: id}, {id, market}} {
		a.blurred[k] = true
		delete(a.lastAct, k)
	}
}
