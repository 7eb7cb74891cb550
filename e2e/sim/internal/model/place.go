package model

import "slices"

// orderMsg is a message that the owner or a trading key signs, in either lane.
type orderMsg interface {
	subaccount() Sub
	checkForm()
}

// Place places an order.
type Place struct{ Terms }

func (p Place) subaccount() Sub { return p.ID.Sub }
func (p Place) checkForm()      { p.Terms.checkForm() }

func (p Place) apply(w *World) {
	t, sub := &p.Terms, p.ID.Sub
	w.spend(sub, false)
	w.checkLane(t.ID)
	need(w.lane.signer == sub.Owner || t.Relayer == "" || t.Relayer == sub.Owner, "a trading key names a relayer")
	m := w.checkTerms(t)
	w.checkRoom(t.ID)
	w.adoptLeverage(sub, m, t.Leverage)
	o := &Order{Terms: *t, Stage: Queued, Trigger: t.Condition.Trigger}
	switch t.ID.Kind {
	case Twap:
		w.checkTwapFunds(m, *t)
		o.Stage, o.LegsLeft, o.NextLeg = Scheduled, t.legs(), w.Now
	case Conditional:
		o.arm(m)
	}
	w.admit(m, o)
}

func (w *World) checkLane(id OrderID) {
	need((id.Kind == ShortTerm) == w.inLane(), "the order is in the wrong lane")
}

// checkRoom refuses an id that is not free, and an order too many.
func (w *World) checkRoom(id OrderID) {
	need(w.order(id) == nil, "the id is live")
	if id.Kind == ShortTerm {
		need(!slices.ContainsFunc(w.lane.earlyCancels, func(c earlyCancel) bool { return c.id == id && c.timeout >= w.lane.timeout }),
			"its cancel came first")
		need(len(w.shortTermOrders(id.Sub, 0)) < w.Params.Orders.ShortTermOrders, "too many short-term orders")
		return
	}
	need(!slices.ContainsFunc(w.Log.Removals, func(r Removal) bool { return r.ID == id }), "the id ended in this block")
	counted := Filter(w.Orders, func(o *Order) bool { return o.ID.Sub == id.Sub && o.ID.Kind >= LongTerm && o.ID.Kind <= Twap })
	need(len(counted) < w.Params.Orders.StatefulOrders, "too many stateful orders")
}

func (w *World) admit(m *Market, o *Order) {
	if o.ReduceOnly {
		need(w.reducible(o.ID.Sub, m, o.Side) > 0, "there is nothing to reduce")
		need(!o.isBooked() || o.isImmediate() || o.Size <= w.reduceOnlyRoom(o.ID.Sub, m, o.Side), "reduce-only orders would exceed the position")
	}
	if o.AtMarket && o.ID.Kind <= LongTerm {
		w.checkReach(m, o)
	}
	if w.inLane() && o.mayRest() {
		w.lane.offers = append(w.lane.offers, o.Terms)
	}
	w.accept(m, o)
	w.noteOffer(o)
}

// checkReach refuses a market order early. One that reaches a resting order must pass, and one that
// reaches nothing that was offered in this block must not. The rules leave the cases between open, such
// as an offer that has just been cancelled, or a short-term one that was refused its hold, so there the chain's word counts.
func (w *World) checkReach(m *Market, o *Order) {
	reached := func(t Terms) bool { return t.ID.Market == m.ID && t.Side != o.Side && o.Side.reaches(o.Price, t.Price) }
	if best := w.best(m, -o.Side); best == nil || !reached(best.Terms) {
		need(slices.ContainsFunc(slices.Concat(w.offers, w.lane.offers), reached) && !w.outOfReach, "it does not reach the book")
	}
}

func (o *Order) mayRest() bool { return o.isBooked() && !o.isImmediate() }

func (w *World) noteOffer(o *Order) {
	if o.mayRest() {
		w.offers = append(w.offers, o.Terms)
	}
}

// accept gives an order of any origin its nonce and its place in time, if it can be held for.
func (w *World) accept(m *Market, o *Order) {
	a := w.account(o.ID.Sub)
	need(!w.deadlinePassed(a), "a scheduled cancel is under way")
	a.Nonce++
	if o.Nonce, o.place = a.Nonce, w.stamp(); o.bracketLeg == 0 && o.hasBracket() {
		o.bracketLeg = 2 * o.Nonce
	}
	w.hold(m, &o.Terms, func() { w.Orders = append(w.Orders, o) })
}
