package incentives_test

import (
	"testing"
	"time"

	sdk "github.com/cosmos/cosmos-sdk/types"
	authtypes "github.com/cosmos/cosmos-sdk/x/auth/types"
	distribution "github.com/cosmos/cosmos-sdk/x/distribution/types"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/internal/devnet"
	tu "github.com/clobchain/clobchain/testutil"
	incentives "github.com/clobchain/clobchain/x/incentives/types"
)

func TestFeesGoToStakersEachHour(t *testing.T) {
	w := newWorld(t, withEtherQuotedMarket())
	genesis := w.Now()
	paid := func() []*incentives.EventFeesPaidToStakers {
		return tu.Events[*incentives.EventFeesPaidToStakers](w.Chain)
	}
	w.tradeForEther(w.alice, w.bob)
	w.SetTime(genesis.Add(time.Hour - time.Second))
	w.trade(w.btc, w.alice, w.bob, via(w.carol))
	require.Equal(t, "4", w.feeAccount())

	w = worldOf(t, w.ExportAndImport())
	w.blockAt(genesis.Add(time.Hour).Unix())
	require.Equal(t, []*incentives.EventFeesPaidToStakers{{Amount: sdk.NewCoins(tu.USDC("4"))}}, paid(), "ether is not listed")
	require.Equal(t, "0", w.feeAccount())
	require.Equal(t, "4", w.bank(authtypes.NewModuleAddress(authtypes.FeeCollectorName)))
	w.trade(w.btc, w.alice, w.bob)
	require.Equal(t, "4", w.bank(authtypes.NewModuleAddress(distribution.ModuleName)))
	require.Equal(t, "6", w.feeAccount())

	params := incentives.Params{FeeIntervalSeconds: 60, FeeDenoms: []string{devnet.ETH}, TradersPerBlock: 5}
	w.MustPass(&incentives.MsgUpdateParams{Authority: app.Authority(), Params: params})
	next := genesis.Add(time.Hour + time.Minute).Unix()
	res, err := w.query().Params(t.Context(), &incentives.QueryParamsRequest{})
	require.NoError(t, err)
	require.Equal(t, &incentives.QueryParamsResponse{Params: params, NextFeeTime: next}, res)
	w.blockAt(next)
	require.Equal(t, []*incentives.EventFeesPaidToStakers{{Amount: sdk.NewCoins(sdk.NewInt64Coin(devnet.ETH, 600_000_000_000_000))}}, paid(), "it waited")
	require.Equal(t, "6", w.feeAccount())

	w.blockAt(next + 60)
	require.Empty(t, paid())
}
