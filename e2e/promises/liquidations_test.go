package promises_test

import (
	"math"

	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

var (
	fundPaysOnlyDebt = newCheck(2, "a fund and the deleveraged together pay no more than the backing's debt at the marks")
	onlyUnhealthy    = newCheck(6, "only a backing below maintenance margin is liquidated")
	feeWithinTerms   = newCheck(6, "the liquidation fee is at most what the terms say")
	priceWithinTerms = newCheck(6, "a liquidation goes no further from the mark than the terms say")
	sizeWithinTerms  = newCheck(6, "a liquidation stops at the terms' level")
)

type closingKey struct {
	id     exchange.SubaccountId
	market uint32
}

// closing collects the trades of one position's liquidation.
type closing struct {
	start standing
	// known is false if the backing was blurred at the start.
	known bool
	// atMark and value are what the closed size was worth and what it traded for. loss is the trader's cost against the mark.
	atMark, value, loss float64
	// othersPaid is what deleveraging cost the other side.
	othersPaid float64
}

func (a *audit) closingOf(id exchange.SubaccountId, market uint32) *closing {
	key, k := closingKey{id, market}, a.now.backingOf(id, market)
	if a.closings[key] != nil {
		return a.closings[key]
	}
	c := &closing{start: a.now.standing(k), known: !a.blurred[k]}
	a.closings[key] = c
	if !c.known {
		a.census.count("liquidations whose equity the events do not give")
	} else if !a.liquidated[k] { // its next position may be closed on the way to the target
		a.expect(onlyUnhealthy, c.start.freed < c.start.maintenance+slack, "%s has %+v", k, c.start)
	}
	a.liquidated[k] = true
	a.largeWork = a.largeWork || c.start.maintenance >= dustMargin
	return c
}

func (a *audit) followForcedTrade(id exchange.SubaccountId, m *market, bought int64, paid float64) {
	c := a.closingOf(id, m.Market.Id)
	c.atMark += math.Abs(m.size(bought)) * m.mark
	c.value += math.Abs(paid)
	c.loss += paid - m.size(bought)*m.mark
	a.trade(id, m, bought, paid)
}

func (a *audit) followDeleveraging(e *exchange.EventDeleveraging) {
	m := &a.now.markets[e.MarketId]
	bought := signed(e.Side, e.Quantums)
	paid := math.Copysign(usd(e.Value), float64(bought))
	if e.ClosedOut {
		a.census.count("deleveragings")
		a.followForcedTrade(e.Subaccount, m, bought, paid)
		return
	}
	a.closingOf(e.Counterparty, e.MarketId).othersPaid += max(0, paid-m.size(bought)*m.mark)
	a.trade(e.Subaccount, m, bought, paid)
	if !a.now.backingOf(e.Subaccount, e.MarketId).cross() {
		a.blurAll(e.Subaccount, e.MarketId)
	}
}

func (a *audit) followLiquidation(e *exchange.EventLiquidation) {
	m, k, c := &a.now.markets[e.MarketId], a.now.backingOf(e.Subaccount, e.MarketId), a.closingOf(e.Subaccount, e.MarketId)
	delete(a.closings, closingKey{e.Subaccount, e.MarketId})
	fee := usd(e.LiquidatorReward.Add(e.FundReward))
	a.now.account(e.Subaccount).positions[e.MarketId].stake += usd(e.FundPaid.Add(e.Deficit)) - fee
	m.fund += usd(e.FundReward.Sub(e.FundPaid))
	if e.Liquidator != "" {
		a.now.account(exchange.SubaccountId{Owner: e.Liquidator}).balance += usd(e.LiquidatorReward)
	}
	if c.known {
		a.checkLiquidation(e, m, k, c, fee)
	}
	if !k.cross() {
		a.blurAll(k.id, k.market)
	}
}

func (a *audit) checkLiquidation(e *exchange.EventLiquidation, m *market, k backing, c *closing, fee float64) {
	terms, end := m.terms(), a.now.standing(k)
	if paid := usd(e.FundPaid.Add(e.Deficit)) + c.othersPaid; a.setting.closesOut() && paid > 0 {
		a.expect(fundPaysOnlyDebt, paid <= c.start.debt()+slack, "%f was paid for %s, which had %+v", paid, k, c.start)
	}

	// At the bankruptcy price a trader loses the closed size's share of the equity.
	equityShare := c.start.freed * m.maintenanceRatio() * c.atMark / c.start.maintenance
	most := share(terms.LiquidationFeePpm) * c.value
	if terms.ForfeitPayout && k.cross() {
		most = m.maintenanceRatio() * c.atMark
	} else if terms.ForfeitPayout {
		most = max(0, equityShare-c.loss)
	}
	a.expect(feeWithinTerms, fee <= most+slack, "%s paid %f, and not at most %f", k, fee, most)

	most = max(equityShare, m.maintenanceRatio()*c.atMark*share(terms.FundSlippagePpm))
	loss := c.loss
	if !terms.ForfeitPayout && terms.FundSlippagePpm == 0 {
		loss += fee
	}
	if e.DeleveragedQuantums == e.Quantums {
		most = min(most, 3*share(terms.LiquidationFeePpm)*c.atMark)
	}
	if c.start.debt() == 0 {
		a.expect(priceWithinTerms, loss <= most+slack, "%s lost %f against the mark, and not at most %f; it had %+v", k, loss, most, c.start)
	}

	if whole := terms.CloseIsolatedWhole && !k.cross(); !whole && e.DeleveragedQuantums == 0 && c.start.debt() == 0 {
		target, lastStep := a.now.margin(k, (*market).targetRatio), m.step()*m.mark
		a.expect(sizeWithinTerms, end.freed <= target+lastStep, "%s is left with %f, and needs %f", k, end.freed, target)
	}
}

func (a *audit) followDebtCovered(e *exchange.EventDebtCovered) {
	a.census.count("debts with no position")
	covered, k := usd(e.FundPaid.Add(e.Deficit)), a.now.backingOf(e.Subaccount, e.MarketId)
	if debt := a.now.standing(k).debt(); !a.blurred[k] && a.setting.closesOut() {
		a.expect(fundPaysOnlyDebt, covered <= debt+slack, "%f was covered for %s, which owed %f", covered, k, debt)
	}
	a.now.account(e.Subaccount).positions[e.MarketId].stake += covered
	a.now.markets[e.MarketId].fund -= usd(e.FundPaid)
}
