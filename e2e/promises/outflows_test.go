package promises_test

import (
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

var (
	outflowLeavesMargin = newCheck(3, "an outflow leaves initial margin at the marks")
	outflowNeedsPrices  = newCheck(3, "nothing leaves a backing with a stale position")
	outflowAheadOfLoss  = newCheck(7, "while a debt waits, an outflow leaves initial margin at the cleared mark too")
)

func (a *audit) followTransfer(from, to exchange.SubaccountId, usdc float64) {
	a.now.account(to).balance += usdc
	a.followOutflow(from, usdc)
}

func (a *audit) followOutflow(from exchange.SubaccountId, usdc float64) {
	a.now.account(from).balance -= usdc
	a.checkOutflow(backing{id: from})
}

func (a *audit) followMargin(e *exchange.EventPositionMarginChange) {
	account, amount := a.now.account(e.Subaccount), usd(e.Amount)
	account.balance -= amount
	account.positions[e.MarketId].stake += amount
	switch k := a.now.backingOf(e.Subaccount, e.MarketId); {
	case k.cross(): // the money stays in its backing
	case amount > 0:
		a.checkOutflow(backing{id: e.Subaccount})
	case amount < 0:
		a.checkOutflow(k)
	}
}

func (a *audit) followPlacement(order *clob.Order) {
	if order.Id.MarketId != spot || order.Side != exchange.SIDE_BUY {
		return
	}
	m := &a.now.markets[spot]
	a.now.account(order.Id.Subaccount).spotHolds += m.size(int64(order.Quantums)) * m.price(order.Subticks)
	a.checkOutflow(backing{id: order.Id.Subaccount})
}

func (a *audit) followRemoval(e *clob.EventOrderRemoved) {
	a.removals[e.OrderId] = e.Reason
	id := e.OrderId.Subaccount
	if e.Reason == clob.REMOVAL_REASON_LIQUIDATED {
		a.largeWork = true // dust has no orders
	}
	if e.OrderId.MarketId == spot && e.State.Order.Side == exchange.SIDE_BUY {
		// All of the subaccount's holds count as freed, which can only make a later check too kind.
		a.now.account(id).spotHolds = 0
	}
}

// checkOutflow looks at a backing that money has just left.
func (a *audit) checkOutflow(k backing) {
	s := a.now.standing(k)
	if a.blurred[k] || len(s.markets) == 0 && s.equity > 0 {
		return
	}
	initial := a.now.margin(k, a.now.crowdedRatio)
	a.expect(outflowLeavesMargin, s.equity >= initial-slack, "%s has %f and needs %f", k, s.equity, initial)
	// A price that is stale at the end of a block was stale all through it.
	fresh := a.after.all(s, func(m *market) bool { return !m.Stale || !m.active() })
	a.expect(outflowNeedsPrices, fresh, "%s", k)

	equity, waits := s.equity, false
	for _, id := range s.markets {
		m := &a.now.markets[id]
		size, cleared := m.size(a.now.account(k.id).positions[id].quantums), m.nanoPrice(m.State.ClearedMark)
		if gain := size * (m.mark - cleared); m.active() && cleared > 0 && gain > 0 && a.sureDebt(a.now, id) > slack {
			// Initial margin may be figured at either price.
			equity += -gain + max(0, gain*a.now.crowdedRatio(m))
			waits = true
		}
	}
	if waits {
		a.expect(outflowAheadOfLoss, equity >= initial-slack, "%s has %f at the cleared marks and needs %f", k, equity, initial)
	}
}
