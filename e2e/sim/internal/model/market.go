package model

// Status says what a market allows.
type Status string

// The statuses.
const (
	Active     Status = "ACTIVE"
	Paused     Status = "PAUSED"
	Expired    Status = "EXPIRED"
	Demolished Status = "DEMOLISHED"
)

// MarketTerms describe a market. One with a Base is spot, one with an Expiry a future, any other a
// perpetual. Rates and ratios are in ppm.
type MarketTerms struct {
	ID                          uint32
	Ticker                      string
	Status                      Status
	Base, Quote                 string
	BaseDecimals, QuoteDecimals int
	SizeDecimals, PriceDecimals int
	Tick, Step                  int64
	MinValue                    Int
	Maker, Taker, RelayerShare  int64
	// Symbol is the oracle's name for what is traded, if the market has an oracle.
	Symbol               string
	Initial, Maintenance int64
	IsolatedOnly         bool
	Expiry               int64
	Risk                 RiskTerms
}

// Market is a market with all that trading has done to it. Marks are in nanoticks: 10^-9 subticks.
type Market struct {
	MarketTerms
	// Updating is true while its orders' holds are brought in line with new terms.
	Updating bool
	Mark     Int
	Stale    bool
	// Low and High are the exact mark, rounded each way to a subtick.
	Low, High int64

	// WaitingDebt is what funds would have to pay for its positions. ClearedMark is the mark when that was last 0.
	WaitingDebt, ClearedMark Int
	// Deficit is what has gone unpaid, and is to be cut from its claims.
	Deficit Int

	Cash         Int
	Claims       []Claim
	FundingIndex Int
	// FundingDust is what rounding funding has left in the cash, in units of 1 ÷ DustPerUnit.
	FundingDust Int
	Settlement  Settlement

	// A size times a price is worth up ÷ down quote units.
	up, down Int
	// oracle differs from the mark in a future's last 30 minutes.
	oracle, clearedIndex Int
	// halted is true if the waiting debts exceeded the fund when they were last counted.
	halted bool
	trades []Fill
	// samples are this interval's premiums for a perpetual, and the last prices for a future.
	samples []sample
	due     int64
	visited stop
}

var nano = Pow10(9)

// Open adds a market.
func (w *World) Open(terms MarketTerms) {
	exponent := terms.QuoteDecimals - terms.SizeDecimals - terms.PriceDecimals
	m := &Market{MarketTerms: terms, up: Pow10(exponent), down: Pow10(-exponent)}
	if m.Expiry == 0 {
		m.samples = []sample{{time: w.Now}}
	}
	w.Markets = append(w.Markets, m)
	w.updateMarks()
}

// Market returns the market with an id, or nil.
func (w *World) Market(id uint32) *Market {
	return find(w.Markets, func(m *Market) bool { return m.ID == id })
}

func (w *World) known(id uint32) *Market {
	m := w.Market(id)
	need(m != nil, "there is no such market")
	return m
}

// IsSpot reports whether the market trades one denom for another.
func (m *MarketTerms) IsSpot() bool { return m.Base != "" }

// MaxLeverage is the greatest leverage that leaves initial margin.
func (m *MarketTerms) MaxLeverage() int64 { return million / max(m.Initial, 1) }

// Value returns what a size is worth at a price, in quote units.
func (m *Market) Value(size, price int64) Int { return N(size).times(price).Mul(m.up).Floor(m.down) }

// valueAt values a signed size at a price in nanoticks, rounded against its holder.
func (m *Market) valueAt(size int64, price Int) Int {
	return price.times(size).Mul(m.up).Floor(m.DustPerUnit())
}

// DustPerUnit is how much FundingDust makes one quote unit.
func (m *Market) DustPerUnit() Int { return m.down.Mul(nano) }

func (m *Market) baseUnits(size int64) Int { return Pow10(m.BaseDecimals - m.SizeDecimals).times(size) }

func (m *Market) heldDenom(side Side) string {
	if m.IsSpot() && side == Sell {
		return m.Base
	}
	return m.Quote
}

// IsActive reports whether a market takes more than cancels.
func (w *World) IsActive(m *Market) bool {
	enabled := w.Params.Exchange.Derivatives
	if m.IsSpot() {
		enabled = w.Params.Exchange.Spot
	}
	return enabled && m.Status == Active && !m.Updating
}

func (w *World) canTrade(m *Market) bool { return w.IsActive(m) && !m.Stale }

// shiftDown returns a price in nanoticks, moved by some ppm and rounded down to a tick.
func shiftDown(price Int, ppm, tick int64) int64 {
	return max(price.times(million+ppm).Floor(nano.times(million).times(tick)).Int64(), 1) * tick
}

func shiftUp(price Int, ppm, tick int64) int64 {
	return max(price.times(million+ppm).ceil(nano.times(million).times(tick)).Int64(), 1) * tick
}
