package ledger

import (
	"cmp"
	"slices"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/arith"
)

// target is one liquidation: an isolated position, or a subaccount's cross positions in a denom.
type target struct {
	account *Account
	// market is that of the position that goes first.
	market *Market
	health Health
	// request is nil if the chain acts by itself.
	request *types.MsgLiquidatePosition
}

// liquidate reports whether it closed anything or paused a market, and how many orders it met or cancelled.
func (l *Ledger) liquidate(t target) (acted bool, orders int) {
	a, denom := t.account, t.market.QuoteDenom
	ownOrders := func() int { return int(a.StatefulOrderCount + a.ShortTermOrderCount) }
	orders = ownOrders()
	markets := []*Market{t.market}
	cross := !a.Position(t.market.Id).IsIsolated(&t.market.Market)
	if cross {
		markets = append(markets, slices.DeleteFunc(l.crossMarkets(a, denom), func(m *Market) bool { return m == t.market })...)
	}
	for _, m := range markets {
		l.book.CancelBeforeLiquidation(a, m)
		if a.Position(m.Id).FundingIndex != m.State.FundingIndex { // a try that finds no bid should write nothing
			l.editPosition(a, m)
		}
	}
	if cross {
		l.shareDeficit(a, denom)
	}
	for _, m := range markets {
		if l.isLiquidatable(a, m) {
			closed, met := l.closePosition(t, m)
			acted, orders = acted || closed, orders+met
		}
	}
	for _, m := range markets {
		if l.isLiquidatable(a, m) && m.worth(a.Position(m.Id)).Neg().GT(l.collectable(a, m).Add(l.Fund(m))) {
			l.startSettlement(m, m.Mark.Nanoticks, true)
			acted = true
		}
	}
	return acted, orders - ownOrders()
}

func (l *Ledger) isLiquidatable(a *Account, m *Market) bool {
	p := a.Position(m.Id)
	return p != nil && p.Quantums != 0 && l.CanTrade(m) && l.HealthOf(a, m, p).IsLiquidatable()
}

// crossMarkets lists where a subaccount's cross positions can trade, greatest maintenance margin first.
func (l *Ledger) crossMarkets(a *Account, denom string) (markets []*Market) {
	for m := range l.crossPositions(a, denom) {
		if l.CanTrade(m) {
			markets = append(markets, m)
		}
	}
	need := func(m *Market) units.Amount { return m.health(a.Position(m.Id)).Maintenance }
	slices.SortFunc(markets, func(x, y *Market) int { return cmp.Or(need(y).Cmp(need(x)), cmp.Compare(x.Id, y.Id)) })
	return markets
}

// closing follows one position while the book takes it.
type closing struct {
	market   *Market
	position *types.Position
	cross    bool
	// start is the position's own standing before the first fill, and others what backed it besides.
	start, others Health
	// payout is the margin and profit of what has been closed.
	payout units.Amount
	// met counts the resting orders that the book has offered.
	met int
}

// after returns the penalty, and the standing that is left, if closing has brought the position to
// left and paid out payout. An isolated position forfeits its payout. A cross subaccount forfeits at
// most the maintenance margin of what was closed, and never so much that another market loses by it.
func (c *closing) after(left *types.Position, payout units.Amount) (penalty units.Amount, health Health) {
	health, penalty = c.market.health(left), payout.AtLeastZero()
	if c.cross {
		equity := c.others.Equity.Add(health.Equity).Add(payout)
		penalty = units.Min(penalty, units.Min(c.start.Maintenance.Sub(health.Maintenance), equity.AtLeastZero()))
		health = Health{Equity: equity.Sub(penalty), Maintenance: c.others.Maintenance.Add(health.Maintenance)}
	}
	return penalty, health
}

// want returns the size to close at a price: all of an isolated position, and of a cross position the
// fewest steps that make the subaccount healthy.
func (c *closing) want(price units.Subticks) units.Quantums {
	size, step := c.position.AbsQuantums(), c.market.StepQuantums
	if size > 0 {
		c.met++
	}
	if !c.cross || size == 0 {
		return size
	}
	low, high := units.Quantums(0), (size+step-1)/step
	for low < high {
		middle, left := (low+high)/2, *c.position
		payout := c.payout.Add(arith.Close(&left, middle*step, c.market.Value(middle*step, price)))
		if _, health := c.after(&left, payout); health.IsLiquidatable() {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return min(low*step, size)
}

func (l *Ledger) closePosition(t target, m *Market) (closed bool, met int) {
	a, p := t.account, t.account.Position(m.Id)
	c := &closing{market: m, position: p, cross: !p.IsIsolated(&m.Market), start: m.health(p)}
	whole := l.HealthOf(a, m, p)
	c.others = Health{Equity: whole.Equity.Sub(c.start.Equity), Maintenance: whole.Maintenance.Sub(c.start.Maintenance)}

	closeout := Closeout{Market: m, Want: c.want, Taker: Party{Account: a, Side: p.ClosingSide(), liquidated: &c.payout}}
	if reach := int64(m.MaintenanceMarginPpm); p.Quantums > 0 {
		closeout.Taker.Limit = types.ShiftCeil(m.Mark.Nanoticks, -reach, 1)
	} else {
		closeout.Taker.Limit = types.ShiftFloor(m.Mark.Nanoticks, reach, 1)
	}
	event := &types.EventLiquidation{Subaccount: a.Id, MarketId: m.Id}
	if t.request != nil {
		event.Liquidator, closeout.Liquidator = t.request.Sender, t.request.Beneficiary()
		if m == t.market {
			closeout.Offer = t.request.Order
		}
	}

	size := p.AbsQuantums()
	l.book.CloseAgainstBook(closeout)
	if event.Quantums, event.Payout = size-p.AbsQuantums(), c.payout; event.Quantums == 0 {
		return false, c.met
	}
	if c.payout.IsNegative() {
		l.coverPayout(a, m, event)
	} else {
		penalty, _ := c.after(p, c.payout)
		l.splitPayout(t, m, penalty, event)
	}
	l.Announce(event)
	return true, c.met
}

// splitPayout gives half of the penalty, rounded down, to the liquidator, and the rest to the fund.
func (l *Ledger) splitPayout(t target, m *Market, penalty units.Amount, event *types.EventLiquidation) {
	l.payOut(m, t.account, event.Payout.Sub(penalty))
	if t.request != nil {
		event.LiquidatorReward = penalty.DivFloor(units.New(2))
		l.payOut(m, l.Account(t.request.Beneficiary()), event.LiquidatorReward)
	}
	event.FundReward = penalty.Sub(event.LiquidatorReward)
	l.payOut(m, nil, event.FundReward)
}

// coverPayout has the trader pay a negative payout, then the fund. If that is not enough the market is
// paused, to be settled at the present mark.
func (l *Ledger) coverPayout(a *Account, m *Market, event *types.EventLiquidation) {
	debt := event.Payout.Neg()
	event.TraderPaid = l.collect(a, m, debt)
	event.FundPaid = l.drawOnFund(m, debt.Sub(event.TraderPaid))
	if event.Deficit = debt.Sub(event.TraderPaid).Sub(event.FundPaid); event.Deficit.IsPositive() {
		state := l.editMarket(m)
		state.Deficit = state.Deficit.Add(event.Deficit)
		l.startSettlement(m, m.Mark.Nanoticks, true)
	}
}
