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

func (w *World) intervalEnd(m *Market) int64 {
	interval := w.Params.Exchange.FundingInterval
	return (m.samples[len(m.samples)-1].time/interval + 1) * interval
}

func (w *World) startInterval(m *Market) {
	m.samples = []sample{{time: w.Now}}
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
	params, end := w.Params.Exchange, w.intervalEnd(m)
	pays := w.IsActive(m) && w.hasPositions(m)
	switch {
	case w.Now < end:
		m.due = end
		return
	case pays && m.Stale || m.Updating: // it looks again, less often as the outage goes on
		m.due = w.Now + 1 + min((w.Now-end)/8, 60)
		return
	case pays:
		interest, limit := one.ppmFloor(params.FundingInterest*params.FundingInterval), one.ppmFloor(params.FundingCap)
		rate := most(least(weigh(m.samples, end).Add(interest).Floor(N(day)), limit), limit.Neg())
		m.FundingIndex = m.FundingIndex.Add(rate.Mul(m.Mark).Floor(one))
	}
	w.startInterval(m)
}

// fundBeforeTrade pays an interval that has waited for a price, before a position changes hands.
func (w *World) fundBeforeTrade(m *Market) {
	if !m.IsSpot() && m.Expiry == 0 && (m.due == 0 || w.Now >= w.intervalEnd(m)) {
		w.fundIfDue(m)
	}
}

func (w *World) recordPremiums() {
	for _, m := range w.Markets {
		if m.IsSpot() || m.Expiry != 0 || m.isSettling() || len(m.trades) == 0 {
			continue
		}
		var size, weighted Int
		for _, t := range m.trades {
			size, weighted = size.Add(N(t.Size)), weighted.Add(N(t.Size).times(t.Price))
		}
		vwap := weighted.Mul(nano).Floor(size)
		m.samples = append(m.samples, sample{w.Now, least(vwap.Sub(m.Mark).Mul(one).Floor(m.Mark), one)})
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
		whole := least(m.FundingDust.Floor(m.DustPerUnit()), m.freeCash())
		m.FundingDust = m.FundingDust.Sub(whole.Mul(m.DustPerUnit()))
		w.payIn(m, Sub{}, whole.Neg())
	}
	return p
}

// approachExpiry runs before a block's prices, so the mark is the one that has held since the last block.
func (w *World) approachExpiry(m *Market) {
	const window = 30 * 60
	since := max(m.Expiry-window, m.due)
	if w.Now < since {
		return
	}
	m.samples, m.due = append(m.samples, sample{since, m.Mark}), w.Now
	if w.Now >= m.Expiry {
		m.startSettlement(weigh(m.samples, m.Expiry).Floor(N(window)), Expired)
	}
}
