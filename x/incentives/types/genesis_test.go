package types_test

import (
	"testing"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/incentives/types"
)

func usdc(n int64) sdk.Coins { return sdk.NewCoins(sdk.NewInt64Coin("uusdc", n)) }

// midPayout has one trader who waits for a quarter of an ended pool, and has points in the running one.
func midPayout() *types.GenesisState {
	g := types.DefaultGenesis()
	g.Campaign = &types.Campaign{
		DurationSeconds: 100, Pools: []types.RewardPool{{StartTime: 200, Rewards: usdc(1)}, {StartTime: 400, Rewards: usdc(1)}},
		Scoring: types.Scoring{Scope: types.Scope{QuoteDenoms: []types.QuoteDenom{{Denom: "uusdc"}}}},
	}
	g.Progress = types.Progress{RunningPoints: units.New(7), Payouts: []types.Payout{
		{PoolStartTime: 100, Funded: usdc(100), Left: usdc(25), TotalPoints: units.New(40), UnpaidPoints: units.New(10)},
	}}
	g.Traders = []types.Trader{{
		Owner:  sdk.AccAddress("a trader's address  ").String(),
		Scores: []types.Score{{PoolStartTime: 100, Points: units.New(10)}, {PoolStartTime: 200, Points: units.New(7)}},
	}}
	return g
}

func TestGenesisMustAddUp(t *testing.T) {
	type state = types.GenesisState
	require.NoError(t, midPayout().Validate())
	for want, change := range map[string]func(*state){
		"(200) less those of its traders come to 1":  func(g *state) { g.Progress.RunningPoints = units.New(8) },
		"(100) less those of its traders come to -1": func(g *state) { g.Traders[0].Scores[0].Points = units.New(11) },
		`the unpaid points earn "25uusdc"`:           func(g *state) { g.Progress.Payouts[0].Left = usdc(24) },
		`"101uusdc" is left of "100uusdc"`:           func(g *state) { g.Progress.Payouts[0].Left = usdc(101) },
		"unpaid_points is 0":                         func(g *state) { g.Progress.Payouts[0].UnpaidPoints = units.Amount{} },
		"running_points and no campaign":             func(g *state) { g.Campaign = nil },
		"not older than the campaign's pools":        func(g *state) { g.Campaign.Pools[0].StartTime = 100 },
		"pool 2 starts at":                           func(g *state) { g.Campaign.Pools[1].StartTime = 450 },
		"in traders twice":                           func(g *state) { g.Traders = append(g.Traders, g.Traders...) },
		"oldest first":                               func(g *state) { g.Traders[0].Buckets = []types.Bucket{{Index: 2}, {Index: 1}} },
		"volume is -1":                               func(g *state) { g.Traders[0].Buckets = []types.Bucket{{Volume: units.New(-1)}} },
		`address "nobody"`:                           func(g *state) { g.Traders[0].Owner = "nobody" },
	} {
		g := midPayout()
		change(g)
		require.ErrorIs(t, g.Validate(), types.ErrInvalidGenesis, want)
		require.ErrorContains(t, g.Validate(), want)
	}
}
