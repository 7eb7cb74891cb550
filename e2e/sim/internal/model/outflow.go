package model

import "slices"

// The refusals of an outflow. ShortAtTheMark is for what the balance has, and the positions keep back.
const (
	ShortAtTheMark = "free collateral is short"
	frozen         = "the money backs a position with a stale price"
)

// room returns what the cross positions add to an available balance, or take from it: first for money that
// leaves, and then for cross orders.
func (w *World) room(b backing, at prices) (outflows, orders Int) {
	var profit Int
	weight, excess := int64(million), w.crossClaims(b)
	for _, p := range w.backed(b) {
		m := w.Market(p.Market)
		own := m.profit(p, at)
		if own.Sign() > 0 {
			weight = min(weight, m.Risk.ProfitWeight)
		}
		profit = profit.Add(own).Sub(p.Margin.loss()) // funding can take a margin below 0
		excess = excess.Add(p.Margin).Add(own).Sub(m.notional(p, at).ppmFloor(w.initialRatio(m)))
	}
	return least(profit.loss().Neg(), excess), least(profit.gain().ppmFloor(weight).Sub(profit.loss()), excess)
}

// limits returns what is withdrawable and the order power. Either may be below 0.
func (w *World) limits(sub Sub, denom string, at prices) (withdrawable, orderPower Int) {
	available := w.Available(sub, denom)
	for _, p := range w.positionsOf(sub) {
		if m := w.Market(p.Market); m.Quote == denom && m.Risk.ReachesBalance && w.IsIsolated(sub, m) {
			available = available.Sub(p.Margin.Add(m.profit(p, at)).loss())
		}
	}
	outflows, orders := w.room(cross(sub, denom), at)
	return available.Add(outflows), available.Add(orders)
}

// FreeCollateral returns what may leave a subaccount if no price is stale.
func (w *World) FreeCollateral(sub Sub, denom string) Int {
	withdrawable, _ := w.limits(sub, denom, cautious)
	return withdrawable
}

// OrderPower returns what a subaccount's cross orders may hold.
func (w *World) OrderPower(sub Sub, denom string) Int {
	_, power := w.limits(sub, denom, cautiousIfHalted)
	return power
}

func (w *World) isFrozen(sub Sub, denom string) bool {
	return slices.ContainsFunc(w.backed(cross(sub, denom)), func(p *Position) bool { return w.Market(p.Market).Stale })
}

// whyNoOutflow judges what has just left a subaccount's cross backing. It returns nothing if that was allowed.
func (w *World) whyNoOutflow(sub Sub, denom string, taken Int) refusal {
	switch {
	case taken.Sign() <= 0:
	case w.isFrozen(sub, denom):
		return frozen
	case w.Available(sub, denom).Sign() < 0:
		return "the balance is short"
	case w.FreeCollateral(sub, denom).Sign() < 0:
		return ShortAtTheMark
	}
	return ""
}

// whyNoHold is whyNoOutflow for what orders in a market have just set aside.
func (w *World) whyNoHold(sub Sub, m *Market, denom string, taken Int) refusal {
	switch {
	case m.IsSpot():
		return w.whyNoOutflow(sub, denom, taken)
	case m.Stale && w.Available(sub, denom).Sign() >= 0: // the order waits for a price, and its fill is checked
	case w.IsIsolated(sub, m):
		return w.whyNoOutflow(sub, denom, taken)
	case taken.Sign() > 0 && w.OrderPower(sub, denom).Sign() < 0:
		return "order power is short"
	}
	return ""
}

// takenBy returns how much a change takes from an available balance.
func (w *World) takenBy(sub Sub, denom string, change func()) Int {
	before := w.Available(sub, denom)
	change()
	return before.Sub(w.Available(sub, denom))
}

// hold makes a change to an order, and refuses it if the subaccount cannot hold for it.
func (w *World) hold(m *Market, t *Terms, change func()) {
	sub, denom := t.ID.Sub, m.heldDenom(t.Side)
	refuse(w.whyNoHold(sub, m, denom, w.takenBy(sub, denom, change)))
}

func (w *World) debit(sub Sub, denom string, amount Int) {
	need(amount.Sign() > 0, "the amount is not above 0")
	w.credit(sub, denom, amount.Neg())
	refuse(w.whyNoOutflow(sub, denom, amount))
}

// Standing is what a query tells of a subaccount's cross backing.
type Standing struct{ Equity, Initial, Maintenance, Withdrawable, OrderPower Int }

// Standing returns a subaccount's figures in a denom.
func (w *World) Standing(sub Sub, denom string) Standing {
	h := w.health(cross(sub, denom))
	s := Standing{Equity: h.equity, Initial: h.initial, Maintenance: h.maintenance, OrderPower: w.OrderPower(sub, denom).gain()}
	if !w.isFrozen(sub, denom) {
		s.Withdrawable = w.FreeCollateral(sub, denom).gain()
	}
	return s
}
