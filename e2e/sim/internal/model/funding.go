package model

// sample is a value that holds from its time until the next sample's.
type sample struct {
	time  int64
	value Int
}

// weigh sums value × seconds up to a time.
func weigh(samples []sample, end int64) (sum Int) {
	for i, s := range samples {
		until := end
		if i+1 < len(samples) {
			until = samples[i+1].time
		}
		sum = sum.Add(s.value.times(max(until-s.time, 0)))
	}
	return sum
}

// one is a premium or a rate of 100%.
var one = Pow10(18)

func (m *Market) lastSample() sample { return m.samples[len(m.samples)-1] }

func (w *World) intervalEnd(m *Market) int64 {
	interval := w.Params.Exchange.FundingInterval
	return (m.lastSample().time/interval + 1) * interval
}

// startInterval carries a premium from the book over, since the book has stood as it is.
func (w *World) startInterval(m *Market) {
	start := sample{time: w.Now}
	if m.Risk.FromBook {
		start = sample{w.Now - w.Now%w.Params.Exchange.FundingInterval, m.lastSample().value}
	}
	m.samples = []sample{start}
	m.due = w.intervalEnd(m)
}

func (w *World) fundAndExpire() {
	for _, m := range w.Markets {
		switch {
		case m.IsSpot() || m.isSettling():
		case m.Expiry != 0:
			w.approachExpiry(m)
		case m.due != 0 && w.Now >= m.due:
			if w.fundIfDue(m); !w.hasPositions(m) { // it sleeps until its next trade
				m.due = 0
			}
		}
	}
}

func (w *World) hasPositions(m *Market) bool {
	return find(w.Positions, func(p *Position) bool { return p.Market == m.ID && p.Size != 0 }) != nil
}

func (w *World) fundIfDue(m *Market) {
	end := w.intervalEnd(m)
	pays := w.IsActive(m) && w.hasPositions(m)
	switch {
	case w.Now < end:
		m.due = end
		return
	case pays && m.Stale || m.Updating: // it looks again, less often as the outage goes on
		m.due = w.Now + 1 + min((w.Now-end)/8, 60)
		return
	case pays:
		m.FundingIndex = m.FundingIndex.Add(w.fundingRate(m, weigh(m.samples, end)).Mul(m.Mark).Floor(one))
	}
	w.startInterval(m)
}

// fundingRate pays a premium from trades over a day, and one from the book over eight hours.
func (w *World) fundingRate(m *Market, premiumSeconds Int) Int {
	const hour = 3600
	params := w.Params.Exchange
	interest, limit := one.ppmFloor(params.FundingInterest*params.FundingInterval), one.ppmFloor(params.FundingCap)
	if m.Risk.FromBook {
		premiumSeconds = premiumSeconds.times(day / (8 * hour))
		limit = least(one.ppmFloor(params.BookFundingCap*params.FundingInterval).Floor(N(hour)), one.ppmFloor(m.Maintenance).Floor(N(2)))
		if premiumSeconds.Sign() != 0 {
			w.note(BookPremiumPaid)
		}
	}
	return most(least(premiumSeconds.Add(interest).Floor(N(day)), limit), limit.Neg())
}

// payWaitingFunding pays the intervals that have waited for this block's prices, before its close-outs.
func (w *World) payWaitingFunding() {
	for _, m := range Filter(w.Markets, w.canTrade) {
		if w.hasPositions(m) {
			w.fundBeforeTrade(m)
		}
	}
}

// fundBeforeTrade pays an interval that has waited for a price, before a position changes hands.
func (w *World) fundBeforeTrade(m *Market) {
	if !m.IsSpot() && m.Expiry == 0 && (m.due == 0 || w.Now >= w.intervalEnd(m)) {
		w.fundIfDue(m)
	}
}

// touch settles a position's funding, rounded against it. Whole units of what that leaves go to the fund.
func (w *World) touch(sub Sub, m *Market) *Position {
	p := w.Position(sub, m)
	change := p.fundingIndex.Sub(m.FundingIndex)
	received := m.valueAt(p.Size, change)
	p.Margin, p.fundingIndex = p.Margin.Add(received), m.FundingIndex
	if dust := change.times(p.Size).Mul(m.up).Sub(received.Mul(m.DustPerUnit())); dust.Sign() > 0 {
		m.FundingDust = m.FundingDust.Add(dust)
		whole := m.payable(m.FundingDust.Floor(m.DustPerUnit()))
		m.FundingDust = m.FundingDust.Sub(whole.Mul(m.DustPerUnit()))
		w.payIn(m, Sub{}, whole.Neg())
	}
	return p
}
