package model

// RiskTerms say how a market clears. Rates and fractions are in ppm, and values in whole quote tokens.
type RiskTerms struct {
	// A liquidation costs Fee of the closed value or, with Forfeit, its payout.
	Fee     int64
	Forfeit bool
	// It stops at Target of the way from the maintenance ratio to the initial one, unless CloseWhole takes
	// all of an isolated position.
	Target     int64
	CloseWhole bool
	// Slippage is how far past the mark it may go at the fund's cost, as a fraction of the maintenance ratio.
	Slippage int64
	// CloseOut is the close-out level, as a fraction of maintenance margin. 0 is none.
	CloseOut int64
	// ReachesBalance lets an isolated position's debt take from the balance.
	ReachesBalance bool
	// ProfitWeight is how much of unrealised profit stands behind new orders.
	ProfitWeight int64
	// FromBook takes the funding premium from the book, and not from trades.
	FromBook           bool
	Band, TriggerValue int64
	// Initial margin starts to rise at an open interest of Lower, and is 100% at Upper.
	Lower, Upper int64
}

// The presets.
var (
	Classic  = RiskTerms{Forfeit: true, CloseWhole: true, Slippage: million, ReachesBalance: true}
	Standard = RiskTerms{
		Fee: 5000, Target: million / 2, CloseOut: million / 2, ProfitWeight: million, FromBook: true, Band: million / 10, TriggerValue: 1000,
	}
)

func (t RiskTerms) closesOut() bool { return t.CloseOut > 0 }

func (t RiskTerms) check() {
	need(!t.Forfeit || t.Fee == 0, "the fee is both a rate and the payout")
	need(!t.closesOut() || !t.Forfeit && t.Slippage == 0, "the terms do not go with a close-out level")
	need(t.Lower == 0 || t.Lower < t.Upper, "the bounds on open interest are the wrong way round")
}

// For returns those of the terms that a market uses.
func (t RiskTerms) For(m *MarketTerms) RiskTerms {
	if m.IsSpot() {
		return RiskTerms{Band: t.Band, TriggerValue: t.TriggerValue}
	}
	return t
}

// RiskChange starts from a Preset, which is &Classic or &Standard, and sets some terms. What is nil stays.
type RiskChange struct {
	Preset                                        *RiskTerms
	Fee, Target, Slippage, CloseOut, ProfitWeight *int64
	Forfeit, CloseWhole, ReachesBalance, FromBook *bool
	Band, TriggerValue, Lower, Upper              *int64
}

func (c RiskChange) over(t RiskTerms) RiskTerms {
	set(&t, c.Preset)
	set(&t.Fee, c.Fee)
	set(&t.Forfeit, c.Forfeit)
	set(&t.Target, c.Target)
	set(&t.CloseWhole, c.CloseWhole)
	set(&t.Slippage, c.Slippage)
	set(&t.CloseOut, c.CloseOut)
	set(&t.ReachesBalance, c.ReachesBalance)
	set(&t.ProfitWeight, c.ProfitWeight)
	set(&t.FromBook, c.FromBook)
	set(&t.Band, c.Band)
	set(&t.TriggerValue, c.TriggerValue)
	set(&t.Lower, c.Lower)
	set(&t.Upper, c.Upper)
	return t
}

func set[T any](field, value *T) {
	if value != nil {
		*field = *value
	}
}

// checkForm needs no market, since a change that names a preset gives all the terms.
func (c RiskChange) checkForm() {
	if c.Preset != nil {
		c.over(RiskTerms{}).check()
	}
}

// ForSpot returns the part of the change that a spot market takes.
func (c RiskChange) ForSpot() RiskChange {
	return RiskChange{Preset: c.Preset, Band: c.Band, TriggerValue: c.TriggerValue}
}

func (m *MarketTerms) changeRisk(c RiskChange) {
	need(!m.IsSpot() || c == c.ForSpot(), "a spot market has no such term")
	m.Risk = c.over(m.Risk).For(m)
}

func (m *MarketTerms) wholeQuote(tokens int64) Int { return Pow10(m.QuoteDecimals).times(tokens) }

// initialRatio rises in a line between the bounds on open interest.
func (w *World) initialRatio(m *Market) int64 {
	if m.Risk.Upper == 0 {
		return m.Initial
	}
	var longs int64
	for _, p := range w.Positions {
		if p.Market == m.ID {
			longs += max(p.Size, 0)
		}
	}
	lower, upper := m.wholeQuote(m.Risk.Lower), m.wholeQuote(m.Risk.Upper)
	beyond := least(m.valueAt(longs, m.Mark), upper).Sub(lower).gain()
	return m.Initial + beyond.times(million-m.Initial).ceil(upper.Sub(lower)).Int64()
}

// bandEdge returns the highest price that a buy may have, or the lowest for a sell. It is 0 with no band.
func (m *Market) bandEdge(side Side, tick int64) int64 {
	switch {
	case m.Risk.Band == 0 || m.Symbol == "" || m.Stale:
		return 0
	case side == Buy:
		return shiftDown(m.Mark, m.Risk.Band, tick)
	}
	return shiftUp(m.Mark, -m.Risk.Band, tick)
}

func (m *Market) inBand(side Side, price int64) bool {
	edge := m.bandEdge(side, 1)
	return edge == 0 || side.reaches(edge, price)
}
