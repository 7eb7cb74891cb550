package model

// Fill is a trade. The taker of a liquidation has only a subaccount and a market in its id.
type Fill struct {
	Maker, Taker       OrderID
	Size, Price        int64
	MakerFee, TakerFee Int
	Discounted         bool
}

// party is one side of a fill. It has no order if the chain is closing its position.
type party struct {
	order *Order
	sub   Sub
	side  Side

	// fee is all that it pays, and feeInPayout the part of that which an isolated payout bears.
	fee, feeInPayout Int
	// released is what its order held for the size.
	released       Int
	payout, margin Int
	before         health

	shrank, grew, discounted bool
	// owes is true if it closed an isolated position for less than nothing.
	owes bool
	// overBound is true if only the rise of initial margin with open interest keeps it from growing.
	overBound bool
}

const (
	takerCannotAfford refusal = "the taker cannot afford it"
	makerCannotAfford refusal = "the maker cannot afford it"
)

// fill trades at the resting order's price and returns the size, or removes the order that cannot trade.
func (w *World) fill(m *Market, resting *Order, taker *party, size int64) (traded int64) {
	maker := &party{order: resting, sub: resting.ID.Sub, side: resting.Side}
	for _, p := range []*party{taker, maker} {
		if p.order != nil && p.order.ReduceOnly {
			size = min(size, w.reducible(p.sub, m, p.side))
		}
	}
	switch w.attempt(func() { w.trade(m, maker, taker, size) }) {
	case takerCannotAfford:
		w.remove(taker.order, undercollateralized)
	case makerCannotAfford:
		w.remove(resting, undercollateralized)
	default:
		w.afterFill(m, maker, size)
		w.afterFill(m, taker, size)
		return size
	}
	if maker.overBound || taker.overBound {
		w.note(OpenInterestBinds)
	}
	return 0
}

func (w *World) trade(m *Market, maker, taker *party, size int64) {
	price := maker.order.Price
	value := m.Value(size, price)
	w.fundBeforeTrade(m)
	fill := Fill{Maker: maker.order.ID, Taker: OrderID{Sub: taker.sub, Market: m.ID}, Size: size, Price: price}
	if taker.order != nil { // a liquidated trader pays no fee
		fill.Taker = taker.order.ID
		w.charge(m, taker, size, value, m.Taker, w.takerDiscount(m, taker), Int{})
	}
	cover := taker.fee.Sub(taker.fee.ppmFloor(taker.relayerShare(m)))
	w.charge(m, maker, size, value, m.Maker, w.tier(maker.sub.Owner, m).Maker, cover)

	var makerMay, takerMay bool
	if m.IsSpot() {
		makerMay, takerMay = w.swap(m, maker, size, value), w.swap(m, taker, size, value)
	} else { // both pay in before either is paid
		w.movePosition(m, maker, size, value)
		w.movePosition(m, taker, size, value)
		makerMay, takerMay = w.finishSide(m, maker, price), w.finishSide(m, taker, price)
	}
	need(takerMay, takerCannotAfford)
	need(makerMay, makerCannotAfford)
	w.shareFees(m, maker, taker, value)
	fill.MakerFee, fill.TakerFee, fill.Discounted = maker.fee, taker.fee, maker.discounted || taker.discounted
	w.Log.Fills = append(w.Log.Fills, fill)
	// Nobody else could have traded at a liquidator's price that lies through the book, so it is no price of the market's.
	if maker.order.ID.Kind != Offer || !w.wouldTrade(m, maker.order) {
		m.trades = append(m.trades, fill)
	}
}

