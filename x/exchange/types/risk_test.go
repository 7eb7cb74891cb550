package types_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/x/exchange/types"
)

func TestTermsThatContradictEachOtherAreRefusedWithTheCause(t *testing.T) {
	standard, classic := types.RISK_PRESET_STANDARD, types.RISK_PRESET_CLASSIC
	for cause, change := range map[string]types.RiskTermsChange{
		"cannot be both 0.5% and the whole payout": {Preset: standard, ForfeitPayout: types.SWITCH_ON},
		"needs a liquidation fee that is a rate":   {Preset: classic, CloseOut: types.NewRate(500_000)},
		"its slippage must be 0%, not 50%":         {Preset: standard, FundSlippage: types.NewRate(500_000)},
		"the second must be above the first":       {Preset: standard, OpenInterestLower: types.NewTokens(5)},
		"the band is 100%":                         {Preset: standard, Band: types.NewRate(1_000_000)},
		"the liquidation fee is -0.0001%":          {Preset: standard, LiquidationFee: types.NewRate(-1)},
		"neither standard nor classic":             {Preset: 3},
		"neither on nor off":                       {PremiumFromBook: 3},
	} {
		update := types.MarketUpdate{MarketId: 1, Risk: &change}
		require.ErrorContains(t, update.Validate(), cause)
	}
}

func TestOnlyGovernanceChoosesALaunchsTerms(t *testing.T) {
	bounded := types.StandardTerms()
	bounded.OpenInterestLower, bounded.OpenInterestUpper = 2_000_000, 10_000_000
	standard, classic := &types.RiskTermsChange{Preset: types.RISK_PRESET_STANDARD}, &types.RiskTermsChange{Preset: types.RISK_PRESET_CLASSIC}
	for name, test := range map[string]struct {
		byDefault types.RiskTerms
		instant   bool
		change    *types.RiskTermsChange
		want      *types.RiskTerms
	}{
		"the default":                  {types.StandardTerms(), false, nil, new(types.StandardTerms())},
		"a preset":                     {types.StandardTerms(), false, classic, new(types.ClassicTerms())},
		"instant":                      {types.StandardTerms(), true, nil, &bounded},
		"instant on a classic chain":   {types.ClassicTerms(), true, nil, new(types.ClassicTerms())},
		"instant and standard there":   {types.ClassicTerms(), true, standard, &bounded},
		"instant and classic":          {types.StandardTerms(), true, classic, nil},
		"instant with no band":         {types.StandardTerms(), true, &types.RiskTermsChange{Band: types.NewRate(0)}, nil},
		"instant with bounds, too far": {types.StandardTerms(), true, &types.RiskTermsChange{OpenInterestUpper: types.NewTokens(1e12)}, nil},
	} {
		t.Run(name, func(t *testing.T) {
			params := types.DefaultParams()
			params.Clearing.DefaultTerms = test.byDefault
			launch := types.Launch{Kind: types.MARKET_KIND_PERPETUAL, Instant: test.instant, Listing: types.Listing{
				Ticker: "SOL-USD", QuoteDenom: "uusdc", DisplayTick: "0.01", DisplayStep: "0.1", Oracle: &types.Oracle{Type: 1, Base: "SOL", Quote: "USD"}, Risk: test.change,
			}}
			m, err := launch.Terms(1, &params, "stake", func(string) uint32 { return 6 })
			if test.want == nil {
				require.ErrorContains(t, err, "a proposal may ask for others")
				return
			}
			require.NoError(t, err)
			require.Equal(t, test.want, m.RiskTerms)
		})
	}
}
