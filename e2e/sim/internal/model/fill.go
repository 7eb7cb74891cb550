package model

// Fill is a trade. The taker of a liquidation has only a subaccount and a market in its id.
type Fill struct {
	Maker, Taker       OrderID
	Size, Price        int64
	MakerFee, TakerFee Int
	Discounted         bool
}

// party is one side of a fill. It has no order if it is being liquidated.
type party struct {
	order *Order
	sub   Sub
	side  Side

	fee, payout  Int
	shrank, grew bool
	discounted   bool
	before       health
}

const (
	takerCannotAfford refusal = "the taker cannot afford it"
	makerCannotAfford refusal = "the maker cannot afford it"
)

// fill trades at the resting order's price, or removes the order that cannot.
func (w *World) fill(m *Market, resting *Order, taker *party, size int64) {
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
		taker.payout = Int{}
	default:
		w.afterFill(m, maker, size)
		w.afterFill(m, taker, size)
	}
}

func (w *World) trade(m *Market, maker, taker *party, size int64) {
	price, both := maker.order.Price, []*party{maker, taker}
	value := m.Value(size, price)
	w.fundBeforeTrade(m)
	for _, p := range both {
		p.shrank, p.before = w.reducible(p.sub, m, p.side) > 0, w.crossHealth(p.sub, m.Quote)
	}
	fill := Fill{Maker: maker.order.ID, Taker: OrderID{Sub: taker.sub, Market: m.ID}, Size: size, Price: price}
	if taker.order != nil { // a liquidated trader pays no fee
		fill.Taker = taker.order.ID
		w.charge(m, taker, size, value, m.Taker, w.takerDiscount(m, taker), Int{})
	}
	w.charge(m, maker, size, value, m.Maker, w.tier(maker.sub.Owner, m).Maker, taker.fee.Sub(taker.relayed(m)))
	for _, p := range both {
		if m.IsSpot() {
			w.credit(p.sub, m.Base, m.baseUnits(size).times(int64(p.side)))
			w.credit(p.sub, m.Quote, value.times(-int64(p.side)))
		} else {
			w.movePosition(m, p, size, value)
		}
	}
	makerAffords := w.finishSide(m, maker, price)
	need(w.finishSide(m, taker, price), takerCannotAfford)
	need(makerAffords, makerCannotAfford)
	w.shareFee(m, taker)
	w.shareFee(m, maker)
	w.countFill(m, maker, value, true)
	w.countFill(m, taker, value, false)
	fill.MakerFee, fill.TakerFee, fill.Discounted = maker.fee, taker.fee, maker.discounted || taker.discounted
	w.Log.Fills, m.trades = append(w.Log.Fills, fill), append(m.trades, fill)
}

// charge takes a fee, or pays a rebate as far as cover goes.
func (w *World) charge(m *Market, p *party, size int64, value Int, rate, discount int64, cover Int) {
	owed := value.times(max(rate, 0)).ppmCeil(million - discount)
	if p.fee, p.discounted = p.order.fee(owed), rate > 0 && discount > 0; rate < 0 {
		p.fee = least(value.ppmFloor(-rate), cover).Neg()
	}
	p.order.Filled, p.order.owed = p.order.Filled+size, p.order.owed.Add(owed)
	w.credit(p.sub, m.Quote, p.fee.Neg())
}

// relayerShare is the part of its fee that the party's relayer gets, in ppm.
func (p *party) relayerShare(m *Market) int64 {
	if p.order == nil || p.order.Relayer == "" {
		return 0
	}
	return m.RelayerShare
}

func (p *party) relayed(m *Market) Int { return p.fee.gain().ppmFloor(p.relayerShare(m)) }

func (w *World) shareFee(m *Market, p *party) {
	share := p.relayed(m)
	if share.Sign() > 0 {
		w.credit(Sub{Owner: p.order.Relayer}, m.Quote, share)
	}
	w.credit(FeeAccount, m.Quote, p.fee.Sub(share))
}

// movePosition closes what it can and opens the rest. Margin and losses go into the market's cash.
func (w *World) movePosition(m *Market, p *party, size int64, value Int) {
	position, closed := w.touch(p.sub, m), min(size, w.reducible(p.sub, m, p.side))
	var paid Int
	if closed > 0 {
		part := value.times(closed).Floor(N(size))
		if p.payout, value = position.close(closed, part), value.Sub(part); p.order != nil {
			paid = p.payout.loss()
		}
	}
	if p.grew = closed < size; p.grew {
		margin := value.ceil(N(w.Leverage(p.sub, m)))
		// One hold is rounded up for all orders, so a fill may release a unit less than its own margin.
		if margin.Sign() > 0 && w.Available(p.sub, m.Quote).Sub(paid).Sub(margin).cmp(N(-1)) == 0 {
			margin = margin.Sub(N(1))
		}
		position.Size += int64(p.side) * (size - closed)
		position.Cost, position.Margin = position.Cost.Add(value.times(int64(p.side))), position.Margin.Add(margin)
		paid = paid.Add(margin)
	}
	w.payIn(m, p.sub, paid)
}

// finishSide pays a trader for what was closed, and reports whether the rules allow the outcome.
func (w *World) finishSide(m *Market, p *party, price int64) bool {
	if m.IsSpot() {
		return w.Available(p.sub, m.Base).Sign() >= 0 && w.Available(p.sub, m.Quote).Sign() >= 0
	}
	if p.order == nil {
		return true
	}
	// The part of a payout that the fee needs does not queue behind claims.
	early := least(least(w.Available(p.sub, m.Quote).loss(), p.fee), least(p.payout, m.Cash)).gain()
	w.payIn(m, p.sub, early.Neg())
	w.payOut(m, p.sub, p.payout.gain().Sub(early))

	isolated, after := w.IsIsolated(p.sub, m), w.crossHealth(p.sub, m.Quote)
	switch {
	case w.Available(p.sub, m.Quote).Sign() < 0 || isolated && p.payout.Sign() < 0:
		return false
	case !p.grew:
		return isolated || after.equity.Sign() >= 0 && (!after.isLiquidatable() || p.before.isLiquidatable() && after.compare(p.before) >= 0)
	case p.side == Sell && price > p.order.Price && w.FreeCollateral(p.sub, m.Quote).Sign() < 0:
		return false
	}
	backing := w.healthOf(p.sub, m)
	return !backing.equity.Less(backing.initial) && (!isolated || !after.isLiquidatable())
}
