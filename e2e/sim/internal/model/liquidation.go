package model

import "sort"

// Liquidation is what was closed in one market, and who was paid or paid.
type Liquidation struct {
	Sub                                  Sub
	Market                               uint32
	Size                                 int64
	Payout, LiquidatorReward, FundReward Int
	TraderPaid, FundPaid, Deficit        Int
}

// runLiquidation reports whether it closed anything or paused a market.
func (w *World) runLiquidation(l Liquidate) (acted bool) {
	named := w.Market(l.Market)
	markets, cross := []*Market{named}, !w.IsIsolated(l.Sub, named)
	if cross {
		markets = append(markets, Filter(w.crossMarkets(l.Sub, named.Quote), func(m *Market) bool { return m != named })...)
	}
	for _, m := range markets {
		w.removeAll(Filter(w.OrdersOf(l.Sub, m.ID), func(o *Order) bool { return o.ReduceOnly || o.AtMarket && o.isQueued() }), liquidated)
		w.touch(l.Sub, m)
	}
	if cross {
		w.shareDeficit(l.Sub, named.Quote)
	}
	for _, m := range markets {
		acted = w.IsLiquidatable(l.Sub, m) && w.closePosition(l, m) || acted
	}
	for _, m := range markets {
		cover := w.collectable(l.Sub, m).Add(w.Fund(m.Ticker, m.Quote).Balance)
		if w.IsLiquidatable(l.Sub, m) && cover.Less(m.Worth(w.Position(l.Sub, m)).Neg()) {
			m.startSettlement(m.Mark, Paused)
			acted = true
		}
	}
	return acted
}

// closeout follows one position while the book takes it.
type closeout struct {
	market     *Market
	position   *Position
	cross      bool
	own, whole health // before the first fill
	payout     Int
}

// penalty is all of an isolated payout. A cross subaccount forfeits no more than the maintenance margin
// of what was closed, nor than its equity.
func (c *closeout) penalty(left *Position, payout Int) (Int, health) {
	now := c.market.health(left)
	if !c.cross {
		return payout.gain(), now
	}
	equity, released := c.whole.equity.Sub(c.own.equity).Add(now.equity).Add(payout), c.own.maintenance.Sub(now.maintenance)
	penalty := least(payout.gain(), least(released, equity.gain()))
	return penalty, health{equity: equity.Sub(penalty), maintenance: c.whole.maintenance.Sub(released)}
}

// wanted is all of an isolated position, and of a cross one the fewest steps that restore health.
func (c *closeout) wanted(price int64) int64 {
	size, step := abs(c.position.Size), c.market.Step
	if !c.cross {
		return size
	}
	return min(size, step*int64(sort.Search(int((size+step-1)/step), func(steps int) bool {
		left, part := *c.position, int64(steps)*step
		payout := c.payout.Add(left.close(part, c.market.Value(part, price)))
		_, after := c.penalty(&left, payout)
		return !after.isLiquidatable()
	})))
}

func (w *World) closePosition(l Liquidate, m *Market) bool {
	p := w.Position(l.Sub, m)
	c := &closeout{market: m, position: p, cross: !w.IsIsolated(l.Sub, m), own: m.health(p), whole: w.healthOf(l.Sub, m)}
	size := abs(p.Size)
	w.closeAgainstBook(l, c)
	done := Liquidation{Sub: l.Sub, Market: m.ID, Size: size - abs(p.Size), Payout: c.payout}
	switch {
	case done.Size == 0:
		return false
	case c.payout.Sign() < 0:
		done.TraderPaid = w.collect(l.Sub, m, c.payout.Neg())
		done.FundPaid = w.drawOnFund(m, c.payout.Neg().Sub(done.TraderPaid))
		if done.Deficit = c.payout.Neg().Sub(done.TraderPaid).Sub(done.FundPaid); done.Deficit.Sign() > 0 {
			m.startSettlement(m.Mark, Paused)
		}
	default:
		penalty, _ := c.penalty(p, c.payout)
		if w.payOut(m, l.Sub, c.payout.Sub(penalty)); l.By.Owner != "" {
			done.LiquidatorReward = penalty.Floor(N(2))
			w.payOut(m, l.By, done.LiquidatorReward)
		}
		done.FundReward = penalty.Sub(done.LiquidatorReward)
		w.payOut(m, Sub{}, done.FundReward)
	}
	w.Log.Liquidations = append(w.Log.Liquidations, done)
	return true
}

// closeAgainstBook goes no further than the maintenance ratio from the mark.
func (w *World) closeAgainstBook(l Liquidate, c *closeout) {
	m, side := c.market, c.position.ClosingSide()
	limit := shiftUp(m.Mark, -m.Maintenance, 1)
	if side == Buy {
		limit = shiftDown(m.Mark, m.Maintenance, 1)
	}
	offerID := OrderID{Sub: l.By, Market: m.ID, Kind: Offer, ClientID: l.ClientID}
	if l.Size != 0 && l.Market == m.ID {
		w.attempt(func() {
			w.accept(m, &Order{Stage: Resting, Terms: Terms{ID: offerID, Side: -side, Size: l.Size, Price: l.Price}})
		})
	}
	for range w.Params.Orders.FillsPerOrder {
		maker := w.best(m, -side)
		if maker == nil || !side.reaches(limit, maker.Price) || c.wanted(maker.Price) == 0 {
			break
		}
		switch trader := (&party{sub: l.Sub, side: side}); {
		case !w.mayAct(maker):
		case maker.ID.Sub == l.Sub:
			w.remove(maker, selfTrade)
		default:
			w.fill(m, maker, trader, min(c.wanted(maker.Price), maker.Open()))
			c.payout = c.payout.Add(trader.payout)
		}
	}
	w.remove(w.order(offerID), iocRest)
}
