package model

const (
	maxSize     = 1 << 62
	maxLifetime = 95 * day
)

// checkForm holds the rules that need no market.
func (t *Terms) checkForm() {
	need(t.ID.Kind >= ShortTerm && t.ID.Kind <= Twap && t.ID.Leg == 0, "a trader cannot place this kind")
	need(t.Side == Buy || t.Side == Sell, "it has no side")
	need(t.Size > 0 && (t.Price > 0 || t.ID.Kind == Twap), "it has no size or no price")
	need(t.TimeInForce <= PostOnly, "its time in force is not known")
	need(!t.AtMarket || t.TimeInForce != GTC && t.TimeInForce != PostOnly, "a market order cannot rest")
	need((t.ID.Kind == Conditional) == (t.Condition != Condition{}), "its condition does not go with its kind")
	need((t.ID.Kind == Twap) == (t.Slicing != Slicing{}), "its slicing does not go with its kind")
	if c := t.Condition; c.Type == Trailing {
		need(c.Distance > 0 && c.Distance < million, "the trailing distance is out of range")
	} else if t.ID.Kind == Conditional {
		need(c.Trigger > 0 && c.Distance == 0, "it needs a trigger and no distance")
	}
	if s := t.Slicing; t.ID.Kind == Twap {
		need(s.Duration >= 300 && s.Duration <= day && s.Interval >= 30 && s.Interval <= 3600, "the TWAP's times are out of range")
		need(s.Duration%s.Interval == 0, "the interval does not divide the duration")
		need(s.Tolerance < million && (s.Tolerance == 0 || t.Price == 0), "the tolerance is not allowed")
	}
	if stop, take := t.Brackets[0].Trigger, t.Brackets[1].Trigger; t.hasBracket() {
		need(t.ID.Kind != ShortTerm && !t.ReduceOnly, "this order takes no bracket")
		need(stop == 0 || take == 0 || int64(t.Side)*(take-stop) > 0, "the brackets are the wrong way round")
	}
}

// checkFor holds the rules of a market. Neither the step nor the minimum value stops a whole close.
func (t *Terms) checkFor(m *Market, closes bool) {
	if m.IsSpot() {
		need(!t.ReduceOnly && !t.hasBracket() && t.Leverage == 0, "spot has no positions")
		need(m.Symbol != "" || t.ID.Kind != Conditional && t.Price != 0, "the market has no oracle")
	}
	need(closes || t.Size%m.Step == 0, "the size is off the step")
	stop, take := t.Brackets[0], t.Brackets[1]
	need(t.Condition.Type == Trailing || t.Condition.Trigger%m.Tick == 0, "the trigger is off the tick")
	for _, price := range []int64{t.Price, stop.Trigger, stop.Worst, take.Trigger, take.Worst} {
		need(price%m.Tick == 0, "a price is off the tick")
	}
	if t.Price != 0 {
		t.checkValue(m, t.Price, closes)
	}
}

func (t *Terms) checkValue(m *Market, price int64, closes bool) {
	need(t.Size <= maxSize, "it is too large")
	size := t.Size
	if t.ID.Kind == Twap {
		size, closes = size/t.legs(), false
		need(size >= m.Step, "a leg is less than a step")
	}
	need(closes || !m.Value(size, price).Less(m.MinValue), "it is worth too little")
}

// checkTerms holds what a new order and a replacement must both meet.
func (w *World) checkTerms(t *Terms) *Market {
	t.checkForm()
	m := w.known(t.ID.Market)
	need(w.IsActive(m), "the market is not active")
	t.checkFor(m, w.reducible(t.ID.Sub, m, t.Side) == t.Size)
	if t.ID.Kind == ShortTerm {
		need(w.inShortTermRange(t.Until), "its height is out of range")
	} else {
		need(t.Until > w.Now && t.Until <= w.Now+maxLifetime, "its time is out of range")
		need(t.Until >= w.Now+t.Slicing.Duration-t.Slicing.Interval, "it expires before its last leg")
	}
	need(!m.Stale || t.ID.Kind == Conditional, "the price is stale")
	return m
}
