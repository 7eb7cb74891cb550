package model

import "slices"

// Denom is a token that has a supply. As a message it sets the decimals of markets launched later.
type Denom struct {
	Name     string
	Decimals int
}

func (d Denom) apply(w *World) {
	w.Denoms = append(Filter(w.Denoms, func(old Denom) bool { return old.Name != d.Name }), d)
}

func (w *World) decimals(denom string) int {
	i := slices.IndexFunc(w.Denoms, func(d Denom) bool { return d.Name == denom })
	need(i >= 0, "the denom has no supply")
	return w.Denoms[i].Decimals
}

// Decimal is Digits ÷ 10^Places. Its last place is not 0.
type Decimal struct {
	Digits int64
	Places int
}

// unit adds up to three spare places, as long as the number stays at most a million.
func (d Decimal) unit(mostPlaces int) (int64, int) {
	for range 3 {
		if d.Places < mostPlaces && d.Digits*10 <= million {
			d = Decimal{d.Digits * 10, d.Places + 1}
		}
	}
	return d.Digits, d.Places
}

// Fees are a market's rates and Margins its ratios, in ppm. What is nil stays, or takes its default.
type (
	Fees    struct{ Maker, Taker, RelayerShare *int64 }
	Margins struct{ Initial, Maintenance *int64 }
)

func (m *MarketTerms) set(fees Fees, margins Margins) {
	set(&m.Maker, fees.Maker)
	set(&m.Taker, fees.Taker)
	set(&m.RelayerShare, fees.RelayerShare)
	set(&m.Initial, margins.Initial)
	set(&m.Maintenance, margins.Maintenance)
}

func (m *MarketTerms) check() {
	worth := N(m.Tick).times(m.Step).Mul(Pow10(m.QuoteDecimals))
	unit := Pow10(m.SizeDecimals + m.PriceDecimals)
	need(worth.Floor(unit).cmp(worth.ceil(unit)) == 0, "a tick times a step is no whole number of units")
	need(m.Maker <= m.Taker, "the maker pays more than the taker")
	need(-m.Maker*million <= m.Taker*(million-m.RelayerShare), "the rebate is not covered")
	need(m.IsSpot() || m.Initial > m.Maintenance, "the initial margin is not above the maintenance margin")
	m.Risk.check()
}

// Launch opens a market: at once if it has a Sender, who pays the listing fee, or else by a proposal.
type Launch struct {
	Sender, Ticker      string
	Base, Quote, Symbol string
	Tick, Step          Decimal
	// MinValue is in whole quote tokens.
	MinValue     int64
	Expiry       int64
	Fees         Fees
	Margins      Margins
	Risk         RiskChange
	IsolatedOnly bool
}

// Listed returns the newest market with a ticker, or nil.
func (w *World) Listed(ticker string) (newest *Market) {
	for _, m := range w.Markets {
		if m.Ticker == ticker {
			newest = m
		}
	}
	return newest
}

func (l Launch) checkTicker(w *World) {
	m := w.Listed(l.Ticker)
	need(m == nil || l.Sender == "" && m.Status == Demolished, "the ticker is taken")
}

func (l Launch) checkNames(w *World) {
	l.checkTicker(w)
	samePair := func(base, quote string) bool { return base != "" && base == l.Base && quote == l.Quote }
	for _, m := range w.Markets {
		need(!samePair(m.Base, m.Quote) || l.Sender == "" && m.Status == Demolished, "the pair has a market")
	}
	for _, p := range w.Proposals {
		for _, msg := range p.Msgs {
			other, ok := msg.(Launch)
			need(!ok || l.Sender == "" || other.Ticker != l.Ticker && !samePair(other.Base, other.Quote), "a proposal would launch it")
		}
	}
}

func (l Launch) terms(w *World) MarketTerms {
	p := w.Params.Exchange
	t := MarketTerms{
		ID: uint32(len(w.Markets) + 1), Ticker: l.Ticker, Status: Active, Base: l.Base, Quote: l.Quote, QuoteDecimals: w.decimals(l.Quote),
		Maker: p.Maker, Taker: p.Taker, RelayerShare: p.RelayerShare, Symbol: l.Symbol, Expiry: l.Expiry,
	}
	if l.Base == w.StakingDenom || l.Quote == w.StakingDenom {
		t.Maker, t.RelayerShare = max(t.Maker, 0), million
	}
	const anyPlaces = 24
	t.MinValue = Pow10(t.QuoteDecimals).times(l.MinValue)
	if t.Tick, t.PriceDecimals = l.Tick.unit(anyPlaces); t.IsSpot() {
		t.BaseDecimals = w.decimals(l.Base)
		need(l.Step.Places <= t.BaseDecimals, "a step is less than a unit")
		t.Step, t.SizeDecimals = l.Step.unit(t.BaseDecimals)
	} else {
		t.Step, t.SizeDecimals = l.Step.unit(anyPlaces)
		t.Initial, t.Maintenance, t.IsolatedOnly = p.Initial, p.Maintenance, l.IsolatedOnly || l.Sender != ""
	}
	t.set(l.Fees, l.Margins)
	l.setRisk(&t, p)
	t.check()
	return t
}

// setRisk lets only governance choose terms freely, and bounds the open interest of an instant launch.
func (l Launch) setRisk(t *MarketTerms, p ExchangeParams) {
	l.Risk.checkForm()
	t.Risk = p.Risk
	t.changeRisk(l.Risk)
	if l.Sender == "" {
		return
	}
	need(t.Risk == Standard.For(t) || t.Risk == p.Risk.For(t), "an instant launch takes the default terms or the standard ones")
	if t.Risk.closesOut() && p.InstantUpper != 0 {
		t.Risk.Lower, t.Risk.Upper = p.InstantLower, p.InstantUpper
	}
}

func (l Launch) apply(w *World) {
	l.checkNames(w)
	if w.Listed(l.Ticker) != nil {
		w.note(TickerRelisted)
	}
	w.Open(l.terms(w))
	m, p := w.Markets[len(w.Markets)-1], w.Params.Exchange
	fee := p.SpotListing
	if !m.IsSpot() {
		fee = p.DerivativeListing
		need(l.Sender == "" || m.Initial >= p.Initial && m.Maintenance >= p.Maintenance, "the margins are too low for an instant launch")
		need(w.fundOf(m) != nil, "it has no insurance fund")
		need(!m.Stale && m.Low >= m.Tick, "it has no live price of at least a tick")
		need(m.Expiry == 0 || m.Expiry > w.Now, "its expiry has passed")
	}
	if l.Sender != "" && fee.Amount.Sign() > 0 {
		Transfer{Wallet(l.Sender), CommunityPool, fee.Denom, fee.Amount}.apply(w)
	}
}
