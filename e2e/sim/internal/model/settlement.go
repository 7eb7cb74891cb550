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
	// paysAtOnce is true where the pool pays each position as it closes, with no claim.
	paysAtOnce bool
	// The claims' margin and profit, and how much of each can be paid.
	margin, marginPaid, profit, profitPaid Int
}

func (m *Market) isSettling() bool { return m.Settlement.Phase != 0 }

func (m *Market) startSettlement(price Int, status Status) {
	if !m.isSettling() {
		forced := status != Expired
		m.Settlement = Settlement{Phase: cancelling, forced: forced, paysAtOnce: !forced && !m.IsolatedOnly && m.Risk.closesOut()}
		m.Mark, m.Stale, m.Status = price, false, status
	}
}

func (w *World) settleMarkets() {
	w.tidy()
	budget := w.Params.Exchange.SettlementSteps
	for _, m := range w.busy() {
		for budget > 0 && m.isSettling() && m.Settlement.Phase != Done {
			budget -= w.settleSome(m, budget)
			phaseIsOver := budget > 0 && w.closeOutAtExpiry(m)
			w.tidy()
			if !phaseIsOver {
				break
			}
			w.nextPhase(m)
		}
	}
	w.trimReduceOnly()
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
	b, s := w.backingOf(p.Sub, m), &m.Settlement
	if !s.paysAtOnce {
		w.spreadDebt(b)
	}
	var fee Int
	value, margin := m.notional(p, marks), p.Margin
	if !s.forced {
		fee = least(value.ppmCeil(m.Taker), w.health(b).equity.gain())
	}
	payout := p.close(abs(p.Size), value)
	if s.paysAtOnce {
		w.coverApart(p.Sub, m, w.handOver(b, m, payout))
		w.move(p.Sub, FeeAccount, m.Quote, fee)
		return
	}
	m.Deficit = m.Deficit.Add(payout.loss()).Sub(w.collect(b, m, payout.loss()))
	if claim := (Claim{To: p.Sub, Amount: payout.gain(), margin: least(margin, payout).gain(), fee: fee}); payout.Sign() > 0 || fee.Sign() > 0 {
		m.Claims, s.margin = append(m.Claims, claim), s.margin.Add(claim.margin)
	}
	if b.isCross() {
		m.Deficit = m.Deficit.Add(w.forgive(b, m))
	}
}

func (w *World) nextPhase(m *Market) {
	s := &m.Settlement
	switch s.Phase++; s.Phase {
	case paying: // what is missing falls on the fund, then on profits, then on margins, and then on the pool
		owed := sumClaims(m.Claims)
		fundPaid := w.drawOnFund(m, owed.Sub(m.Cash).gain())
		m.Deficit = m.Deficit.Sub(fundPaid).Sub(m.Cash.loss())
		w.drawOnPool(m, m.Cash.loss())
		s.profit, s.marginPaid = owed.Sub(s.margin), least(s.margin, m.Cash)
		s.profitPaid = least(s.profit, m.Cash.Sub(s.marginPaid))
	case Done:
		w.payIn(m, Sub{}, m.Cash.Neg())
		m.FundingDust, m.Deficit = Int{}, Int{}
		if s.forced {
			m.Status = Demolished
		}
	}
}

func (w *World) paySettled(m *Market, c Claim) {
	s := m.Settlement
	paid := proRata(c.margin, s.marginPaid, s.margin).Add(proRata(c.Amount.Sub(c.margin), s.profitPaid, s.profit))
	w.payIn(m, c.To, paid.Neg())
	m.Deficit = m.Deficit.Sub(c.Amount.Sub(paid))
	if c.To.Owner == "" {
		return
	}
	w.move(c.To, FeeAccount, m.Quote, least(c.fee, w.Available(c.To, m.Quote)).gain())
	if !m.IsolatedOnly { // the claim may have stood behind a negative balance
		w.coverApart(c.To, m, w.forgive(cross(c.To, m.Quote), m))
	}
}

func proRata(amount, part, whole Int) Int {
	if whole.Sign() == 0 {
		return Int{}
	}
	return amount.Mul(part).Floor(whole)
}
