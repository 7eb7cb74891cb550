package model

import (
	"cmp"
	"slices"
)

const (
	// mostOffers is how many liquidators' orders join the book for one position.
	mostOffers = 8
	// leastOrdersMet is how many resting orders a position may meet, however little of the budget is left.
	leastOrdersMet = 100
)

// job is the chain's work on one backing: a liquidation or a close-out.
type job struct {
	*World
	b        backing
	closeOut bool
	// steps counts the orders and positions that it has touched.
	steps int
	// Each position may meet maxOrders, and maxCounterparties may still be deleveraged.
	maxOrders, maxCounterparties int
	// acted is true once it has closed something, moved money or paused a market.
	acted bool
	// A close-out goes by the waiting debts and the positions as they stood when it began.
	debts  debts
	before []Position
}

// counting takes a step for each of the trader's own orders that some work ends.
func (j *job) counting(work func()) {
	own := Filter(j.OrdersOf(j.b.sub, 0), func(o *Order) bool { return o.ID.Kind <= Twap })
	work()
	j.steps += len(Filter(own, func(o *Order) bool { return !o.isLive() }))
}

// prepare cancels what is in the way in a market and settles funding. It reports whether the backing is still unhealthy.
func (j *job) prepare(m *Market) bool {
	j.counting(func() {
		j.removeAll(Filter(j.OrdersOf(j.b.sub, m.ID), func(o *Order) bool {
			return !o.isStop() && (o.ReduceOnly || o.AtMarket && o.isQueued())
		}), liquidated)
		if j.b.isCross() {
			j.removeAll(Filter(j.holdersOf(j.b), func(o *Order) bool { return j.Market(o.ID.Market).IsSpot() }), liquidated)
		}
	})
	j.touch(j.b.sub, m)
	return !j.health(j.b).isHealthy()
}

// mayLiquidateIn leaves a debt to the close-outs where there are any.
func (j *job) mayLiquidateIn(m *Market) bool {
	if j.health(j.b).equity.Sign() < 0 {
		return j.canTrade(m) && !m.Risk.closesOut()
	}
	return j.canTrade(m) && (j.closeOut || !m.halted)
}

func (j *job) liquidate() {
	j.counting(func() { j.spreadDebt(j.b) })
	for _, m := range j.largestFirst(j.b, j.mayLiquidateIn) {
		if !j.health(j.b).equity.Less(j.sum(j.b, (*Market).target)) {
			break
		}
		if j.mayLiquidateIn(m) {
			j.prepare(m)
			j.liquidateIn(m)
		}
	}
	unpaid := j.debtsOf(j.b)
	for _, m := range j.Markets {
		if j.endsMarket(m, unpaid[m.ID]) {
			m.startSettlement(m.Mark, Paused)
			j.acted = true
		}
	}
}

func (w *World) endsMarket(m *Market, debt Int) bool {
	return debt.Sign() > 0 && !m.Risk.closesOut() && w.canTrade(m) && w.fundOf(m).Balance.Less(debt)
}

func (j *job) liquidateIn(m *Market) {
	c := j.startClosure(j.b, m)
	j.closeAgainstBook(c, c.limit(), c.toTarget)
	if c.Size == 0 {
		return
	}
	fee := c.fee()
	if asked := j.requestsFor(j.b); len(asked) > 0 {
		c.LiquidatorReward = fee.Floor(N(2))
		j.payOut(m, asked[0].By, c.LiquidatorReward)
	}
	c.FundReward = fee.Sub(c.LiquidatorReward)
	j.payOut(m, Sub{}, c.FundReward)

	// With no close-out level a loss is covered now, unless a solvent isolated position stays to bear it.
	bearsLoss := m.Risk.closesOut() || !c.cross && !m.Risk.CloseWhole && c.position.Size != 0 && c.equity().Sign() >= 0
	payout := c.Payout.Sub(fee)
	if payout.Sign() < 0 && !bearsLoss {
		j.counting(func() { c.TraderPaid = j.collect(j.b, m, payout.Neg()) })
		j.finish(c, payout.Neg().Sub(c.TraderPaid).Add(j.handOver(j.b, m, Int{})))
		return
	}
	debt := j.handOver(j.b, m, payout)
	c.TraderPaid = c.Payout.Add(debt).loss()
	j.finish(c, debt)
}

func (j *job) finish(c *closure, debt Int) {
	c.FundPaid, c.Deficit = j.cover(c.market, debt)
	c.CloseOut, j.acted = j.closeOut, true
	j.steps += j.fitToPosition(j.b.sub, c.market, c.side)
	j.Log.Liquidations = append(j.Log.Liquidations, c.Liquidation)
}

func (j *job) closeAgainstBook(c *closure, limit int64, wanted func(price int64) int64) {
	m, offers := c.market, j.placeOffers(c.market, -c.side)
	for range min(max(j.maxOrders, leastOrdersMet), j.Params.Orders.FillsPerOrder) {
		maker := j.best(m, -c.side)
		if maker == nil || !c.side.reaches(limit, maker.Price) || !m.inBand(c.side, maker.Price) || wanted(maker.Price) == 0 {
			break
		}
		j.steps++
		switch trader := (&party{sub: c.Sub, side: c.side}); {
		case !j.mayFill(m, maker):
		case maker.ID.Sub == c.Sub:
			j.remove(maker, selfTrade)
		case m.halted && !m.Risk.closesOut() && j.reducible(maker.ID.Sub, m, maker.Side) > 0:
			j.remove(maker, marketClosed) // its trader would escape the settlement's cut
		default:
			if size := j.fill(m, maker, trader, min(wanted(maker.Price), maker.Open())); size > 0 {
				c.count(size, m.Value(size, maker.Price), trader.payout)
			}
		}
	}
	j.removeAll(offers, iocRest)
}

// placeOffers puts the liquidators' best orders on the book, inside the band.
func (j *job) placeOffers(m *Market, side Side) (placed []*Order) {
	offers := Filter(j.requestsFor(j.b), func(r request) bool { return r.Size != 0 && r.Market == m.ID })
	slices.SortStableFunc(offers, func(a, b request) int { return int(side) * cmp.Compare(b.Price, a.Price) })
	for _, r := range first(offers, mostOffers) {
		id := OrderID{Sub: r.By, Market: m.ID, Kind: Offer, ClientID: r.ClientID}
		o := &Order{Stage: Resting, Terms: Terms{ID: id, Side: side, Size: r.Size, Price: r.Price}}
		if !m.inBand(side, o.Price) {
			o.Price = m.bandEdge(side, m.Tick)
		}
		for j.order(o.ID) != nil { // a liquidator may give several orders one client id
			o.ID.Leg++
		}
		if j.attempt(func() { j.accept(m, o) }) == "" {
			placed = append(placed, o)
		}
	}
	return placed
}
