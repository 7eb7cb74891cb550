package model

import "cmp"

// Modify gives an order a new open size, price or expiry. What is 0 stays.
type Modify struct {
	ID                 OrderID
	Size, Price, Until int64
}

func (c Modify) subaccount() Sub { return c.ID.Sub }
func (c Modify) checkForm()      { need(c != Modify{ID: c.ID}, "it changes nothing") }

func (c Modify) apply(w *World) {
	w.spend(c.ID.Sub, false)
	w.checkLane(c.ID)
	c.checkForm()
	o, m := w.changeable(c.ID)
	need(c.ID.Kind != Twap && c.ID.Leg == 0, "a TWAP, a suborder and a bracket cannot be modified")
	t := o.Terms
	t.Size, t.Price, t.Until = cmp.Or(c.Size, o.Open()), cmp.Or(c.Price, t.Price), cmp.Or(c.Until, t.Until)
	if t.Size <= o.Open() && t.Price == o.Price && t.Until == o.Until {
		t.checkFor(m, w.reducible(t.ID.Sub, m, t.Side) == t.Size)
		o.Size = o.Filled + t.Size
		return
	}
	w.checkTerms(&t)
	need(!m.Stale, "the price is stale")
	next := &Order{Terms: t, Stage: Queued, Trigger: o.Trigger, Best: o.Best, bracketLeg: o.bracketLeg}
	if o.Stage == Untriggered {
		if t.Condition.Type == Trailing && t.Price != o.Price {
			next.Condition.Trigger = o.Trigger
		}
		next.arm(m)
	}
	w.remove(o, replaced)
	w.admit(m, next)
}

func (w *World) changeable(id OrderID) (*Order, *Market) {
	o := w.order(id)
	need(o != nil && w.lapse(o) == "", "the order has ended")
	need(o.Stage != PendingPrice, "the order waits for a price")
	m := w.Market(id.Market)
	need(w.IsActive(m), "the market is not active")
	return o, m
}

// UpdateTriggers moves an order's trigger or its brackets. What is 0 stays.
type UpdateTriggers struct {
	ID       OrderID
	Trigger  int64
	Brackets [2]Bracket
}

func (u UpdateTriggers) subaccount() Sub { return u.ID.Sub }
func (u UpdateTriggers) checkForm() {
	need(u.ID.Kind != ShortTerm && u != UpdateTriggers{ID: u.ID}, "there is nothing to update")
}

func (u UpdateTriggers) apply(w *World) {
	o, m := w.changeable(u.ID)
	need(!m.Stale, "the price is stale")
	if u.Trigger != 0 {
		need(o.Condition.Type == StopLoss || o.Condition.Type == TakeProfit, "it has no trigger to set")
		w.moveTrigger(m, o, u.Trigger, o.priceFor(m, u.Trigger))
	}
	if u.Brackets != [2]Bracket{} {
		w.updateBrackets(m, o, u.Brackets)
	}
}

func (w *World) moveTrigger(m *Market, o *Order, trigger, price int64) {
	need(o.Stage == Untriggered, "it has fired")
	need(trigger%m.Tick == 0, "the trigger is off the tick")
	need(!o.firesAt(m, trigger), "it would fire at once")
	if o.Condition.Trigger, o.Trigger = trigger, trigger; o.place>>heightShift < w.Height { // it goes to the back once a block
		o.place = w.stamp()
	}
	w.reprice(m, o, price)
}

func (w *World) reprice(m *Market, o *Order, price int64) {
	w.hold(m, &o.Terms, func() { o.Price = price })
}
