package ledger

import (
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/arith"
)

// maxFundingRetrySeconds is the longest that a market with a stale price waits between tries to fund.
const maxFundingRetrySeconds = 60

// settleFunding moves the funding since the position was last touched into its margin. Whole units of
// what rounding leaves go to the insurance fund.
func (l *Ledger) settleFunding(a *Account, m *Market, p *types.Position) {
	index := m.State.FundingIndex
	if p.FundingIndex == index {
		return
	}
	received, remainder := arith.FundingFloor(p, &m.Market, index)
	p.Margin, p.FundingIndex = p.Margin.Add(received), index
	if !received.IsZero() {
		l.Emit(&types.EventFundingPayment{Subaccount: a.Id, MarketId: m.Id, Amount: received})
	}
	if remainder.IsZero() {
		return
	}
	state := l.editMarket(m)
	remainder = remainder.Add(state.FundingRemainder)
	whole := units.Min(remainder.DivFloor(m.NanoDivisor()), m.freeCash())
	state.FundingRemainder = remainder.Sub(whole.Mul(m.NanoDivisor()))
	l.payCash(m, nil, whole)
}

// fundIfDue ends a perpetual's funding interval once its time has passed. With a stale price that waits
// for a fresh one. However long the wait, one interval is paid.
func (l *Ledger) fundIfDue(m *Market) {
	state := l.editMarket(m)
	end := l.Params.NextFundingTime(state.Average.Time)
	pays := state.OpenInterestQuantums.IsPositive() && l.CheckActive(m) == nil
	switch {
	case l.Now < end:
		state.DueTime = end
		return
	case pays && m.Mark.Stale, m.Updating:
		state.DueTime = l.Now + 1 + min((l.Now-end)/8, maxFundingRetrySeconds)
		return
	case pays:
		state.FundingRate = arith.FundingRate(&l.Params, state.Average, end)
		state.FundingIndex = state.FundingIndex.Add(state.FundingRate.Mul(m.Mark.Nanoticks).DivFloor(units.Pow10(types.FundingRateDecimals)))
		l.Announce(&types.EventFundingRate{MarketId: m.Id, Rate: state.FundingRate, MarkPrice: m.Mark.Nanoticks, FundingIndex: state.FundingIndex})
	}
	state.Average, state.DueTime = types.TimeAverage{Time: l.Now}, l.Params.NextFundingTime(l.Now)
}

// fundBeforeTrade pays an interval that has been waiting for a price, before a position can change hands.
// It also puts an idle market on the schedule.
func (l *Ledger) fundBeforeTrade(m *Market) {
	if m.Kind == types.MARKET_KIND_PERPETUAL && (m.State.DueTime == 0 || l.Now >= l.Params.NextFundingTime(m.State.Average.Time)) {
		l.fundIfDue(m)
	}
}

// NextFundingRate returns a perpetual's next rate if no more trades come.
func (l *Ledger) NextFundingRate(m *Market) units.Amount {
	return arith.FundingRate(&l.Params, m.State.Average, l.Params.NextFundingTime(m.State.Average.Time))
}

// RecordPremiums is the block step that notes, for each perpetual that traded, how far its VWAP lay from the mark.
func (l *Ledger) RecordPremiums() {
	for _, m := range l.traded {
		if m.Kind != types.MARKET_KIND_PERPETUAL || m.Trades.Quantums.IsZero() || m.IsSettling() {
			continue
		}
		l.Item("funding", m.name, func() {
			vwap := m.Trades.Weighted.Mul(units.Pow10(types.NanotickDecimals)).DivFloor(m.Trades.Quantums)
			arith.Sample(&l.editMarket(m).Average, arith.Premium(vwap, m.Mark.Nanoticks), l.Now)
		})
	}
}
