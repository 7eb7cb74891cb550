package model

// MarginMode says what backs a position. The zero value leaves the mode as it is.
type MarginMode int

// The margin modes.
const (
	Cross MarginMode = iota + 1
	Isolated
)

// SetLeverage sets a subaccount's leverage in a market, or returns to the default with 0.
type SetLeverage struct {
	Sub      Sub
	Market   uint32
	Leverage int64
	Mode     MarginMode
}

func (s SetLeverage) apply(w *World) {
	m := w.known(s.Market)
	need(!m.IsSpot() && s.Leverage <= m.MaxLeverage(), "the market does not allow the leverage")
	p := w.touch(s.Sub, m)
	if isolated := s.Mode == Isolated; s.Mode != 0 && isolated != w.IsIsolated(s.Sub, m) {
		need(!m.IsolatedOnly && w.isIdle(s.Sub, m), "the mode cannot change")
		need(sumClaims(Filter(m.Claims, func(c Claim) bool { return c.To == s.Sub })).Sign() == 0, "a claim is equity in one mode only")
		p.isolated = isolated
	}
	taken := w.takenBy(s.Sub, m.Quote, func() {
		p.leverage, p.orderLeverage, p.heldMargin = s.Leverage, 0, nil
		if p.Size != 0 {
			w.remargin(m, p)
		}
	})
	refuse(w.whyNoOutflow(s.Sub, m.Quote, taken))
}

func (w *World) remargin(m *Market, p *Position) {
	need(w.IsActive(m), "the market is not active")
	margin, isolated := p.Cost.Abs().ceil(N(w.Leverage(p.Sub, m))), w.IsIsolated(p.Sub, m)
	if margin.Less(p.Margin) {
		w.releaseMargin(m, p, p.Margin.Sub(margin), isolated)
	} else {
		w.shiftMargin(m, p.Sub, margin.Sub(p.Margin))
	}
}

func (w *World) releaseMargin(m *Market, p *Position, amount Int, keepInitial bool) {
	need(!m.Stale, "the price is stale")
	need(!m.payable(amount).Less(amount), "the market has no cash for it")
	w.shiftMargin(m, p.Sub, amount.Neg())
	initial := m.notional(p, cautious).ppmFloor(w.initialRatio(m))
	need(!keepInitial || !p.Margin.Sub(m.profit(p, cautious).loss()).Less(initial), "initial margin would not be left")
}

// shiftMargin moves money from the balance into a position's margin, or back.
func (w *World) shiftMargin(m *Market, sub Sub, amount Int) {
	if amount.Sign() != 0 {
		p := w.touch(sub, m)
		p.Margin = p.Margin.Add(amount)
		w.payIn(m, sub, amount)
	}
}

// MoveMargin adds From's money to the margin of a position of To, or takes margin out if Amount is negative.
type MoveMargin struct {
	From, To Sub
	Market   uint32
	Denom    string
	Amount   Int
}

func (c MoveMargin) apply(w *World) {
	m := w.known(c.Market)
	need(c.Denom == m.Quote && c.Amount.Sign() != 0, "it is no amount of the quote denom")
	need(w.Position(c.To, m).Size != 0, "there is no position")
	need(w.IsActive(m), "the market is not active")
	switch {
	case c.Amount.Sign() < 0:
		w.releaseMargin(m, w.touch(c.To, m), c.Amount.Neg(), true)
	case c.From == c.To && !w.IsIsolated(c.To, m): // the money stays in its backing, so no stale price keeps it
		w.shiftMargin(m, c.To, c.Amount)
		left, _ := w.limits(c.From, m.Quote, marks)
		need(left.Sign() >= 0, ShortAtTheMark)
	default:
		w.move(c.From, c.To, m.Quote, c.Amount)
		w.shiftMargin(m, c.To, c.Amount)
		refuse(w.whyNoOutflow(c.From, m.Quote, c.Amount))
	}
}

func (w *World) isIdle(sub Sub, m *Market) bool {
	return w.Position(sub, m).Size == 0 && len(w.OrdersOf(sub, m.ID)) == 0
}

func (w *World) adoptLeverage(sub Sub, m *Market, leverage int64) {
	if leverage != 0 && leverage != w.Leverage(sub, m) {
		need(leverage <= m.MaxLeverage() && w.isIdle(sub, m), "the order cannot bring this leverage")
		w.Position(sub, m).orderLeverage = leverage
	}
}

func (w *World) returnLeverage(sub Sub, m *Market) {
	if p := w.Position(sub, m); p.orderLeverage != 0 && w.isIdle(sub, m) {
		p.orderLeverage = 0
	}
}
