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

// queuedMarkets returns where orders can be matched, the market that has waited longest first.
func (w *World) queuedMarkets() (markets []*Market) {
	for _, o := range sorted(Filter(w.Orders, (*Order).isQueued), byPlace) {
		if m := w.Market(o.ID.Market); w.canTrade(m) && !slices.Contains(markets, m) {
			markets = append(markets, m)
		}
	}
	return markets
}

func (w *World) wouldTrade(m *Market, o *Order) bool {
	best := w.best(m, -o.Side)
	return best != nil && o.Side.reaches(o.Price, best.Price)
}

// restPassive puts on the book what can rest without trading.
func (w *World) restPassive() {
	for _, m := range w.queuedMarkets() {
		for _, o := range w.Queue(m) {
			if o.isLive() && !o.isImmediate() && !w.wouldTrade(m, o) && w.mayAct(o) {
				w.giveTurn(m, o)
			}
		}
	}
}

// match stops at the block's cap on fills.
func (w *World) match() {
	budget := w.Params.Orders.FillsPerBlock
	w.undone = map[Sub]int{}
	for _, m := range w.queuedMarkets() {
		if m.halted {
			w.note(MatchingHalted)
			continue
		}
		for _, o := range w.Queue(m) {
			if budget > 0 && o.isLive() && w.mayAct(o) {
				budget -= w.giveTurn(m, o)
			}
		}
	}
}

// mayFill removes a resting order that has lapsed, or that the mark has moved past.
func (w *World) mayFill(m *Market, resting *Order) bool {
	if w.mayAct(resting) && !m.inBand(resting.Side, resting.Price) {
		w.remove(resting, priceBand)
	}
	return resting.isLive()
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
	case !m.inBand(o.Side, o.Price):
		w.remove(o, priceBand)
	case o.isImmediate() || o.ID.Kind == Suborder && w.Now >= o.Until:
		w.remove(o, iocRest)
	default:
		o.Stage, o.place = Resting, w.stamp()
	}
	return met
}

func (w *World) take(m *Market, taker *Order, limit int, hasRoom func(maker *Order) bool) (met int) {
	for ; taker.isLive(); met++ {
		switch maker := w.best(m, -taker.Side); {
		case maker == nil || !taker.Side.reaches(taker.Price, maker.Price):
			return met
		case met == limit:
			w.remove(taker, fillLimit)
			return met
		case !m.inBand(taker.Side, maker.Price):
			w.remove(taker, priceBand)
		case !w.mayFill(m, maker):
		case taker.TimeInForce == PostOnly:
			w.remove(taker, wouldCross)
			return met
		case maker.ID.Sub == taker.ID.Sub:
			w.remove(maker, selfTrade)
		case !hasRoom(maker):
			w.remove(taker, fillLimit)
		default:
			w.fill(m, maker, &party{order: taker, sub: taker.ID.Sub, side: taker.Side}, min(taker.Open(), maker.Open()))
		}
	}
	return met
}
