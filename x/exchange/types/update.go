package types

import (
	"cmp"
	"math"

	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/units"
)

// UpdateMsg is a message that changes a market.
type UpdateMsg interface {
	sdk.Msg
	// Apply makes the change in s, which is spoilt if it fails.
	Apply(s *ScheduledUpdate) error
}

// NewRate returns a rate that is set.
func NewRate(ppm units.Ppm) *Rate { return &Rate{Ppm: ppm} }

func (r *Rate) or(unset units.Ppm) units.Ppm {
	if r == nil {
		return unset
	}
	return r.Ppm
}

func (m *Market) setFees(f *FeeRates) {
	if f != nil {
		m.MakerFeePpm, m.TakerFeePpm, m.RelayerSharePpm = f.Maker.or(m.MakerFeePpm), f.Taker.or(m.TakerFeePpm), f.RelayerShare.or(m.RelayerSharePpm)
	}
}

func (m *Market) setMargins(r *MarginRatios) {
	if r != nil {
		m.InitialMarginPpm, m.MaintenanceMarginPpm = r.Initial.or(m.InitialMarginPpm), r.Maintenance.or(m.MaintenanceMarginPpm)
	}
}

func (m *Market) setMinValue(text string) (err error) {
	if text == "" {
		return nil
	}
	if m.MinValue, err = units.ParseDecimal(text, int(m.QuoteDecimals)); err != nil {
		return ErrInvalidMarket.Wrapf("the minimum value, in whole tokens of %s: %s", m.QuoteDenom, err)
	}
	return nil
}

// Validate checks what can be said without the market.
func (u *MarketUpdate) Validate() error {
	switch u.Status {
	case MARKET_STATUS_UNSPECIFIED, MARKET_STATUS_ACTIVE, MARKET_STATUS_PAUSED, MARKET_STATUS_DEMOLISHED:
	default:
		return ErrInvalidMarket.Wrapf("an update cannot set the status %s, only active, paused or demolished", u.Status)
	}
	if u.MarketId == 0 {
		return ErrMarketNotFound.Wrap("the update names no market; ids start at 1")
	}
	_, tickErr := parseGap("tick", cmp.Or(u.DisplayTick, "1"))
	_, stepErr := parseGap("step", cmp.Or(u.DisplayStep, "1"))
	return cmp.Or(tickErr, stepErr, u.Risk.validate())
}

func (u *MarketUpdate) apply(m *Market) error {
	if m.Status != MARKET_STATUS_ACTIVE && m.Status != MARKET_STATUS_PAUSED {
		return ErrMarketNotActive.Wrapf("%s has status %s, which is final", m.Ticker, m.Status)
	}
	m.Status = cmp.Or(u.Status, m.Status)
	m.setFees(u.Fees)
	if u.Risk != nil {
		if err := m.changeRiskTerms(u.Risk, *cmp.Or(m.RiskTerms, new(StandardTerms()))); err != nil {
			return err
		}
	}
	if err := m.ChangeGrid(cmp.Or(u.DisplayTick, m.FormatPrice(m.TickSubticks)), cmp.Or(u.DisplayStep, m.FormatSize(m.StepQuantums))); err != nil {
		return err
	}
	if err := m.setMinValue(u.DisplayMinValue); err != nil {
		return err
	}
	return m.Validate()
}

// Apply implements UpdateMsg.
func (m *MsgUpdateSpotMarket) Apply(s *ScheduledUpdate) error {
	if !s.Market.IsSpot() {
		return ErrInvalidMarket.Wrapf("%s is not a spot market; use MsgUpdateDerivativeMarket", s.Market.Ticker)
	}
	return m.Update.apply(&s.Market)
}

// Apply implements UpdateMsg.
func (m *MsgUpdateDerivativeMarket) Apply(s *ScheduledUpdate) (err error) {
	market := &s.Market
	if market.IsSpot() {
		return ErrInvalidMarket.Wrapf("%s is a spot market; use MsgUpdateSpotMarket", market.Ticker)
	}
	market.setMargins(m.Margins)
	market.IsolatedOnly = market.IsolatedOnly && !m.AllowCross
	if err := m.Update.apply(market); err != nil || m.DisplaySettlementPrice == "" {
		return err
	}
	if s.SettlementPrice, err = units.ParseDecimal(m.DisplaySettlementPrice, int(market.PriceDecimals)+NanotickDecimals); err != nil {
		return ErrInvalidMarket.Wrapf("the settlement price: %s", err)
	}
	if !s.SettlementPrice.IsPositive() || !s.SettlementPrice.LT(Nanoticks(math.MaxUint64)) {
		return ErrInvalidMarket.Wrapf("the settlement price is %s, and must be above 0 and below %s", m.DisplaySettlementPrice, market.FormatPrice(math.MaxUint64))
	}
	return nil
}
