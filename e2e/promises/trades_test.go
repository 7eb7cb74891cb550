package promises_test

import (
	"math"

	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

var (
	growthLeavesMargin = newCheck(3, "a position that grows leaves initial margin at the marks")
	tradeLeavesNoDebt  = newCheck(2, "a trader's own trade leaves no debt")
	tradeAheadOfLoss   = newCheck(7, "a market whose debts exceed its fund matches nothing but close-outs")
)

// act is what a trader's own trade did to a backing.
type act int

const (
	shrank act = iota
	grew
)

func signed(side exchange.Side, quantums units.Quantums) int64 {
	if side == exchange.SIDE_SELL {
		return -int64(quantums)
	}
	return int64(quantums)
}

func (a *audit) followFill(e *clob.EventFill) {
	m := &a.now.markets[e.MarketId]
	bought, price := signed(e.TakerSide, e.Quantums), m.price(e.Subticks)
	taker, maker := e.Taker.OrderId.Subaccount, e.Maker.OrderId.Subaccount
	a.filled[e.Taker.OrderId], a.filled[e.Maker.OrderId] = true, true
	switch {
	case e.MarketId == spot:
		a.followSpotTrade(taker, m.size(bought)*price+usd(e.Taker.Fee))
		a.followSpotTrade(maker, -m.size(bought)*price+usd(e.Maker.Fee))
		return
	case e.Liquidation:
		a.followForcedTrade(taker, m, bought, m.size(bought)*price)
	default:
		if debt := a.sureDebt(a.now, e.MarketId); debt > slack {
			a.expect(tradeAheadOfLoss, debt <= m.fund+slack, "market %d has debts of %f and a fund of %f", e.MarketId, debt, m.fund)
		}
		a.followOwnTrade(taker, m, bought, m.size(bought)*price+usd(e.Taker.Fee))
	}
	a.followOwnTrade(maker, m, -bought, -m.size(bought)*price+usd(e.Maker.Fee))
}

// followSpotTrade spends money that left the backing when the bid was placed.
func (a *audit) followSpotTrade(id exchange.SubaccountId, paid float64) {
	account := a.now.account(id)
	account.balance -= paid
	account.spotHolds = 0
	delete(a.lastAct, backing{id: id})
}

// trade changes a position, and reports whether that made it grow or flip.
func (a *audit) trade(id exchange.SubaccountId, m *market, bought int64, paid float64) bool {
	p := &a.now.account(id).positions[m.Market.Id]
	p.quantums += bought
	p.stake -= paid
	a.traded[id] = true
	delete(a.lastAct, a.now.backingOf(id, m.Market.Id))
	return p.quantums != 0 && (p.quantums > 0) == (bought > 0)
}

func (a *audit) followOwnTrade(id exchange.SubaccountId, m *market, bought int64, paid float64) {
	k, did := a.now.backingOf(id, m.Market.Id), shrank
	if a.trade(id, m, bought, paid) {
		did = grew
	}
	if !k.cross() {
		a.blurAll(id, k.market)
	}
	if !a.blurred[k] {
		a.checkAct(a.now, k, did)
	}
	a.lastAct[k] = did
	// The margin of a new isolated position leaves the cross backing, unless it comes from the closing part of a flip.
	if opened := a.now.account(id).positions[m.Market.Id].quantums; !k.cross() && did == grew && math.Abs(float64(opened)) >= math.Abs(float64(bought)) {
		a.lastAct[backing{id: id}] = grew
	}
}

// checkLastActs judges trades by the state after the block, which also covers the backings that are blurred.
func (a *audit) checkLastActs() {
	for k, did := range a.lastAct {
		a.checkAct(a.after, k, did)
	}
}

func (a *audit) checkAct(b *books, k backing, did act) {
	s := b.standing(k)
	a.expect(tradeLeavesNoDebt, s.debt() <= slack, "%s has %f", k, s.freed)
	if did == grew {
		initial := b.margin(k, (*market).initialRatio)
		a.expect(growthLeavesMargin, s.equity >= initial-slack, "%s has %f and needs %f", k, s.equity, initial)
	}
}

// sureDebt adds up the debts that can fall only on one market: those of backings with no other position, as far
// as the trader's balance does not owe them.
func (a *audit) sureDebt(b *books, id uint32) (sum float64) {
	for _, account := range b.accounts {
		k := b.backingOf(account.id, id)
		if account.positions[id].quantums == 0 || b == a.now && a.blurred[k] {
			continue
		}
		s := b.standing(k)
		debt := s.debt()
		if !k.cross() && b.markets[id].terms().IsolatedDebtReachesBalance {
			debt -= max(0, b.standing(backing{id: k.id}).freed)
		}
		if len(s.markets) == 1 {
			sum += max(0, debt)
		}
	}
	return sum
}
