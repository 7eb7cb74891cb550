package keeper_test

import (
	"testing"

	"cosmossdk.io/math"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/x/insurance/types"
)

// busyGenesis is the JSON of a fund of 550 with holdings and redemptions from two epochs.
func busyGenesis(t *testing.T) []byte {
	f := newFixture(t, 1000)
	require.NoError(t, f.request(alice, math.OneInt()))
	require.NoError(t, f.k.Debit(f.ctx, exchange, ticker, usdc(1000)))
	require.NoError(t, f.k.Credit(f.ctx, exchange, ticker, usdc(500)))
	require.NoError(t, f.request(bob, f.underwrite(bob, 50).QuoRaw(2)))
	state := f.k.ExportGenesis(f.ctx)
	return f.cdc.MustMarshalJSON(state)
}

func TestGenesisRoundTrip(t *testing.T) {
	exported, f := busyGenesis(t), newBareFixture(t)
	var state types.GenesisState
	f.cdc.MustUnmarshalJSON(exported, &state)
	f.sendDirectly(usdc(550))
	require.NoError(t, f.k.InitGenesis(f.ctx, &state))
	require.NoError(t, f.k.CheckInvariants(f.ctx))

	again := f.k.ExportGenesis(f.ctx)
	require.Equal(t, string(exported), string(f.cdc.MustMarshalJSON(again)))
	f.blockAfter(delay)
	require.Equal(t, 25, f.gain(bob))
}

func TestGenesisRefusals(t *testing.T) {
	exported, f := busyGenesis(t), newBareFixture(t)
	type state = *types.GenesisState
	for want, change := range map[string]func(state){
		"already exists":      func(g state) { g.Funds = append(g.Funds, g.Funds[0]) },
		"not found":           func(g state) { g.Funds = nil },
		"0 or more":           func(g state) { g.Funds[0].Balance = math.Int{} },
		"both or neither":     func(g state) { g.Funds[0].TotalShares = math.ZeroInt() },
		"but its owners have": func(g state) { g.Holdings = nil },
		"two holdings":        func(g state) { g.Holdings = append(g.Holdings, g.Holdings[0]) },
		"after the fund's":    func(g state) { g.Holdings[0].Epoch = 2 },
		"lower-case address":  func(g state) { g.Holdings[0].Owner = "alice" },
		"unique id":           func(g state) { g.LastRedemptionId = 1 },
	} {
		var g types.GenesisState
		f.cdc.MustUnmarshalJSON(exported, &g)
		change(&g)
		require.ErrorIs(t, g.Validate(), types.ErrInvalidGenesis)
		require.ErrorContains(t, g.Validate(), want)
	}
}

func TestBankMustHoldExactlyTheFunds(t *testing.T) {
	f := newBareFixture(t)
	state := types.GenesisState{Funds: []types.Fund{types.NewGenesisFund(ticker, usdc(100))}}
	f.sendDirectly(usdc(99))
	require.ErrorIs(t, f.k.InitGenesis(f.ctx, &state), types.ErrInvalidGenesis)
	f.sendDirectly(usdc(1))
	require.NoError(t, f.k.InitGenesis(f.ctx, &state))
	f.sendDirectly(usdc(1))
	require.ErrorIs(t, f.k.CheckInvariants(f.ctx), types.ErrCorruptState)
}
