package model

import "slices"

// Phase is a stage of a settlement.
type Phase int

// The phases. The zero value is a market that is not being settled.
const (
	cancelling Phase = iota + 1
	closing
	paying
	Done
)

// Settlement is the closing of a whole market at its Mark.
type Settlement struct {
	Phase  Phase
	forced bool
	// The claims' margin and profit, and how much of each can be paid.
	margin, marginPaid, profit, profitPaid Int
}

func (m *Market) isSettling() bool { return m.Settlement.Phase != 0 }

func (m *Market) startSettlement(price Int, status Status) {
	if !m.isSettling() {
		m.Settlement = Settlement{Phase: cancelling, forced: status != Expired}
		m.Mark, m.Stale, m.Status = price, false, status
	}
}

func (w *World) settleMarkets() {
	w.tidy()
	budget := w.Params.Exchange.SettlementSteps
	for _, m := range w.busy() {
		for budget > 0 && m.isSettling() && m.Settlement.Phase != Done {
			budget -= w.settleSome(m, budget)
			if w.tidy(); budget > 0 {
				w.nextPhase(m)
			}
		}
	}
	w.tidy()
}

// settleSome handles at most so many items of the present phase, and returns how many.
func (w *World) settleSome(m *Market, limit int) int {
	switch m.Settlement.Phase {
	case cancelling:
		return w.closeOrders(m, limit)
	case closing:
		positions := first(Filter(w.OpenPositions(), func(p *Position) bool { return p.Market == m.ID }), limit)
		for _, p := range positions {
			w.settlePosition(m, w.touch(p.Sub, m))
		}
		return len(positions)
	}
	claims := first(m.Claims, limit)
	for _, claim := range claims {
		m.Claims = m.Claims[1:]
		w.paySettled(m, claim)
	}
	return len(claims)
}

// closeOrders takes first what waits, so that a TWAP goes before its suborder, and then the book.
func (w *World) closeOrders(m *Market, limit int) int {
	waiting := sorted(Filter(w.Orders, func(o *Order) bool { return o.ID.Market == m.ID && o.ID.Kind == Twap }), byID)
	waiting = append(waiting, w.awaiting(m)...)
	for mv := fireOnFall; mv <= newLow; mv++ {
		for _, x := range w.waiters(m, mv) {
			waiting = append(waiting, x.order)
		}
	}
	waiting = first(waiting, limit)
	w.removeAll(waiting, marketClosed)
	booked := first(slices.Concat(w.Book(m, Buy), w.Book(m, Sell), w.Queue(m)), limit-len(waiting))
	w.removeAll(booked, marketClosed)
	return len(waiting) + len(booked)
}

func (w *World) settlePosition(m *Market, p *Position) {
	if !w.IsIsolated(p.Sub, m) && m.profit(p).Sign() < 0 {
		w.shareDeficit(p.Sub, m.Quote)
	}
	value, margin := m.valueAt(p.Size, m.Mark).Abs(), p.Margin
	payout := p.close(abs(p.Size), value)
	if payout.Sign() < 0 {
		w.collect(p.Sub, m, payout.Neg())
	}
	claim := Claim{To: p.Sub, Amount: payout.gain(), margin: least(margin, payout).gain()}
	if !m.Settlement.forced {
		claim.fee = value.ppmCeil(m.Taker)
	}
	if claim.Amount.Sign() > 0 || claim.fee.Sign() > 0 {
		m.Claims, m.Settlement.margin = append(m.Claims, claim), m.Settlement.margin.Add(claim.margin)
	}
}

func (w *World) nextPhase(m *Market) {
	s := &m.Settlement
	switch s.Phase++; s.Phase {
	case paying: // a shortage falls on the fund, then on profits, then on margins
		owed := sumClaims(m.Claims)
		w.drawOnFund(m, owed.Sub(m.Cash).gain())
		s.profit, s.marginPaid = owed.Sub(s.margin), least(s.margin, m.Cash)
		s.profitPaid = least(s.profit, m.Cash.Sub(s.marginPaid))
	case Done:
		w.payIn(m, Sub{}, m.Cash.Neg())
		if m.FundingDust = (Int{}); s.forced {
			m.Status = Demolished
		}
	}
}

func (w *World) paySettled(m *Market, c Claim) {
	s := m.Settlement
	paid := proRata(c.margin, s.marginPaid, s.margin).Add(proRata(c.Amount.Sub(c.margin), s.profitPaid, s.profit))
	w.payIn(m, c.To, paid.Neg())
	if c.fee.Sign() > 0 {
		fee := least(c.fee, w.Available(c.To, m.Quote))
		w.credit(c.To, m.Quote, fee.Neg())
		w.credit(FeeAccount, m.Quote, fee)
	}
}

func proRata(amount, part, whole Int) Int {
	if whole.Sign() == 0 {
		return Int{}
	}
	return amount.Mul(part).Floor(whole)
}