// swap settles one side of a spot fill, and reports whether the rules allow it.
func (w *World) swap(m *Market, p *party, size int64, value Int) (may bool) {
	paidIn := m.heldDenom(p.side)
	// What the order held would go to the trader's debt, so it may not be spent first.
	may = len(w.positionsOf(p.sub)) == 0 || !w.health(cross(p.sub, paidIn)).equity.Less(p.released)
	for denom, change := range map[string]Int{
		m.Base: m.baseUnits(size).times(int64(p.side)), m.Quote: value.times(-int64(p.side)).Sub(p.fee),
	} {
		w.credit(p.sub, denom, change)
		if denom == paidIn {
			change = change.Add(p.released)
		}
		may = may && (change.Sign() >= 0 || w.Available(p.sub, denom).Sign() >= 0)
	}
	return may
}

// movePosition closes what it can and opens the rest.
func (w *World) movePosition(m *Market, p *party, size int64, value Int) {
	position, closed := w.touch(p.sub, m), min(size, w.reducible(p.sub, m, p.side))
	p.shrank, p.grew, p.before = closed > 0, closed < size, w.health(w.backingOf(p.sub, m))
	if p.shrank {
		part := value.times(closed).Floor(N(size))
		p.payout, value = position.close(closed, part), value.Sub(part)
	}
	if p.shrank && p.order != nil && w.IsIsolated(p.sub, m) { // neither the fee nor a loss comes from the balance
		p.feeInPayout = p.fee.gain().times(closed).Floor(N(size))
		net := p.payout.Sub(p.feeInPayout)
		m.Cash, position.Margin = m.Cash.Sub(p.feeInPayout), position.Margin.Sub(net.loss())
		p.payout, p.owes = net.gain(), net.Sign() < 0 && position.Size == 0
	}
	w.credit(p.sub, m.Quote, p.feeInPayout.Sub(p.fee))
	if p.grew {
		p.margin = value.ceil(N(w.Leverage(p.sub, m)))
		// One hold is rounded up for all orders, so a fill may release a unit less than its own margin.
		if p.margin.Sign() > 0 && w.Available(p.sub, m.Quote).Sub(p.margin).cmp(N(-1)) == 0 {
			p.margin = p.margin.Sub(N(1))
		}
		position.Size, position.Cost = position.Size+int64(p.side)*(size-closed), position.Cost.Add(value.times(int64(p.side)))
		w.shiftMargin(m, p.sub, p.margin)
	}
}

// finishSide pays a trader for what was closed, and reports whether the rules allow the outcome.
func (w *World) finishSide(m *Market, p *party, price int64) bool {
	if p.order == nil || p.owes {
		return !p.owes
	}
	if advance := least(m.Cash.loss(), p.feeInPayout); m.IsolatedOnly && advance.Sign() > 0 {
		// The market has no cash even for the fee. The balance advances it, and the claim is that much larger.
		w.payIn(m, p.sub, advance)
		p.payout = p.payout.Add(advance)
		if w.whyNoOutflow(p.sub, m.Quote, advance) != "" {
			return false
		}
	}
	w.payOut(m, p.sub, p.payout)

	b := w.backingOf(p.sub, m)
	after, guarded := w.health(b), w.healthAt(b, cautiousIfHalted)
	switch {
	case !p.grew:
		return guarded.isHealthy() || after.equity.Sign() >= 0 && (!b.isCross() && p.payout.Sign() > 0 || !after.isWorseThan(p.before))
	case !b.isCross(): // it may take what it lacks of initial margin, up to as much again as the fill's margin
		lacking := after.initial.Sub(after.equity).gain()
		if p.margin.Less(lacking) {
			return false
		}
		w.shiftMargin(m, p.sub, lacking)
		return w.whyNoOutflow(p.sub, m.Quote, p.margin.Add(lacking).Add(p.fee.Sub(p.feeInPayout).gain())) == ""
	case p.side == Sell && price > p.order.Price && w.whyNoHold(p.sub, m, m.Quote, p.margin) != "":
		return false // it takes more margin than its order held
	}
	unraised := w.sum(b, func(m *Market, p *Position) Int { return m.notional(p, marks).ppmFloor(m.Initial) })
	p.overBound = after.equity.Less(after.initial) && !after.equity.Less(unraised)
	return !guarded.equity.Less(guarded.initial)
}
