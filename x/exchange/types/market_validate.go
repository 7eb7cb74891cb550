package types

import (
	"cmp"
	"errors"
	"fmt"

	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/units"
	insurancetypes "github.com/clobchain/clobchain/x/insurance/types"
	"github.com/clobchain/clobchain/x/internal/check"
	oracletypes "github.com/clobchain/clobchain/x/oracle/types"
)

const (
	maxDecimals         = 24
	maxFeePpm           = units.OneMillion / 10
	minInitialMarginPpm = 1000
)

// Validate checks a market's terms.
func (m *Market) Validate() error {
	for _, validate := range []func() error{m.validateNames, m.validateUnits, m.validateFees, m.validateOracle, m.validateKind, m.validateRisk} {
		if err := validate(); err != nil {
			return ErrInvalidMarket.Wrapf("%.40q: %s", m.Ticker, err)
		}
	}
	return nil
}

// Identity is what no two markets may share, apart from their tickers. A derivative's identity
// includes its ticker, so only spot markets have one of their own.
func (m *Market) Identity() string {
	if m.IsSpot() {
		return pairName(m.BaseDenom, m.QuoteDenom)
	}
	return m.Ticker
}

func (m *Market) validateNames() error {
	if m.Id == 0 {
		return errors.New("ids start at 1")
	}
	if m.Status < MARKET_STATUS_ACTIVE || m.Status > MARKET_STATUS_DEMOLISHED {
		return fmt.Errorf("status %s is not one that a market can have", m.Status)
	}
	return errors.Join(insurancetypes.ValidateTicker(m.Ticker), sdk.ValidateDenom(m.QuoteDenom))
}

func (m *Market) validateUnits() error {
	if err := cmp.Or(
		check.Range("base_decimals", m.BaseDecimals, 0, maxDecimals),
		check.Range("quote_decimals", m.QuoteDecimals, 0, maxDecimals),
		check.Range("size_decimals", m.SizeDecimals, 0, maxDecimals),
		check.Range("price_decimals", m.PriceDecimals, 0, maxDecimals),
		check.Range("quote_decimals - size_decimals - price_decimals", m.exponent(), -maxDecimals, maxDecimals),
	); err != nil {
		return err
	}
	if m.TickSubticks == 0 || m.StepQuantums == 0 || m.StepQuantums > MaxQuantums {
		return fmt.Errorf("the tick is %d and the step %d; both must be above 0, and the step at most %d", m.TickSubticks, m.StepQuantums, MaxQuantums)
	}
	if m.MinValue.IsNegative() || m.MinValue.GT(MaxValue) {
		return fmt.Errorf("min_value is %s, and must be from 0 to 2^%d", m.MinValue, MaxValueBits)
	}
	if value := m.Value(m.StepQuantums, m.TickSubticks); value != m.ValueFloor(-int64(m.StepQuantums), Nanoticks(m.TickSubticks)).Neg() {
		return fmt.Errorf("one tick (%d) times one step (%d) is not a whole number of %s", m.TickSubticks, m.StepQuantums, m.QuoteDenom)
	}
	return nil
}

func (m *Market) validateFees() error {
	if err := cmp.Or(
		check.Range("taker_fee_ppm", m.TakerFeePpm, 0, maxFeePpm),
		check.Range("maker_fee_ppm", m.MakerFeePpm, -maxFeePpm, int64(m.TakerFeePpm)),
		check.Range("relayer_share_ppm", m.RelayerSharePpm, 0, units.OneMillion),
	); err != nil {
		return err
	}
	kept := int64(m.TakerFeePpm) * int64(units.OneMillion-m.RelayerSharePpm) / units.OneMillion
	if rebate := -int64(m.MakerFeePpm); rebate > kept {
		return fmt.Errorf("a rebate of %d ppm is more than the %d ppm that the relayer's share leaves of the taker's fee", rebate, kept)
	}
	return nil
}

func (m *Market) validateOracle() error {
	o := m.Oracle
	if o == nil {
		return nil
	}
	return errors.Join(o.Type.Validate(), oracletypes.ValidateSymbol(o.Base), oracletypes.ValidateSymbol(o.Quote),
		check.Range("the oracle's scale", o.Scale, -18, 18))
}

func (m *Market) validateKind() error {
	if (m.Kind == MARKET_KIND_EXPIRY_FUTURE) != (m.ExpiryTime != 0) || m.ExpiryTime < 0 {
		return errors.New("a future needs an expiry_time, and no other market has one")
	}
	switch m.Kind {
	case MARKET_KIND_SPOT:
		switch {
		case m.BaseDenom == m.QuoteDenom:
			return fmt.Errorf("base and quote are both %s", m.BaseDenom)
		case m.SizeDecimals > m.BaseDecimals:
			return fmt.Errorf("size_decimals (%d) is above base_decimals (%d), so a quantum would be less than a unit", m.SizeDecimals, m.BaseDecimals)
		case m.InitialMarginPpm != 0 || m.MaintenanceMarginPpm != 0 || m.IsolatedOnly:
			return errors.New("a spot market has no margin terms")
		}
		return sdk.ValidateDenom(m.BaseDenom)
	case MARKET_KIND_PERPETUAL, MARKET_KIND_EXPIRY_FUTURE:
		if m.Oracle == nil || m.BaseDenom != "" {
			return errors.New("a derivative has an oracle and no base denom")
		}
		return cmp.Or(
			check.Range("initial_margin_ppm", m.InitialMarginPpm, minInitialMarginPpm, units.OneMillion),
			check.Range("maintenance_margin_ppm", m.MaintenanceMarginPpm, 1, int64(m.InitialMarginPpm)-1),
		)
	}
	return fmt.Errorf("kind %s is not one that a market can have", m.Kind)
}

func (m *Market) validateRisk() error {
	if m.RiskTerms == nil {
		return nil
	}
	return m.RiskTerms.Validate()
}
