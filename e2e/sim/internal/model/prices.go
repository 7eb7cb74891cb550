package model

import "slices"

// Price is what a symbol is worth, in 10^-18 USD.
type Price struct {
	Symbol string
	USD    Int
}

// SetPrices is a feeder's message.
type SetPrices struct {
	Feeder string
	Prices []Price
}

type report struct {
	Price
	feeder string
	time   int64
}

func (s SetPrices) apply(w *World) {
	need(slices.Contains(w.Feeders, s.Feeder), "the sender is no feeder")
	for _, p := range s.Prices {
		need(p.USD.Sign() > 0, "a price is not above 0")
		w.Report(s.Feeder, p)
	}
}

// Report replaces a feeder's price for a symbol.
func (w *World) Report(feeder string, p Price) {
	others := Filter(w.reports, func(r report) bool { return r.feeder != feeder || r.Symbol != p.Symbol })
	w.reports = append(others, report{p, feeder, w.Now})
	w.updateMarks()
}

// price is the median of the fresh reports or, with none, of the latest. It is 0 if there never was one.
func (w *World) price(symbol string) (usd Int, stale bool) {
	all := Filter(w.reports, func(r report) bool { return r.Symbol == symbol })
	if len(all) == 0 {
		return usd, true
	}
	counted := Filter(all, func(r report) bool { return w.Now-r.time <= w.Params.PriceAge })
	if stale = len(counted) == 0; stale {
		counted = Filter(all, func(r report) bool { return r.time == all[len(all)-1].time })
	}
	counted = sorted(counted, func(a, b report) int { return a.USD.cmp(b.USD) })
	return counted[len(counted)/2].USD.Add(counted[(len(counted)-1)/2].USD).Floor(N(2)), stale
}

var dollar = Pow10(18)

func (w *World) updateMarks() {
	for _, m := range w.Markets {
		if m.Symbol == "" || m.isSettling() {
			continue
		}
		usd, stale := w.price(m.Symbol)
		exact := usd.Mul(Pow10(m.PriceDecimals))
		m.Mark, m.Stale = exact.Mul(nano).Floor(dollar), stale
		m.Low, m.High = exact.Floor(dollar).Int64(), exact.ceil(dollar).Int64()
		m.oracle = m.Mark
		if m.Expiry != 0 && m.finalPrice().cmp(m.oracle) != 0 {
			m.Mark = m.finalPrice()
			m.Low, m.High = m.Mark.Floor(nano).Int64(), m.Mark.ceil(nano).Int64()
		}
	}
}
