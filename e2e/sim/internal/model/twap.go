package model

import "cmp"

func (t *Terms) legs() int64 { return t.Slicing.Duration / t.Slicing.Interval }

func (t *Terms) legPrice(m *Market) int64 {
	switch {
	case t.Price != 0:
		return t.Price
	case t.Side == Buy: // a price that is above a subtick by less than a nanotick still rounds up
		return shiftUp(most(m.Mark, nano.times(m.Low).Add(N(m.High-m.Low))), t.Slicing.Tolerance, m.Tick)
	}
	return shiftDown(m.Mark, -t.Slicing.Tolerance, m.Tick)
}

// checkTwapFunds tries the whole size as one order, and takes it away again.
func (w *World) checkTwapFunds(m *Market, t Terms) {
	t.Price = t.legPrice(m)
	t.checkValue(m, t.Price, false)
	t.ID.Kind = Suborder
	orders := w.Orders
	w.hold(m, &t, func() { w.Orders = append(w.Orders, &Order{Terms: t, Stage: Queued}) })
	w.Orders = orders
}

func (o *Order) lastLeg() OrderID { return o.ID.linked(Suborder, uint64(o.legs()-o.LegsLeft)) }

func (w *World) suborder(parent *Order) *Order { return w.order(parent.lastLeg()) }

func (w *World) endTwapIfDone(parent *Order) {
	switch {
	case parent == nil:
	case parent.Open() == 0:
		w.remove(parent, filled)
	case parent.LegsLeft == 0:
		w.remove(parent, expired)
	}
}

func (w *World) sliceTwaps() {
	due := Filter(w.Orders, func(o *Order) bool { return o.Stage == Scheduled && o.LegsLeft > 0 && o.NextLeg <= w.Now })
	due = sorted(due, func(a, b *Order) int { return cmp.Or(cmp.Compare(a.NextLeg, b.NextLeg), byID(a, b)) })
	for _, o := range first(due, w.Params.Orders.ItemsPerStep) {
		if w.mayAct(o) {
			w.runLeg(o)
		}
	}
}

func (w *World) runLeg(parent *Order) {
	switch m := w.Market(parent.ID.Market); {
	case !w.canTrade(m):
		parent.Stage = Suspended
	case w.suborder(parent) != nil:
		parent.Stage, parent.NextLeg = Scheduled, w.Now+1
	default:
		switch w.attempt(func() { w.placeLeg(m, parent) }) {
		case "":
		case frozen: // by another market's price
			parent.Stage, parent.NextLeg = Scheduled, w.Now+parent.Slicing.Interval
		default:
			w.remove(parent, undercollateralized)
		}
	}
}

func (w *World) placeLeg(m *Market, parent *Order) {
	share := func(size, legs int64) int64 { return (size + legs - 1) / legs }
	size := min(share(parent.Open(), parent.LegsLeft), 3*share(parent.Size, parent.legs())) / m.Step * m.Step
	if parent.ReduceOnly {
		size = min(size, w.reduceOnlyRoom(parent.ID.Sub, m, parent.Side))
	}
	parent.Stage, parent.LegsLeft, parent.NextLeg = Scheduled, parent.LegsLeft-1, w.Now+parent.Slicing.Interval
	if size == 0 {
		w.endTwapIfDone(parent)
		return
	}
	w.accept(m, &Order{Stage: Triggered, Terms: Terms{
		ID: parent.lastLeg(), Side: parent.Side, Size: size, Price: parent.legPrice(m), Until: w.Now + 3,
		TimeInForce: parent.TimeInForce, AtMarket: parent.AtMarket, ReduceOnly: parent.ReduceOnly, Relayer: parent.Relayer,
	}})
}
