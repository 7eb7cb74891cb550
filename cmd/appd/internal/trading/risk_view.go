package trading

import (
	"cmp"
	"strconv"

	"github.com/clobchain/clobchain/internal/human"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// riskView is a market's risk terms, each under its flag's name and as that flag takes it.
type riskView struct {
	Terms               string `json:"terms,omitempty" table:"omitempty"`
	Band                string `json:"band,omitempty" table:"-"`
	TriggerValue        string `json:"trigger_value,omitempty" table:"-"`
	LiquidationFee      string `json:"liquidation_fee,omitempty" table:"-"`
	LiquidationTarget   string `json:"liquidation_target,omitempty" table:"-"`
	IsolatedLiquidation string `json:"isolated_liquidation,omitempty" table:"-"`
	FundSlippage        string `json:"fund_slippage,omitempty" table:"-"`
	CloseOut            string `json:"close_out,omitempty" table:"-"`
	IsolatedDebt        string `json:"isolated_debt,omitempty" table:"-"`
	ProfitWeight        string `json:"profit_weight,omitempty" table:"-"`
	FundingPremium      string `json:"funding_premium,omitempty" table:"-"`
	OpenInterestLower   string `json:"open_interest_lower,omitempty" table:"-"`
	OpenInterestUpper   string `json:"open_interest_upper,omitempty" table:"-"`
}

// viewRisk is empty for a node from before there were terms.
func viewRisk(m *exchange.Market) riskView {
	t := m.RiskTerms
	if t == nil {
		return riskView{}
	}
	v := riskView{Terms: presetName(m), Band: percentOrNone(t.BandPpm), TriggerValue: strconv.FormatUint(t.TriggerValue, 10)}
	if m.IsSpot() {
		return v
	}
	v.LiquidationFee, v.LiquidationTarget = t.LiquidationFeePpm.Percent(), t.LiquidationTargetPpm.Percent()
	if t.ForfeitPayout {
		v.LiquidationFee = wordPayout
	}
	v.FundSlippage, v.CloseOut, v.ProfitWeight = t.FundSlippagePpm.Percent(), percentOrNone(t.CloseOutPpm), t.ProfitWeightPpm.Percent()
	v.IsolatedLiquidation = isolatedLiquidationWords.of(t.CloseIsolatedWhole)
	v.IsolatedDebt = isolatedDebtWords.of(t.IsolatedDebtReachesBalance)
	v.FundingPremium = fundingPremiumWords.of(t.PremiumFromBook)
	v.OpenInterestLower, v.OpenInterestUpper = wordNone, wordNone
	if t.OpenInterestUpper != 0 {
		v.OpenInterestLower, v.OpenInterestUpper = strconv.FormatUint(t.OpenInterestLower, 10), strconv.FormatUint(t.OpenInterestUpper, 10)
	}
	return v
}

func presetName(m *exchange.Market) string {
	return cmp.Or(human.Word(m.Preset(), "RISK_PRESET_"), "custom")
}

func percentOrNone(rate units.Ppm) string {
	if rate == 0 {
		return wordNone
	}
	return rate.Percent()
}
