package arith_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/arith"
	st "github.com/clobchain/clobchain/x/internal/state/statetest"
)

func btc() *types.Market { return new(st.Market(st.BTC, "BTC", types.StandardTerms())) }

func TestInitialRatioRisesInALineBetweenTheBounds(t *testing.T) {
	m := btc()
	m.RiskTerms.OpenInterestLower, m.RiskTerms.OpenInterestUpper = 2_000_000, 10_000_000
	for size, want := range map[string]units.Ppm{"0": 50_000, "100": 50_000, "100.0001": 50_001, "300": 525_000, "500": 1_000_000, "9000": 1_000_000} {
		require.Equal(t, want, arith.InitialRatio(m, st.Size(size).Amount(), st.Nanoticks("20000")), size)
	}
	require.EqualValues(t, 50_000, arith.InitialRatio(btc(), st.Size("9000").Amount(), st.Nanoticks("20000")), "no bounds")
}

func TestLiquidationFeeStopsAtTheBankruptcyPrice(t *testing.T) {
	for _, test := range []struct {
		side                    types.Side
		value, bankruptcy, want string
	}{
		{types.SIDE_SELL, "18500", "18000", "92.5"},
		{types.SIDE_SELL, "18050", "18000", "50"},
		{types.SIDE_SELL, "17999", "18000", "0"},
		{types.SIDE_BUY, "21500", "22000", "107.5"},
		{types.SIDE_BUY, "21990", "22000", "10"},
	} {
		fee := arith.LiquidationFee(btc(), test.side, st.Size("1"), st.USDC(test.value), st.Nanoticks(test.bankruptcy))
		require.Equal(t, test.want, fee.Decimal(6), "%v", test)
	}
}

func TestHaircutIsWhatTheFundsFractionLeavesUpToTheClearedMark(t *testing.T) {
	for name, test := range map[string]struct {
		quantums                            int64
		cleared, debt, allDebts, fund, want string
	}{
		"the fund has enough":      {1e10, "20000", "1000", "4000", "4000", "0"},
		"the fund has a quarter":   {1e10, "20000", "1000", "4000", "1000", "750"},
		"no fund":                  {1e10, "20000", "1000", "1000", "0", "1000"},
		"the cleared mark is near": {1e10, "17200", "1000", "1000", "0", "200"},
		"the price went its way":   {1e10, "16000", "1000", "1000", "0", "0"},
		"a short":                  {-1e10, "16700", "1000", "1000", "0", "300"},
		"no cleared mark":          {-1e10, "0", "1000", "1000", "0", "1000"},
	} {
		cut := arith.Haircut(btc(), test.quantums, st.Nanoticks("17000"), st.Nanoticks(test.cleared), st.USDC(test.debt), st.USDC(test.allDebts), st.USDC(test.fund))
		require.Equal(t, test.want, cut.Decimal(6), name)
	}
}

func TestImpactPriceIsTheMeanOverTheLevelsThatItTakes(t *testing.T) {
	levels := func(yield func(units.Subticks, units.Amount) bool) {
		_ = yield(st.Price("25000"), st.Size("0.1").Amount()) && yield(st.Price("20000"), st.Size("0.5").Amount())
	}
	for value, want := range map[string]string{"1000": "25000", "2500": "25000", "5500": "22000", "12500": "20833.3333333333333", "12500.000001": ""} {
		price, filled := arith.ImpactPrice(btc(), levels, st.USDC(value))
		if require.Equal(t, want != "", filled, value); filled {
			require.Equal(t, want, btc().FormatNanoticks(price), value)
		}
	}
}

func TestBookFundingRateIsCappedTwice(t *testing.T) {
	for _, test := range []struct {
		premiumPpm, interval int64
		maintenance          units.Ppm
		want                 string
	}{
		{8_000, 3600, 30_000, "0.1%"},
		{-8_000, 1800, 30_000, "-0.05%"},
		{90_000, 3600, 30_000, "0.5%"},
		{90_000, 8 * 3600, 30_000, "1.5%"},
		{-90_000, 3600, 4_000, "-0.2%"},
	} {
		params, m := types.DefaultParams(), btc()
		params.FundingInterestPpm, params.FundingIntervalSeconds, m.MaintenanceMarginPpm = 0, test.interval, test.maintenance
		premium := types.TimeAverage{Value: units.New(test.premiumPpm).Mul(units.Pow10(12))}
		require.Equal(t, test.want, types.FormatFundingRate(arith.BookFundingRate(&params, m, premium, test.interval)), "%v", test)
	}
}

func TestFutureMarkIsItsSettlementPriceIfTheOracleStays(t *testing.T) {
	const expiry = 10_000
	oracle := types.Mark{Nanoticks: st.Nanoticks("18000"), Floor: st.Price("18000"), Ceil: st.Price("18000")}
	for elapsed, want := range map[int64]string{0: "18000", 900: "19000", 1800: "20000"} {
		window := types.TimeAverage{Sum: st.Nanoticks("20000").Mul(units.New(elapsed)), Time: expiry - types.ExpiryWindowSeconds + elapsed}
		require.Equal(t, types.Mark{Nanoticks: st.Nanoticks(want), Floor: st.Price(want), Ceil: st.Price(want)}, arith.FutureMark(oracle, window, expiry))
	}
}
