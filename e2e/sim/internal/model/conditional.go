package model

// FiresOnFall reports whether a conditional order fires at or below its trigger.
func (t *Terms) FiresOnFall() bool { return (t.Condition.Type == TakeProfit) == (t.Side == Buy) }

// firesAt rounds the mark against firing.
func (t *Terms) firesAt(m *Market, trigger int64) bool {
	if t.FiresOnFall() {
		return m.High <= trigger
	}
	return m.Low >= trigger
}

// arm gives a new conditional order its stage. One whose condition holds stays in this block's queue.
func (o *Order) arm(m *Market) {
	if m.Stale {
		o.Stage = PendingPrice
		return
	}
	if o.startTrailing(m); !o.firesAt(m, o.Trigger) {
		o.Stage = Untriggered
	}
}

func (o *Order) startTrailing(m *Market) {
	switch {
	case o.Condition.Type != Trailing || o.Best != 0:
	case o.FiresOnFall():
		o.trail(m.Low)
	default:
		o.trail(m.High)
	}
}

func (o *Order) trail(best int64) {
	if o.Best = best; o.FiresOnFall() {
		o.Trigger = shiftDown(nano.times(best), -o.Condition.Distance, 1)
	} else {
		o.Trigger = shiftUp(nano.times(best), o.Condition.Distance, 1)
	}
}

// priceFor keeps a market order's worst price in proportion to its trigger, to the nearest tick.
func (o *Order) priceFor(m *Market, trigger int64) int64 {
	if !o.AtMarket || o.Condition.Trigger == 0 {
		return o.Price
	}
	return shiftDown(nano.times(o.Price).times(trigger).Floor(N(o.Condition.Trigger)).Add(nano.times(m.Tick/2)), 0, m.Tick)
}

func (w *World) fire(m *Market, o *Order) {
	if o.Condition.Type == Trailing {
		w.attempt(func() { w.reprice(m, o, o.priceFor(m, o.Trigger)) })
	}
	o.Stage, o.place = Triggered, w.stamp()
}

// awaiting returns the orders that wait for a market to trade again, oldest first.
func (w *World) awaiting(m *Market) []*Order {
	return sorted(Filter(w.Orders, func(o *Order) bool {
		return o.ID.Market == m.ID && (o.Stage == PendingPrice || o.Stage == Suspended)
	}), byPlace)
}

func (w *World) resume() {
	budget := w.Params.Orders.ItemsPerStep
	for _, m := range Filter(w.Markets, w.canTrade) {
		for _, o := range first(w.awaiting(m), budget) {
			switch budget--; {
			case !w.mayAct(o):
			case o.ID.Kind == Twap:
				w.runLeg(o)
			default:
				o.Stage, o.place = Untriggered, w.stamp()
				o.startTrailing(m)
			}
		}
	}
}
