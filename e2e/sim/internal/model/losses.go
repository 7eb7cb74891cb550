package model

// weighCross gives each of a subaccount's cross positions a weight, and returns the positive ones.
func (w *World) weighCross(sub Sub, denom string, weight func(*Market, *Position) Int) (markets []*Market, weights []Int, total Int) {
	for _, p := range w.crossPositions(sub, denom) {
		m := w.Market(p.Market)
		if x := weight(m, p); x.Sign() > 0 {
			markets, weights, total = append(markets, m), append(weights, x), total.Add(x)
		}
	}
	return markets, weights, total
}

// coverLosses moves each cross position's loss beyond its margin from the balance into that margin.
func (w *World) coverLosses(sub Sub, denom string) {
	markets, weights, total := w.weighCross(sub, denom, func(m *Market, p *Position) Int { return m.Worth(p).Neg() })
	funds := least(total, w.Available(sub, denom))
	for i, m := range markets {
		w.shiftMargin(m, sub, proRata(funds, weights[i], total))
	}
}

// shareDeficit spreads all that a bankrupt cross subaccount has over its markets, in proportion to their losses.
func (w *World) shareDeficit(sub Sub, denom string) {
	if w.crossHealth(sub, denom).equity.Sign() >= 0 {
		return
	}
	w.freeFunds(sub, denom)
	for _, p := range w.crossPositions(sub, denom) {
		if m := w.Market(p.Market); m.profit(p).Sign() >= 0 {
			w.drawOnPosition(sub, m, m.Worth(p))
		}
	}
	markets, weights, total := w.weighCross(sub, denom, func(m *Market, p *Position) Int { return m.profit(p).Neg() })
	funds := w.Available(sub, denom)
	for _, m := range markets {
		funds = funds.Add(w.Position(sub, m).Margin)
	}
	lacks := func(i int) Int {
		return proRata(funds.gain(), weights[i], total).Sub(w.Position(sub, markets[i]).Margin)
	}
	for i, m := range markets {
		w.drawOnPosition(sub, m, lacks(i).Neg())
	}
	for i, m := range markets {
		w.shiftMargin(m, sub, least(lacks(i), w.Available(sub, denom)).gain())
	}
}

func (w *World) freeFunds(sub Sub, denom string) {
	w.removeAll(Filter(w.OrdersOf(sub, 0), func(o *Order) bool {
		return o.holdsFunds() && w.Market(o.ID.Market).heldDenom(o.Side) == denom
	}), liquidated)
}

func (w *World) drawOnPosition(sub Sub, m *Market, amount Int) {
	w.shiftMargin(m, sub, least(amount.gain(), m.freeCash()).Neg())
}

// backers returns the positions that stand behind a debt in a market.
func (w *World) backers(sub Sub, m *Market) []*Position {
	if w.IsIsolated(sub, m) {
		return nil
	}
	return w.crossPositions(sub, m.Quote)
}

// collect takes a debt from the balance, then from what cancelling frees, then from cross positions.
func (w *World) collect(sub Sub, m *Market, debt Int) (paid Int) {
	missing := func() Int { return debt.Sub(w.Available(sub, m.Quote)) }
	if missing().Sign() > 0 {
		w.freeFunds(sub, m.Quote)
	}
	for _, p := range w.backers(sub, m) {
		other := w.Market(p.Market)
		w.drawOnPosition(sub, other, least(missing(), other.Worth(p)))
	}
	paid = least(debt, w.Available(sub, m.Quote))
	w.payIn(m, sub, paid)
	return paid
}

func (w *World) collectable(sub Sub, m *Market) Int {
	total := w.Total(sub, m.Quote)
	for _, p := range w.backers(sub, m) {
		other := w.Market(p.Market)
		total = total.Add(least(other.Worth(p).gain(), other.freeCash()))
	}
	return total
}
