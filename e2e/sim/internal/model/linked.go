package model

// afterFill carries a fill over to a TWAP's parent, to brackets and to reduce-only orders.
func (w *World) afterFill(m *Market, p *party, size int64) {
	if o := p.order; o != nil {
		carrier := o
		if o.ID.Kind == Suborder {
			carrier = w.order(o.ID.linked(Twap, 0))
			carrier.Filled += size
		}
		if o.Open() == 0 {
			w.remove(o, filled)
		}
		if o.ID.Kind == Conditional && o.ID.Leg != 0 {
			w.shrinkBracket(m, w.order(o.ID.linked(Conditional, o.ID.Leg^1)), size)
		}
		for i, bracket := range carrier.Brackets {
			if bracket.Trigger != 0 {
				w.growBracket(m, carrier.bracket(m, i), size)
			}
		}
	}
	if p.shrank {
		w.endIfClosed(p.sub, m, p.side)
	}
}

// endIfClosed ends the reduce-only orders of a position that a trade of this side has closed or flipped.
func (w *World) endIfClosed(sub Sub, m *Market, side Side) {
	if w.reducible(sub, m, side) == 0 {
		w.removeAll(Filter(w.OrdersOf(sub, m.ID), func(o *Order) bool { return o.ReduceOnly && o.Side == side }), reduceOnly)
	}
}

// fitToPosition shrinks stops with a position that the chain has shrunk. It returns the number of reduce-only orders.
func (w *World) fitToPosition(sub Sub, m *Market, side Side) int {
	orders := Filter(w.OrdersOf(sub, m.ID), func(o *Order) bool { return o.ReduceOnly })
	w.endIfClosed(sub, m, side)
	for _, o := range Filter(orders, (*Order).isStop) {
		o.Size = min(o.Size, o.Filled+w.reducible(sub, m, side))
	}
	return len(orders)
}

// bracket returns the order that the stop-loss (0) or the take-profit (1) becomes.
func (o *Order) bracket(m *Market, i int) Terms {
	b := o.Brackets[i]
	t := Terms{
		ID: o.ID.linked(Conditional, o.bracketLeg+uint64(i)), Side: -o.Side, Price: b.Worst, AtMarket: true, ReduceOnly: true,
		Condition: Condition{Type: StopLoss + ConditionType(i), Trigger: b.Trigger}, Relayer: o.Relayer,
	}
	const slippage = million / 10
	switch {
	case t.Price != 0:
	case t.Side == Buy:
		t.Price = shiftDown(nano.times(b.Trigger), slippage, m.Tick)
	default:
		t.Price = shiftUp(nano.times(b.Trigger), -slippage, m.Tick)
	}
	return t
}

func (w *World) growBracket(m *Market, t Terms, size int64) {
	t.Size, t.Until = min(size, w.reducible(t.ID.Sub, m, t.Side)), w.Now+maxLifetime
	if o := w.order(t.ID); o != nil {
		o.Size += t.Size
	} else if t.Size > 0 {
		w.attempt(func() { w.accept(m, &Order{Terms: t, Stage: Untriggered, Trigger: t.Condition.Trigger}) })
	}
}

func (w *World) shrinkBracket(m *Market, o *Order, size int64) {
	switch {
	case o == nil:
	case o.Open() <= size || w.reducible(o.ID.Sub, m, o.Side) == 0:
		w.remove(o, linkedOrderEnded)
	default:
		o.Size -= size
	}
}

func (w *World) updateBrackets(m *Market, o *Order, brackets [2]Bracket) {
	for i, b := range brackets {
		if b.Trigger != 0 {
			o.Brackets[i] = b
		}
	}
	o.checkForm()
	o.checkFor(m, true)
	if o.bracketLeg == 0 {
		o.bracketLeg = 2 * o.Nonce
	}
	for i, b := range brackets {
		if b.Trigger == 0 {
			continue
		}
		t := o.bracket(m, i)
		if live := w.order(t.ID); live != nil {
			w.moveTrigger(m, live, b.Trigger, t.Price)
		} else if o.Filled > 0 {
			need(!t.firesAt(m, b.Trigger), "it would fire at once")
			w.growBracket(m, t, o.Filled)
		}
	}
}

// reduceOnlyRoom is the part of a position that no reduce-only order rests for, or is about to.
func (w *World) reduceOnlyRoom(sub Sub, m *Market, side Side) int64 {
	room := w.reducible(sub, m, side)
	for _, o := range w.OrdersOf(sub, m.ID) {
		if o.ReduceOnly && o.isBooked() && !o.isImmediate() {
			room -= o.Open()
		}
	}
	return max(room, 0)
}

// trimReduceOnly walks every position's closing orders, best first, and cancels the reduce-only ones
// for which too little would be left.
func (w *World) trimReduceOnly() {
	for _, p := range w.Positions {
		left := abs(p.Size)
		if left == 0 {
			continue
		}
		for _, o := range w.Book(w.Market(p.Market), p.ClosingSide()) {
			if o.ID.Sub != p.Sub {
				continue
			}
			if left -= o.Open(); left < 0 && o.ReduceOnly {
				w.remove(o, reduceOnly)
			}
		}
	}
}
