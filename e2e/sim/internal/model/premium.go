package model

// premium returns how far a price in nanoticks lies above the mark, and at most 100%.
func (m *Market) premium(price Int) Int { return least(price.Sub(m.Mark).Mul(one).Floor(m.Mark), one) }

func (w *World) samplePremiums() {
	for _, m := range w.Markets {
		switch {
		case m.IsSpot() || m.Expiry != 0 || m.isSettling():
		case m.Risk.FromBook:
			w.sampleBook(m)
		case len(m.trades) > 0:
			var size, weighted Int
			for _, t := range m.trades {
				size, weighted = size.Add(N(t.Size)), weighted.Add(N(t.Size).times(t.Price))
			}
			m.samples = append(m.samples, sample{w.Now, m.premium(weighted.Mul(nano).Floor(size))})
		}
	}
}

// sampleBook finds no premium while nobody has a position, or nobody could trade against the book.
func (w *World) sampleBook(m *Market) {
	var premium Int
	if w.hasPositions(m) && w.canTrade(m) && !m.halted {
		premium = w.impactPremium(m, Buy).gain().Sub(w.impactPremium(m, Sell).loss())
	}
	if premium.cmp(m.lastSample().value) != 0 { // an interval that is over, and waits for a price, keeps the sample
		m.samples = append(m.samples, sample{min(w.Now, w.intervalEnd(m)-1), premium})
	}
}

// impactPremium goes by the mean price of trading the impact value against a side. It is 0 if that is too thin.
func (w *World) impactPremium(m *Market, side Side) Int {
	whole := m.wholeQuote(w.Params.Exchange.ImpactValue).Mul(m.down).ceil(m.up) // in size × price
	left, size := whole, Int{}
	for _, o := range Filter(w.Book(m, side), func(o *Order) bool { return m.inBand(side, o.Price) }) {
		worth := N(o.Open()).times(o.Price)
		if !worth.Less(left) { // the last order gives left ÷ its price, which need not be whole
			return m.premium(whole.Mul(nano).times(o.Price).Floor(size.times(o.Price).Add(left)))
		}
		left, size = left.Sub(worth), size.Add(N(o.Open()))
	}
	return Int{}
}
