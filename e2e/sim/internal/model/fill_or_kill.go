package model

import "slices"

// undoRoom is the shared budget while that lasts, and then what the subaccount's equity earns.
func (w *World) undoRoom(sub Sub) int {
	p, all := w.Params.Orders, 0
	for _, work := range w.undone {
		all += work
	}
	shared := max(p.FillsPerBlock/10, p.FillsPerOrder)
	if all < shared {
		return shared
	}
	own, earned := min(p.FillsPerOrder, p.ActionsPerOwner), w.netWorth(sub, p.QuotaDenom).Floor(p.EquityPerAction)
	for own > 0 && earned.Less(N(int64(own))) {
		own--
	}
	return min(own-w.undone[sub], shared+p.FillsPerBlock-all)
}

// fillOrKill charges what it undoes to its subaccount: the orders met, and the reduce-only ones of closed positions.
func (w *World) fillOrKill(m *Market, o *Order) (met int) {
	reason, room, ended := fokUnfilled, w.undoRoom(o.ID.Sub), 0
	limit := max(min(room, w.Params.Orders.FillsPerOrder), 1)
	if room < w.Params.Orders.FillsPerOrder && w.wouldTrade(m, o) {
		reason = fillLimit
	}
	hasRoom := func(maker *Order) bool {
		if maker.Open() >= o.Open() && !maker.ReduceOnly {
			return true
		}
		after := ended
		for _, party := range []*Order{o, maker} {
			if position := w.reducible(party.ID.Sub, m, party.Side); position > 0 && position <= min(o.Open(), maker.Open()) {
				after += len(Filter(w.OrdersOf(party.ID.Sub, m.ID), func(other *Order) bool { return other.ReduceOnly }))
			}
		}
		if room <= 0 || after > room {
			return false
		}
		ended = after
		return true
	}
	if w.attempt(func() {
		need(w.depth(m, o, limit) >= o.Open(), "the book is too thin")
		earlier := len(w.Log.Removals)
		met = w.take(m, o, limit, hasRoom)
		for _, own := range []Reason{undercollateralized, fillLimit, priceBand} {
			if slices.Contains(w.Log.Removals[earlier:], Removal{o.ID, own, o.Filled}) {
				reason = own
			}
		}
		need(o.Open() == 0, "it did not fill")
	}) == "" {
		return met
	}
	w.remove(o, reason)
	w.undone[o.ID.Sub] += min(met+ended, max(room, 0))
	return 0
}

// depth sums the price levels that a taker reaches, of which it can meet no more than it can orders.
func (w *World) depth(m *Market, taker *Order, limit int) (size int64) {
	var levels []int64
	for _, o := range w.Book(m, -taker.Side) {
		if !slices.Contains(levels, o.Price) {
			levels = append(levels, o.Price)
		}
		if taker.Side.reaches(taker.Price, o.Price) && len(levels) <= limit {
			size += o.Open()
		}
	}
	return size
}
