package trading

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

const (
	flagTerms               = "terms"
	flagBand                = "band"
	flagTriggerValue        = "trigger-value"
	flagLiquidationFee      = "liquidation-fee"
	flagLiquidationTarget   = "liquidation-target"
	flagIsolatedLiquidation = "isolated-liquidation"
	flagFundSlippage        = "fund-slippage"
	flagCloseOut            = "close-out"
	flagIsolatedDebt        = "isolated-debt"
	flagProfitWeight        = "profit-weight"
	flagFundingPremium      = "funding-premium"
	flagOpenInterestLower   = "open-interest-lower"
	flagOpenInterestUpper   = "open-interest-upper"

	// wordNone stands for the 0 that switches a term off, and wordPayout for a fee that is the whole payout.
	wordNone   = "none"
	wordPayout = "payout"
)

var riskFlags = []string{
	flagTerms, flagBand, flagTriggerValue, flagLiquidationFee, flagLiquidationTarget, flagIsolatedLiquidation, flagFundSlippage,
	flagCloseOut, flagIsolatedDebt, flagProfitWeight, flagFundingPremium, flagOpenInterestLower, flagOpenInterestUpper,
}

var presets = map[string]exchange.RiskPreset{"standard": exchange.RISK_PRESET_STANDARD, "classic": exchange.RISK_PRESET_CLASSIC}

// switchWords are what a flag takes, and a market shows, for a term that is off or on.
type switchWords struct{ off, on string }

var (
	isolatedLiquidationWords = switchWords{"partial", "whole"}
	isolatedDebtWords        = switchWords{"margin", "balance"}
	fundingPremiumWords      = switchWords{"trades", "book"}
)

func (w switchWords) parse(what, text string) (exchange.Switch, error) {
	return parseChoice(what, text, map[string]exchange.Switch{w.off: exchange.SWITCH_OFF, w.on: exchange.SWITCH_ON})
}

func (w switchWords) of(on bool) string {
	if on {
		return w.on
	}
	return w.off
}

func addRiskFlags(cmd *cobra.Command, derivative bool) {
	f := cmd.Flags()
	f.String(flagTerms, "", "The preset of risk terms, standard or classic, which sets every term that has no flag of its own here")
	f.String(flagBand, "", "How far above the mark a buy, and below it a sell, may trade, such as 10%, or none (with --propose)")
	f.String(flagTriggerValue, "", "What a block must trade for its prices to fire triggers, in whole quote tokens (with --propose)")
	if !derivative {
		return
	}
	f.String(flagLiquidationFee, "", "A part of the closed value, such as 0.5%, or payout for all that is left (with --propose)")
	f.String(flagLiquidationTarget, "", "Where a liquidation stops, from 0% at maintenance margin to 100% at initial margin (with --propose)")
	f.String(flagIsolatedLiquidation, "", "How much of an isolated position a liquidation closes: partial or whole (with --propose)")
	f.String(flagFundSlippage, "", "How far past the mark a liquidation may go at the fund's cost, from 0% to 100% of the maintenance ratio (with --propose)")
	f.String(flagCloseOut, "", "The part of maintenance margin below which the chain closes out and deleverages, such as 50%, or none (with --propose)")
	f.String(flagIsolatedDebt, "", "How far an isolated position's debt reaches: margin or balance (with --propose)")
	f.String(flagProfitWeight, "", "How much unrealised profit stands behind new cross orders, from 0% to 100% (with --propose)")
	f.String(flagFundingPremium, "", "Where the funding premium comes from: book or trades (with --propose)")
	f.String(flagOpenInterestLower, "", "The open interest at which initial margin starts to rise, in whole quote tokens, or none (with --propose)")
	f.String(flagOpenInterestUpper, "", "The open interest at which it reaches 100%, in whole quote tokens, or none (with --propose)")
}

// riskChange returns nil if no term is given. quote is the symbol that may follow an amount.
func (t *terms) riskChange(quote string) *exchange.RiskTermsChange {
	change := exchange.RiskTermsChange{
		Preset:                     read(t, flagTerms, choice(presets)),
		Band:                       read(t, flagBand, parseRateOrNone),
		TriggerValue:               read(t, flagTriggerValue, wholeTokens(quote)),
		LiquidationTarget:          read(t, flagLiquidationTarget, parseRate),
		CloseIsolatedWhole:         read(t, flagIsolatedLiquidation, isolatedLiquidationWords.parse),
		FundSlippage:               read(t, flagFundSlippage, parseRateOrNone),
		CloseOut:                   read(t, flagCloseOut, parseRateOrNone),
		IsolatedDebtReachesBalance: read(t, flagIsolatedDebt, isolatedDebtWords.parse),
		ProfitWeight:               read(t, flagProfitWeight, parseRateOrNone),
		PremiumFromBook:            read(t, flagFundingPremium, fundingPremiumWords.parse),
		OpenInterestLower:          read(t, flagOpenInterestLower, wholeTokens(quote)),
		OpenInterestUpper:          read(t, flagOpenInterestUpper, wholeTokens(quote)),
	}
	// The fee is one term to people, and two on the wire.
	if t.has(flagLiquidationFee) {
		change.LiquidationFee = read(t, flagLiquidationFee, parseLiquidationFee)
		change.ForfeitPayout = exchange.NewSwitch(strings.EqualFold(t.values[flagLiquidationFee], wordPayout))
	}
	return ifAny(change)
}

func parseLiquidationFee(what, text string) (*exchange.Rate, error) {
	if strings.EqualFold(text, wordPayout) {
		return exchange.NewRate(0), nil
	}
	rate, err := parseRateOrNone(what, text)
	if err != nil {
		return nil, fmt.Errorf("%w; or give %s", err, wordPayout)
	}
	return rate, nil
}

func parseRateOrNone(what, text string) (*exchange.Rate, error) {
	if strings.EqualFold(text, wordNone) {
		return exchange.NewRate(0), nil
	}
	return parseRate(what, text)
}

// wholeTokens reads 1000, 1000usdc or none.
func wholeTokens(symbol string) func(what, text string) (*exchange.Tokens, error) {
	return func(what, text string) (*exchange.Tokens, error) {
		if strings.EqualFold(text, wordNone) {
			return exchange.NewTokens(0), nil
		}
		whole, err := parseWhole[uint64](what, strings.TrimSuffix(strings.ToLower(text), strings.ToLower(symbol)))
		if err != nil {
			return nil, fmt.Errorf("%s is %.40q: give whole %s with nothing between thousands, such as 1000, or none", what, text, symbol)
		}
		return exchange.NewTokens(whole), nil
	}
}
