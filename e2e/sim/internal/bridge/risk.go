package bridge

import (
	"github.com/clobchain/clobchain/e2e/sim/internal/model"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func riskTerms(t model.RiskTerms) exchange.RiskTerms {
	return exchange.RiskTerms{
		LiquidationFeePpm: units.Ppm(t.Fee), ForfeitPayout: t.Forfeit, LiquidationTargetPpm: units.Ppm(t.Target), CloseIsolatedWhole: t.CloseWhole,
		FundSlippagePpm: units.Ppm(t.Slippage), CloseOutPpm: units.Ppm(t.CloseOut), IsolatedDebtReachesBalance: t.ReachesBalance,
		ProfitWeightPpm: units.Ppm(t.ProfitWeight), PremiumFromBook: t.FromBook, BandPpm: units.Ppm(t.Band), TriggerValue: uint64(t.TriggerValue),
		OpenInterestLower: uint64(t.Lower), OpenInterestUpper: uint64(t.Upper),
	}
}

var presets = map[*model.RiskTerms]exchange.RiskPreset{
	&model.Standard: exchange.RISK_PRESET_STANDARD, &model.Classic: exchange.RISK_PRESET_CLASSIC,
}

func riskChange(c model.RiskChange) *exchange.RiskTermsChange {
	if c == (model.RiskChange{}) {
		return nil
	}
	return &exchange.RiskTermsChange{
		Preset: presets[c.Preset], LiquidationFee: rate(c.Fee), ForfeitPayout: onOrOff(c.Forfeit), LiquidationTarget: rate(c.Target),
		CloseIsolatedWhole: onOrOff(c.CloseWhole), FundSlippage: rate(c.Slippage), CloseOut: rate(c.CloseOut),
		IsolatedDebtReachesBalance: onOrOff(c.ReachesBalance), ProfitWeight: rate(c.ProfitWeight), PremiumFromBook: onOrOff(c.FromBook),
		Band: rate(c.Band), TriggerValue: tokens(c.TriggerValue), OpenInterestLower: tokens(c.Lower), OpenInterestUpper: tokens(c.Upper),
	}
}

func onOrOff(on *bool) exchange.Switch {
	if on == nil {
		return exchange.SWITCH_UNSPECIFIED
	}
	return exchange.NewSwitch(*on)
}

func tokens(whole *int64) *exchange.Tokens {
	if whole == nil {
		return nil
	}
	return exchange.NewTokens(uint64(*whole))
}
