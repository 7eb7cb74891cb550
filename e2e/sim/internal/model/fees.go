package model

// charge counts a fill on an order, and works out its fee, or its rebate as far as cover goes.
func (w *World) charge(m *Market, p *party, size int64, value Int, rate, discount int64, cover Int) {
	owed := value.times(max(rate, 0)).ppmCeil(million - discount)
	p.fee, p.discounted = p.order.fee(owed), rate > 0 && discount > 0
	if rate < 0 {
		p.fee = least(value.ppmFloor(-rate), cover).Neg()
	}
	p.released = w.takenBy(p.sub, m.heldDenom(p.side), func() {
		p.order.Filled, p.order.owed = p.order.Filled+size, p.order.owed.Add(owed)
	}).Neg()
}

// relayerShare is the part of its fee that is meant for the party's relayer, in ppm.
func (p *party) relayerShare(m *Market) int64 {
	if p.order == nil || p.order.Relayer == "" {
		return 0
	}
	return m.RelayerShare
}

// relayed is the share that the relayer gets: none of a rebate, and none while the pool is short.
func (w *World) relayed(m *Market, p *party, rate int64) int64 {
	if rate <= 0 || w.Total(Shortage, m.Quote).Sign() > 0 {
		return 0
	}
	return p.relayerShare(m)
}

// shareFees also counts the fill for discounts and rewards, if it had two owners and left the exchange something.
func (w *World) shareFees(m *Market, maker, taker *party, value Int) {
	makerRelayed, takerRelayed := w.relayed(m, maker, m.Maker), w.relayed(m, taker, m.Taker)
	kept := w.payRelayer(m, maker, makerRelayed).Add(w.payRelayer(m, taker, takerRelayed))
	w.credit(FeeAccount, m.Quote, kept)
	keptRate := m.Maker*(million-makerRelayed) + m.Taker*(million-takerRelayed)
	if maker.sub.Owner != taker.sub.Owner && kept.Sign() > 0 && keptRate > 0 {
		w.countFill(m, maker, value, true, makerRelayed)
		w.countFill(m, taker, value, false, takerRelayed)
	}
}

func (w *World) payRelayer(m *Market, p *party, share int64) (kept Int) {
	paid := p.fee.ppmFloor(share)
	if paid.Sign() > 0 {
		w.credit(Sub{Owner: p.order.Relayer}, m.Quote, paid)
	}
	return p.fee.Sub(paid)
}

// fillShortages lets each denom's fees fill what its pool is short of.
func (w *World) fillShortages() {
	for _, d := range w.Denoms {
		if filled := least(w.Total(Shortage, d.Name), w.Total(FeeAccount, d.Name)); filled.Sign() > 0 {
			w.credit(Shortage, d.Name, filled.Neg())
			w.credit(FeeAccount, d.Name, filled.Neg())
		}
	}
}
