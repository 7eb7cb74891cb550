package model

import (
	"cmp"
	"slices"
)

// Book returns one side of a market's resting orders, by price and then time.
func (w *World) Book(m *Market, side Side) []*Order {
	resting := Filter(w.Orders, func(o *Order) bool { return o.Stage == Resting && o.ID.Market == m.ID && o.Side == side })
	return sorted(resting, func(a, b *Order) int { return cmp.Or(int(side)*cmp.Compare(b.Price, a.Price), byPlace(a, b)) })
}

// Queue returns the orders that wait for a match: post-only ones, then what the chain made, then the rest.
func (w *World) Queue(m *Market) []*Order {
	group := func(o *Order) int {
		return slices.Index([]bool{o.TimeInForce == PostOnly, o.Stage == Triggered, true}, true)
	}
	queued := Filter(w.Orders, func(o *Order) bool { return o.isQueued() && o.ID.Market == m.ID })
	return sorted(queued, func(a, b *Order) int { return cmp.Or(group(a)-group(b), byPlace(a, b)) })
}

func (w *World) best(m *Market, side Side) *Order {
	if book := w.Book(m, side); len(book) > 0 {
		return book[0]
	}
	return nil
}

// match starts with the market that has waited longest, and stops at the block's cap on fills.
func (w *World) match() {
	var markets []*Market
	for _, o := range sorted(Filter(w.Orders, (*Order).isQueued), byPlace) {
		if m := w.Market(o.ID.Market); w.canTrade(m) && !slices.Contains(markets, m) {
			markets = append(markets, m)
		}
	}
	budget := w.Params.Orders.FillsPerBlock
	w.undone = map[Sub]int{}
	for _, m := range markets {
		for _, o := range w.Queue(m) {
			if budget > 0 && o.isLive() && w.mayAct(o) {
				budget -= w.giveTurn(m, o)
			}
		}
	}
}

// giveTurn returns how many resting orders the taker met.
func (w *World) giveTurn(m *Market, o *Order) (met int) {
	if o.ReduceOnly {
		o.Size = min(o.Size, o.Filled+w.reducible(o.ID.Sub, m, o.Side))
	}
	if o.TimeInForce == FOK {
		return w.fillOrKill(m, o)
	}
	switch met = w.take(m, o, w.Params.Orders.FillsPerOrder, func(*Order) bool { return true }); {
	case !o.isLive():
	case o.isImmediate() || o.ID.Kind == Suborder && w.Now >= o.Until:
		w.remove(o, iocRest)
	default:
		o.Stage, o.place = Resting, w.stamp()
	}
	return met
}

func (w *World) take(m *Market, taker *Order, limit int, mayFill func(maker *Order) bool) (met int) {
	for ; taker.isLive(); met++ {
		switch maker := w.best(m, -taker.Side); {
		case maker == nil || !taker.Side.reaches(taker.Price, maker.Price):
			return met
		case met == limit:
			w.remove(taker, fillLimit)
			return met
		case !w.mayAct(maker):
		case taker.TimeInForce == PostOnly:
			w.remove(taker, wouldCross)
			return met
		case maker.ID.Sub == taker.ID.Sub:
			w.remove(maker, selfTrade)
		case !mayFill(maker):
			w.remove(taker, fillLimit)
		default:
			w.fill(m, maker, &party{order: taker, sub: taker.ID.Sub, side: taker.Side}, min(taker.Open(), maker.Open()))
		}
	}
	return met
}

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
	if best := w.best(m, -o.Side); room < w.Params.Orders.FillsPerOrder && best != nil && o.Side.reaches(o.Price, best.Price) {
		reason = fillLimit
	}
	mayFill := func(maker *Order) bool {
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
		met = w.take(m, o, limit, mayFill)
		for _, own := range []Reason{undercollateralized, fillLimit} {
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
