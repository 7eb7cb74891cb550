package model

// Cover is a debt with no position left, of which the fund paid a part and lacked the rest.
type Cover struct {
	Sub               Sub
	Market            uint32
	FundPaid, Deficit Int
}

// cover has the fund pay a debt. What it lacks ends a market with no close-out level. That is cut from claims
// where the market keeps its own cash or settles through claims, and is otherwise the pool's shortage.
func (w *World) cover(m *Market, debt Int) (fundPaid, lacking Int) {
	fundPaid = w.drawOnFund(m, debt)
	lacking = debt.Sub(fundPaid)
	if lacking.Sign() > 0 && !m.Risk.closesOut() {
		m.startSettlement(m.Mark, Paused)
	}
	if s := m.Settlement; m.IsolatedOnly || m.isSettling() && s.Phase < paying && !s.paysAtOnce {
		m.Deficit = m.Deficit.Add(lacking)
	} else {
		w.drawOnPool(m, lacking)
	}
	return fundPaid, lacking
}

// coverApart is cover for a debt that is no part of a liquidation.
func (w *World) coverApart(sub Sub, m *Market, debt Int) {
	if debt.Sign() > 0 {
		fundPaid, lacking := w.cover(m, debt)
		w.Log.Covers = append(w.Log.Covers, Cover{sub, m.ID, fundPaid, lacking})
	}
}

// handOver gives a backing the payout of what the chain has closed, and returns the debt that has no position left.
func (w *World) handOver(b backing, m *Market, payout Int) (debt Int) {
	switch p := w.Position(b.sub, m); {
	case b.isCross():
		w.payOut(m, b.sub, payout)
		return w.forgive(b, m)
	case p.Size != 0:
		p.Margin = p.Margin.Add(payout)
		return debt
	}
	w.payOut(m, b.sub, payout.gain())
	return payout.loss()
}

// forgive moves the debt of a cross backing with no position to a market, and returns it.
func (w *World) forgive(b backing, m *Market) (debt Int) {
	if len(w.backed(b)) == 0 && w.health(b).equity.Sign() < 0 {
		w.freeFunds(b)
		debt = w.health(b).debt()
		w.payIn(m, b.sub, debt.Neg())
	}
	return debt
}

func (w *World) holdersOf(b backing) []*Order {
	return Filter(w.OrdersOf(b.sub, 0), func(o *Order) bool {
		return o.holdsFunds() && w.Market(o.ID.Market).heldDenom(o.Side) == b.denom
	})
}

func (w *World) freeFunds(b backing) { w.removeAll(w.holdersOf(b), liquidated) }

// collectable is all of cross equity. For an isolated position it is what could leave of an available balance.
func (w *World) collectable(b backing, available Int) Int {
	if b.isCross() {
		return w.health(b).equity.gain()
	}
	room, _ := w.room(cross(b.sub, b.denom), marks)
	return available.Add(room).gain()
}

// collect takes a loss from the available balance, and then from what cancelling frees.
func (w *World) collect(b backing, m *Market, loss Int) (paid Int) {
	if loss.Sign() <= 0 || !b.isCross() && !m.Risk.ReachesBalance {
		return paid
	}
	if available := w.Available(b.sub, b.denom); least(available, w.collectable(b, available)).Less(loss) {
		w.freeFunds(b)
	}
	paid = least(loss, w.collectable(b, w.Available(b.sub, b.denom)))
	w.payIn(m, b.sub, paid)
	return paid
}

// spreadDebt moves margins so that each position of a bankrupt cross backing has its share of the debt as its own.
func (w *World) spreadDebt(b backing) {
	if !b.isCross() || w.health(b).equity.Sign() >= 0 {
		return
	}
	w.freeFunds(b)
	shares := w.shareDebt(b, w.health(b).debt())
	for _, p := range w.backed(b) {
		if share, carries := shares[p.Market]; carries {
			m := w.Market(p.Market)
			w.shiftMargin(m, b.sub, share.Add(m.Worth(p)).Neg())
		}
	}
}
