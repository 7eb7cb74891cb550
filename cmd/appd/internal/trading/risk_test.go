package trading

import (
	"encoding/json"
	"math/big"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	history "github.com/clobchain/clobchain/indexer/types"
	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/internal/testkit/fuzz"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func typed(flags string) *terms {
	t := &terms{values: map[string]string{}}
	for pair := range strings.FieldsSeq(flags) {
		name, value, _ := strings.Cut(pair, "=")
		t.values[name] = value
	}
	return t
}

func TestRiskFlagsChangeOnlyWhatTheyName(t *testing.T) {
	require.Nil(t, typed("tick=1").riskChange("USDC"))
	for flags, edit := range map[string]func(*exchange.RiskTerms){
		"terms=Classic":              func(r *exchange.RiskTerms) { *r = exchange.ClassicTerms() },
		"band=NONE":                  func(r *exchange.RiskTerms) { r.BandPpm = 0 },
		"terms=standard band=2.5%":   func(r *exchange.RiskTerms) { r.BandPpm = 25_000 },
		"trigger-value=50Usdc":       func(r *exchange.RiskTerms) { r.TriggerValue = 50 },
		"liquidation-fee=1%":         func(r *exchange.RiskTerms) { r.LiquidationFeePpm = 10_000 },
		"liquidation-fee=Payout":     func(r *exchange.RiskTerms) { r.LiquidationFeePpm, r.ForfeitPayout = 0, true },
		"liquidation-target=100%":    func(r *exchange.RiskTerms) { r.LiquidationTargetPpm = units.OneMillion },
		"isolated-liquidation=WHOLE": func(r *exchange.RiskTerms) { r.CloseIsolatedWhole = true },
		"fund-slippage=20%":          func(r *exchange.RiskTerms) { r.FundSlippagePpm = 200_000 },
		"close-out=0":                func(r *exchange.RiskTerms) { r.CloseOutPpm = 0 },
		"isolated-debt=balance":      func(r *exchange.RiskTerms) { r.IsolatedDebtReachesBalance = true },
		"profit-weight=50%":          func(r *exchange.RiskTerms) { r.ProfitWeightPpm = 500_000 },
		"funding-premium=trades":     func(r *exchange.RiskTerms) { r.PremiumFromBook = false },
		"open-interest-lower=5":      func(r *exchange.RiskTerms) { r.OpenInterestLower = 5 },
		"open-interest-upper=7":      func(r *exchange.RiskTerms) { r.OpenInterestUpper = 7 },
	} {
		given, want := typed(flags), exchange.StandardTerms()
		edit(&want)
		require.Equal(t, want, given.riskChange("USDC").Over(exchange.StandardTerms()), flags)
		require.NoError(t, given.err, flags)
	}
}

func TestBadRiskFlagsNameTheCause(t *testing.T) {
	for flags, want := range map[string]string{
		"terms=safe":                "give one of classic, standard",
		"liquidation-fee=all":       "or give payout",
		"band=10":                   "give a percentage",
		"close-out=101%":            "up to 100%",
		"trigger-value=1,000":       "nothing between thousands",
		"trigger-value=0.5":         "give whole USDC",
		"open-interest-upper=10eth": "give whole USDC",
		"isolated-debt=true":        "give one of balance, margin",
	} {
		given := typed(flags)
		given.riskChange("USDC")
		require.ErrorContains(t, given.err, want, flags)
	}
}

func TestShownTermsCanBeTypedBack(t *testing.T) {
	own := exchange.StandardTerms()
	own.LiquidationFeePpm, own.OpenInterestLower, own.OpenInterestUpper = 1234, 10, 20
	for name, terms := range map[string]exchange.RiskTerms{"standard": exchange.StandardTerms(), "classic": exchange.ClassicTerms(), "custom": own} {
		given := typed("")
		var shown map[string]string
		view := viewRisk(&exchange.Market{Kind: exchange.MARKET_KIND_PERPETUAL, RiskTerms: &terms})
		require.NoError(t, json.Unmarshal(must.Get(json.Marshal(view)), &shown))
		require.Len(t, shown, len(riskFlags))
		for field, value := range shown {
			given.values[strings.ReplaceAll(field, "_", "-")] = value
		}
		require.Equal(t, name, given.values[flagTerms])
		delete(given.values, flagTerms)
		for _, before := range []exchange.RiskTerms{exchange.StandardTerms(), exchange.ClassicTerms()} {
			require.Equal(t, terms, given.riskChange("USDC").Over(before), name)
		}
	}
	require.Zero(t, viewRisk(&exchange.Market{}), "a node from before there were terms")
}

func TestAnOldLiquidationShowsNoPrice(t *testing.T) {
	m := &exchange.Market{}
	old := history.Liquidation{Liquidation: exchange.EventLiquidation{Quantums: 2, FundReward: units.New(3)}}
	priced := old
	priced.Priced, priced.Liquidation.Side = true, exchange.SIDE_SELL
	priced.Liquidation.Value, priced.Liquidation.MarkPrice = units.New(200), exchange.Nanoticks(101)
	views := []pastLiquidationView{viewLiquidation(pastView{}, m, &old), viewLiquidation(pastView{}, m, &priced)}

	var table strings.Builder
	require.NoError(t, writeCSV(&table, true, views))
	require.Equal(t, "time,height,market,size,payout,liquidator_reward,fund_reward,trader_paid,fund_paid,deficit,liquidator,"+
		"side,price,value,mark_price,fee,close_out,deleveraged\n"+
		",0,,2,0,0,3,0,0,0,,,,,,,,\n"+
		",0,,2,0,0,3,0,0,0,,sell,100,200,101,3,false,0\n", table.String())
	require.True(t, strings.HasSuffix(string(must.Get(json.Marshal(views[0]))), `"deficit":"0","liquidator":""}`))
}

func FuzzWholeTokens(f *testing.F) {
	fuzz.Run(f, 1000, []string{"1000", "2000000 USDC", "None", "18446744073709551615usdc"}, func(t *testing.T, text string) {
		tokens, err := wholeTokens("USDC")("value", text)
		if err != nil || strings.EqualFold(text, wordNone) {
			return
		}
		want, ok := new(big.Rat).SetString(strings.TrimSpace(strings.TrimSuffix(strings.ToLower(text), "usdc")))
		require.True(t, ok, text)
		require.Equal(t, want.RatString(), strconv.FormatUint(tokens.Whole, 10))
	})
}
