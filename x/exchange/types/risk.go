package types

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/internal/check"
)

// maxWholeTokens bounds the terms that are given in whole quote tokens.
const maxWholeTokens = 1_000_000_000_000_000

// StandardTerms returns the terms under which no position can end a market, and a fund pays only for a gap in the price.
func StandardTerms() RiskTerms {
	return RiskTerms{
		LiquidationFeePpm: 5_000, LiquidationTargetPpm: 500_000, CloseOutPpm: 500_000, ProfitWeightPpm: units.OneMillion,
		PremiumFromBook: true, BandPpm: 100_000, TriggerValue: 1_000,
	}
}

// ClassicTerms returns the terms under which a liquidation forfeits its payout, and a debt that cannot be paid ends the market.
func ClassicTerms() RiskTerms {
	return RiskTerms{ForfeitPayout: true, CloseIsolatedWhole: true, FundSlippagePpm: units.OneMillion, IsolatedDebtReachesBalance: true}
}

// ClosesOut reports whether the terms have a close-out level.
func (t *RiskTerms) ClosesOut() bool { return t.CloseOutPpm > 0 }

// Validate checks each term's range, and that no two contradict each other.
func (t *RiskTerms) Validate() error {
	if err := cmp.Or(
		checkPercent("the liquidation fee", t.LiquidationFeePpm, maxFeePpm),
		checkPercent("the liquidation target", t.LiquidationTargetPpm, units.OneMillion),
		checkPercent("the fund's slippage", t.FundSlippagePpm, units.OneMillion),
		checkPercent("the close-out level", t.CloseOutPpm, units.OneMillion),
		checkPercent("the weight of profit", t.ProfitWeightPpm, units.OneMillion),
		checkPercent("the band", t.BandPpm, units.OneMillion-1),
		checkTokens("the trigger value", t.TriggerValue),
		checkOpenInterestBounds(t.OpenInterestLower, t.OpenInterestUpper),
	); err != nil {
		return err
	}
	switch {
	case t.ForfeitPayout && t.LiquidationFeePpm != 0:
		return fmt.Errorf("the liquidation fee cannot be both %s and the whole payout", t.LiquidationFeePpm.Percent())
	case t.ClosesOut() && t.ForfeitPayout:
		return errors.New("a close-out level needs a liquidation fee that is a rate, not the whole payout: that rate bounds the close-out price")
	case t.ClosesOut() && t.FundSlippagePpm != 0:
		return fmt.Errorf("with a close-out level a fund pays only debts, so its slippage must be 0%%, not %s", t.FundSlippagePpm.Percent())
	}
	return nil
}

func checkPercent(name string, value, most units.Ppm) error {
	if value < 0 || value > most {
		return fmt.Errorf("%s is %s, and must be from 0%% to %s", name, value.Percent(), most.Percent())
	}
	return nil
}

func checkTokens(name string, whole uint64) error {
	if whole > maxWholeTokens {
		return fmt.Errorf("%s is %d whole tokens, and may be at most %d", name, whole, uint64(maxWholeTokens))
	}
	return nil
}

func checkOpenInterestBounds(lower, upper uint64) error {
	if lower != 0 && upper <= lower {
		return fmt.Errorf("initial margin would start to rise at an open interest of %d, and reach 100%% at %d; the second must be above the first, or both 0", lower, upper)
	}
	return checkTokens("the upper bound on open interest", upper)
}

// SetRiskTerms gives the market those of the terms that its kind uses.
func (m *Market) SetRiskTerms(terms RiskTerms) {
	if m.IsSpot() {
		terms = RiskTerms{BandPpm: terms.BandPpm, TriggerValue: terms.TriggerValue}
	}
	m.RiskTerms = &terms
}

// Preset returns the preset that the market is on, apart from its bounds on open interest, or
// RISK_PRESET_UNSPECIFIED if its terms are its own.
func (m *Market) Preset() RiskPreset {
	if m.RiskTerms == nil {
		return RISK_PRESET_UNSPECIFIED
	}
	terms := *m.RiskTerms
	terms.OpenInterestLower, terms.OpenInterestUpper = 0, 0
	for _, preset := range []RiskPreset{RISK_PRESET_STANDARD, RISK_PRESET_CLASSIC} {
		same := Market{Kind: m.Kind}
		same.SetRiskTerms(preset.termsOr(terms))
		if *same.RiskTerms == terms {
			return preset
		}
	}
	return RISK_PRESET_UNSPECIFIED
}

// WholeQuote returns so many whole quote tokens in quote units.
func (m *Market) WholeQuote(tokens uint64) units.Amount {
	return units.NewUint(tokens).Mul(units.Pow10(int(m.QuoteDecimals)))
}

// DefaultClearingParams returns the clearing parameters of a new chain.
func DefaultClearingParams() *ClearingParams {
	return &ClearingParams{
		DefaultTerms: StandardTerms(), InstantOpenInterestLower: 2_000_000, InstantOpenInterestUpper: 10_000_000,
		ImpactValue: 5_000, BookFundingCapPpm: 5_000, CloseOutStepsPerBlock: 300,
	}
}

// OrDefault returns p, or the defaults if it is nil.
func (p *ClearingParams) OrDefault() *ClearingParams {
	if p == nil {
		return DefaultClearingParams()
	}
	return p
}

// ForInstantLaunch returns terms with the bounds on open interest that an instant launch gets.
func (p *ClearingParams) ForInstantLaunch(terms RiskTerms) RiskTerms {
	if terms.ClosesOut() && p.InstantOpenInterestUpper != 0 {
		terms.OpenInterestLower, terms.OpenInterestUpper = p.InstantOpenInterestLower, p.InstantOpenInterestUpper
	}
	return terms
}

func (p *ClearingParams) validate() error {
	if p == nil {
		return nil
	}
	if err := p.DefaultTerms.Validate(); err != nil {
		return ErrInvalidParams.Wrapf("the default terms: %s", err)
	}
	return check.As(ErrInvalidParams,
		checkOpenInterestBounds(p.InstantOpenInterestLower, p.InstantOpenInterestUpper),
		check.Range("impact_value", int64(min(p.ImpactValue, maxWholeTokens+1)), 1, maxWholeTokens),
		check.Range("book_funding_cap_ppm", p.BookFundingCapPpm, 0, units.OneMillion/10),
		check.Range("close_out_steps_per_block", p.CloseOutStepsPerBlock, 2, maxStepItems),
	)
}
