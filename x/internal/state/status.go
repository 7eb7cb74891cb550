package state

import "github.com/clobchain/clobchain/x/exchange/types"

// IsSettling reports whether the market's settlement has begun, or is over.
func (m *Market) IsSettling() bool {
	return m.State.Settlement.Phase != types.SETTLEMENT_PHASE_UNSPECIFIED
}

// IsExpiring reports whether the market is a future that has expired, and whose positions are all still open.
func (m *Market) IsExpiring() bool {
	return m.State.Settlement.Phase == types.SETTLEMENT_PHASE_CANCELLING && !m.State.Settlement.Forced
}

// IsBusy reports whether the market has work for each block: a settlement that is not resting, or claims
// that it can pay or must cut.
func (m *Market) IsBusy() bool {
	s := &m.State
	if m.IsSettling() {
		return s.Settlement.Phase != types.SETTLEMENT_PHASE_DONE && s.DueTime == 0
	}
	return s.Claims.IsPositive() && (!m.IsolatedOnly || s.Cash.IsPositive() || s.Deficit.IsPositive())
}

// CheckActive refuses a market that takes only cancels. It does not look at the price.
func (l *Ledger) CheckActive(m *Market) error {
	switch {
	case l.isActive(m):
		return nil
	case !l.isEnabled(m) && m.IsSpot():
		return types.ErrExchangeDisabled.Wrapf("%s is a spot market, and governance has not enabled those", m.Ticker)
	case !l.isEnabled(m):
		return types.ErrExchangeDisabled.Wrapf("%s is a derivative market, and governance has not enabled those", m.Ticker)
	case m.Status != types.MARKET_STATUS_ACTIVE:
		return types.ErrMarketNotActive.Wrapf("%s has status %s, and takes only cancels", m.Ticker, m.Status)
	case l.HasEnded(m):
		return types.ErrMarketNotActive.Wrapf("%s is being settled, and takes only cancels", m.Ticker)
	}
	return types.ErrMarketNotActive.Wrapf("%s has new terms, and takes only cancels for the few blocks until its orders follow them", m.Ticker)
}

func (l *Ledger) isActive(m *Market) bool {
	return l.isEnabled(m) && m.Status == types.MARKET_STATUS_ACTIVE && !l.HasEnded(m) && !m.Updating
}

func (l *Ledger) isEnabled(m *Market) bool {
	if m.IsSpot() {
		return l.Params.SpotEnabled
	}
	return l.Params.DerivativesEnabled
}

// HasEnded reports whether the market's settlement has begun, or is due.
func (l *Ledger) HasEnded(m *Market) bool {
	return m.IsSettling() || m.ExpiryTime != 0 && l.Now >= m.ExpiryTime
}

// CheckFresh refuses a market whose price is stale.
func (m *Market) CheckFresh() error {
	if m.Mark.OutOfRange {
		return types.ErrStalePrice.Wrapf("the oracle price of %s is too high or too low for the market's units; cancels and deposits still work", m.Ticker)
	}
	if m.Mark.Stale {
		return types.ErrStalePrice.Wrapf("the oracle price of %s is too old; cancels, deposits and conditional orders still work", m.Ticker)
	}
	return nil
}

// CanTrade reports whether the market is active and has a fresh price.
func (l *Ledger) CanTrade(m *Market) bool { return !m.Mark.Stale && l.isActive(m) }
