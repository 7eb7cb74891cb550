package clearing

import (
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/arith"
	"github.com/clobchain/clobchain/x/internal/state"
)

const (
	stepFunding = "funding"
	// maxFundingRetrySeconds is the longest that a market with a stale price waits between tries to fund.
	maxFundingRetrySeconds = 60
)

func intervalEnd(l *state.Ledger, m *state.Market) int64 {
	return l.Params.NextFundingTime(m.State.Average.Time)
}

// fundIfDue ends a perpetual's funding interval once its time has passed. With a stale price that waits
// for a fresh one. However long the wait, one interval is paid.
func fundIfDue(l *state.Ledger, m *state.Market) {
	s, end := l.EditMarket(m), intervalEnd(l, m)
	pays := s.OpenInterestQuantums.IsPositive() && l.CheckActive(m) == nil
	switch {
	case l.Now < end:
		s.DueTime = end
		return
	case pays && m.Mark.Stale, m.Updating:
		s.DueTime = l.Now + 1 + min((l.Now-end)/8, maxFundingRetrySeconds)
		return
	case pays:
		s.FundingRate = NextFundingRate(l, m)
		s.FundingIndex = s.FundingIndex.Add(s.FundingRate.Mul(m.Mark.Nanoticks).DivFloor(units.Pow10(types.FundingRateDecimals)))
		l.Announce(&types.EventFundingRate{MarketId: m.Id, Rate: s.FundingRate, MarkPrice: m.Mark.Nanoticks, FundingIndex: s.FundingIndex})
	}
	s.DueTime = l.Params.NextFundingTime(l.Now)
	if m.RiskTerms.PremiumFromBook { // the book has stood as it is since the new interval began
		s.Average = types.TimeAverage{Value: s.Average.Value, Time: s.DueTime - l.Params.FundingIntervalSeconds}
	} else {
		s.Average = types.TimeAverage{Time: l.Now}
	}
}

// fundBeforeTrade pays an interval that has been waiting for a price, before a position can change hands.
// It also puts an idle market on the schedule.
func fundBeforeTrade(l *state.Ledger, m *state.Market) {
	if m.Kind == types.MARKET_KIND_PERPETUAL && (m.State.DueTime == 0 || l.Now >= intervalEnd(l, m)) {
		fundIfDue(l, m)
	}
}

// payWaitingFunding pays the intervals that have waited for this block's prices, so that its close-outs know of them.
func (h *House) payWaitingFunding() {
	l := h.ledger
	for _, seen := range h.watch.OpenMarkets() {
		if seen.Kind == types.MARKET_KIND_PERPETUAL && l.CanTrade(seen) && l.Now >= intervalEnd(l, seen) {
			m := l.KnownMarket(seen.Id)
			l.Item(stepFunding, m.Name, func() { fundIfDue(l, m) })
		}
	}
}

// NextFundingRate returns a perpetual's next rate if its premium stays as it is.
func NextFundingRate(l *state.Ledger, m *state.Market) units.Amount {
	if m.RiskTerms.PremiumFromBook {
		return arith.BookFundingRate(&l.Params, &m.Market, m.State.Average, intervalEnd(l, m))
	}
	return arith.FundingRate(&l.Params, m.State.Average, intervalEnd(l, m))
}

// samplePremiums notes each perpetual's premium. It reads and writes only the markets where that has changed.
func (h *House) samplePremiums() {
	l := h.ledger
	for _, seen := range h.watch.OpenMarkets() {
		if seen.Kind == types.MARKET_KIND_PERPETUAL && seen.RiskTerms.PremiumFromBook && !seen.IsSettling() {
			l.Item(stepFunding, seen.Name, func() { h.sampleBook(seen) })
		}
	}
	for _, m := range l.TradedMarkets() {
		if m.Kind == types.MARKET_KIND_PERPETUAL && !m.RiskTerms.PremiumFromBook && !m.IsSettling() {
			l.Item(stepFunding, m.Name, func() {
				vwap := m.Trades.Weighted.Mul(units.Pow10(types.NanotickDecimals)).DivFloor(m.Trades.Quantums)
				arith.Sample(&l.EditMarket(m).Average, arith.Premium(vwap, m.Mark.Nanoticks), l.Now)
			})
		}
	}
}

// sampleBook counts no premium while nobody has a position, or nobody could trade against the book.
func (h *House) sampleBook(seen *state.Market) {
	l := h.ledger
	var premium units.Amount
	if h.watch.HasPositions(seen.Id) && l.CanTrade(seen) && !seen.CloseOutsOnly {
		premium = h.impactPremium(seen, types.SIDE_BUY).AtLeastZero().Add(h.impactPremium(seen, types.SIDE_SELL).AtMostZero())
	}
	if premium != seen.State.Average.Value {
		m := l.KnownMarket(seen.Id)
		// An interval that is over, and waits for a price, must not be left behind.
		arith.Sample(&l.EditMarket(m).Average, premium, min(l.Now, intervalEnd(l, m)-1))
	}
}

// impactPremium returns how far a side's impact price lies from the mark, or 0 if it cannot count.
func (h *House) impactPremium(m *state.Market, side types.Side) units.Amount {
	best := h.book.BestPrice(m, side)
	if best == 0 || side == types.SIDE_BUY && best <= m.Mark.Floor || side == types.SIDE_SELL && best >= m.Mark.Ceil {
		return units.Amount{}
	}
	impact, filled := arith.ImpactPrice(&m.Market, h.book.Depth(m, side), m.WholeQuote(h.ledger.Params.Clearing.ImpactValue))
	if !filled {
		return units.Amount{}
	}
	return arith.Premium(impact, m.Mark.Nanoticks)
}
