package model

import (
	"cmp"
	"slices"
)

// Update changes a market at the end of the block. What has its zero value stays.
type Update struct {
	Market     uint32
	Status     Status
	Tick, Step int64
	MinValue   Int
	Fees       Fees
	Margins    Margins
	Risk       RiskChange
	AllowCross bool
	// Price is what a demolished derivative settles at, in subticks, or 0 for the mark.
	Price int64
}

// update is what this block's proposals have made of a market.
type update struct {
	MarketTerms
	price Int
}

func (u Update) apply(w *World) {
	m := w.known(u.Market)
	next := update{MarketTerms: m.MarketTerms}
	if i := slices.IndexFunc(w.updates, func(old update) bool { return old.ID == m.ID }); i >= 0 {
		next = w.updates[i]
	}
	need(!m.isSettling() && next.Status != Demolished, "the market has ended")
	next.Status, next.Tick, next.Step = cmp.Or(u.Status, next.Status), cmp.Or(u.Tick, next.Tick), cmp.Or(u.Step, next.Step)
	if next.IsolatedOnly = next.IsolatedOnly && !u.AllowCross; u.MinValue.Sign() > 0 {
		next.MinValue = u.MinValue
	}
	if next.price = nano.times(u.Price); u.Price == 0 {
		next.price = m.Mark
	}
	next.set(u.Fees, u.Margins)
	next.changeRisk(u.Risk)
	next.check()
	w.updates = append(Filter(w.updates, func(old update) bool { return old.ID != m.ID }), next)
}

func (w *World) updateMarkets() {
	for _, u := range w.updates {
		if m := w.Market(u.ID); !m.isSettling() {
			w.setTerms(m, u)
		}
	}
	w.updates = nil
	budget := w.Params.Orders.ItemsPerStep
	for _, m := range first(Filter(w.Markets, func(m *Market) bool { return m.Updating }), budget) {
		switch {
		case budget <= 0:
		case m.Status == Demolished:
			budget -= w.closeOrders(m, budget)
			m.Updating = budget == 0
		default:
			budget -= w.visitOrders(m, budget)
		}
	}
}

func (w *World) setTerms(m *Market, u update) {
	was := m.MarketTerms
	for _, p := range w.Positions {
		if p.Market == m.ID && was.IsolatedOnly { // what is open stays isolated
			p.isolated = !w.isIdle(p.Sub, m)
		}
	}
	demolished := u.Status == Demolished
	if demolished && m.IsSpot() || u.Taker != was.Taker || max(u.Maker, 0) != max(was.Maker, 0) || u.MaxLeverage() != was.MaxLeverage() {
		m.Updating, m.visited = true, stop{part: -1}
		for _, o := range w.Orders {
			if o.ID.Market == m.ID {
				p := w.Position(o.ID.Sub, m)
				_, margin := w.needs(p.Sub, m, m.Quote)
				o.heldUnder, p.heldMargin = cmp.Or(o.heldUnder, &was), cmp.Or(p.heldMargin, &margin)
			}
		}
	}
	if u.Risk.FromBook != was.Risk.FromBook && m.Expiry == 0 { // the two kinds of premium are paid at different rates
		m.samples = []sample{{time: m.lastSample().time}}
	}
	if was.IsolatedOnly && !u.IsolatedOnly && !demolished { // it joins the pool, with what it lacks
		w.drawOnPool(m, m.Deficit)
		m.Deficit = Int{}
	}
	m.MarketTerms = u.MarketTerms
	if demolished && !m.IsSpot() {
		m.startSettlement(u.price, Paused)
	}
}

// Imported notes that the state has moved to a new chain, where an unfinished update starts over.
func (w *World) Imported() {
	for _, m := range w.Markets {
		m.visited = stop{part: -1}
	}
}

// stop is a place on the way through a market's orders: what waits, a stop with no order, and then the book.
type stop struct {
	part int
	waiter
}

func (w *World) stops(m *Market) (stops []stop) {
	for mv := fireOnFall; mv <= newLow; mv++ {
		for _, x := range w.waiters(m, mv) {
			stops = append(stops, stop{int(mv), x})
		}
	}
	booked := sorted(Filter(w.Orders, func(o *Order) bool { return o.ID.Market == m.ID && o.isBooked() }), byPlace)
	for part, orders := range [][]*Order{w.awaiting(m), append([]*Order{{}}, booked...)} {
		for _, o := range orders {
			stops = append(stops, stop{int(newLow) + 1 + part, waiter{place: o.place, order: o}})
		}
	}
	return Filter(stops, func(s stop) bool { return cmp.Or(s.part-m.visited.part, s.compare(m.visited.waiter)) > 0 })
}

// visitOrders goes on through an updated market's orders, and returns how many it handled.
func (w *World) visitOrders(m *Market, limit int) (used int) {
	for _, s := range w.stops(m) {
		if used >= limit {
			return used
		}
		switch m.visited = s; {
		case s.place == 0: // the stop with no order
		case !s.order.isLive():
			if s.part > int(newLow)+1 { // the book was listed before it ended
				used++
			}
		case w.isBehind(m, s.order):
			used += w.rehold(s.order.ID.Sub, m)
		default:
			used++
		}
	}
	for _, p := range w.Positions {
		if p.Market == m.ID {
			w.rehold(p.Sub, m)
		}
	}
	m.Updating = false
	return used
}

// isBehind reports whether an order, or the margin for its subaccount's orders, is not what the terms ask for.
func (w *World) isBehind(m *Market, o *Order) bool {
	if o.holdsFunds() && m.heldDenom(o.Side) == m.Quote && o.heldUnder != nil && o.heldFee(m, o.heldUnder).cmp(o.heldFee(m, &m.MarketTerms)) != 0 {
		return true
	}
	own, margin := w.needs(o.ID.Sub, m, m.Quote)
	return w.held(o.ID.Sub, m, m.Quote).cmp(own.Add(margin)) != 0
}

// rehold takes what a subaccount's orders now need, and cancels the newest until it can afford the rest.
func (w *World) rehold(sub Sub, m *Market) (handled int) {
	before, orders := w.Available(sub, m.Quote), w.OrdersOf(sub, m.ID)
	w.Position(sub, m).heldMargin = nil
	for _, o := range orders {
		o.heldUnder = nil
	}
	for _, o := range sorted(orders, func(a, b *Order) int { return cmp.Compare(b.Nonce, a.Nonce) }) {
		short := w.whyNoHold(sub, m, m.Quote, before.Sub(w.Available(sub, m.Quote))) != ""
		if short && o.holdsFunds() && m.heldDenom(o.Side) == m.Quote {
			w.remove(o, undercollateralized)
		}
	}
	return len(orders)
}
