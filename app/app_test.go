package app_test

import (
	"strconv"
	"sync"
	"testing"
	"time"

	pruningtypes "cosmossdk.io/store/pruning/types"
	abci "github.com/cometbft/cometbft/abci/types"
	"github.com/cosmos/cosmos-sdk/baseapp"
	sdk "github.com/cosmos/cosmos-sdk/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
	grpctypes "github.com/cosmos/cosmos-sdk/types/grpc"
	authtypes "github.com/cosmos/cosmos-sdk/x/auth/types"
	"github.com/cosmos/cosmos-sdk/x/authz"
	banktypes "github.com/cosmos/cosmos-sdk/x/bank/types"
	stakingtypes "github.com/cosmos/cosmos-sdk/x/staking/types"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/grpc/metadata"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/testutil"
)

var dave = testutil.NewAccount("dave").Address

func send(from testutil.Account, to sdk.AccAddress, uusdc int64) sdk.Msg {
	return banktypes.NewMsgSend(from.Address, to, sdk.NewCoins(sdk.NewInt64Coin("uusdc", uusdc)))
}

func davesBalance(t *testing.T, c *testutil.Chain) int64 {
	t.Helper()
	res, err := banktypes.NewQueryClient(c.Conn()).Balance(t.Context(), banktypes.NewQueryBalanceRequest(dave, "uusdc"))
	require.NoError(t, err)
	return res.Balance.Amount.Int64()
}

func TestSendsInOneBlockAndAfterARefusal(t *testing.T) {
	c := testutil.NewChain(t)
	bob := c.Account("bob")
	require.NoError(t, c.NextBlock(c.SignTx(bob, send(bob, dave, 1)), c.SignTx(bob, send(bob, dave, 2))).Err())

	late := c.SignTxWith(bob, testutil.TxOptions{TimeoutHeight: 1}, send(bob, dave, 100))
	require.ErrorIs(t, c.CheckTx(late).Err(), sdkerrors.ErrTxTimeoutHeight)
	require.NoError(t, c.ProposeBlock(c.SignTx(bob, send(bob, dave, 4))).Err())
	require.EqualValues(t, 7, davesBalance(t, c))
}

func TestOnlyGovOfTheModuleAccountsTakesSends(t *testing.T) {
	c := testutil.NewChain(t)
	bob := c.Account("bob")
	for name := range c.App().AccountKeeper.GetModulePermissions() {
		if name != "gov" {
			require.ErrorIs(t, c.Deliver(bob, send(bob, authtypes.NewModuleAddress(name), 1)).Err(), sdkerrors.ErrUnauthorized, name)
		}
	}
	require.NoError(t, c.Deliver(bob, send(bob, authtypes.NewModuleAddress("gov"), 1)).Err())
}

func TestNestingIsLimited(t *testing.T) {
	c := testutil.NewChain(t)
	bob := c.Account("bob")
	wrap := func(msg sdk.Msg) sdk.Msg { return new(authz.NewMsgExec(bob.Address, []sdk.Msg{msg})) }
	msg := send(bob, dave, 1)
	for range app.MaxMsgNesting {
		msg = wrap(msg)
	}
	require.NoError(t, c.Deliver(bob, msg).Err())
	require.ErrorContains(t, c.Deliver(bob, wrap(msg)).Err(), "wrapped in more than 3")
}

func TestRestartedNodeWorksBeforeItsFirstBlock(t *testing.T) {
	c := testutil.NewChain(t)
	bob := c.Account("bob")
	require.NotZero(t, bob.Number)
	c.Advance(time.Hour)
	require.NoError(t, c.Deliver(bob, send(bob, dave, 1)).Err())
	c.Restart()

	require.EqualValues(t, 1, davesBalance(t, c))
	for _, ctx := range []sdk.Context{c.Ctx(), c.App().CheckContext()} {
		require.Equal(t, c.Height(), ctx.BlockHeight())
		require.Equal(t, c.Now(), ctx.BlockTime())
	}
	_, _, err := c.SimulateMsgs(bob, send(bob, dave, 1))
	require.NoError(t, err)
	require.NoError(t, c.CheckTx(c.SignTx(bob, send(bob, dave, 1))).Err())
}

func TestPrunedHeightSaysSo(t *testing.T) {
	c := testutil.NewChain(t, testutil.WithReopenEvery(25),
		testutil.WithBaseAppOptions(baseapp.SetPruning(pruningtypes.NewCustomPruningOptions(10, 10))))
	for range 200 {
		c.NextBlock()
	}
	c.Restart()
	queryAt := func(height int64) error {
		ctx := metadata.AppendToOutgoingContext(t.Context(), grpctypes.GRPCBlockHeightHeader, strconv.FormatInt(height, 10))
		_, err := banktypes.NewQueryClient(c.Conn()).Params(ctx, &banktypes.QueryParamsRequest{})
		return err
	}
	require.NoError(t, queryAt(c.Height()-5))
	require.ErrorContains(t, queryAt(20), "height 20 was pruned")
}

func TestQueriesAndSimulationsRunBesideBlocks(t *testing.T) {
	c := testutil.NewChain(t)
	bob, carol := c.Account("bob"), c.Account("carol")
	simulated := c.SignTx(carol, send(carol, dave, 1000))
	stop := make(chan struct{})
	var readers sync.WaitGroup
	for range 4 {
		readers.Go(func() {
			for {
				_, _, err := c.Simulate(simulated)
				assert.NoError(t, err)
				_, err = banktypes.NewQueryClient(c.Conn()).TotalSupply(t.Context(), &banktypes.QueryTotalSupplyRequest{})
				assert.NoError(t, err)
				select {
				case <-stop:
					return
				default:
				}
			}
		})
	}
	defer readers.Wait()
	defer close(stop)
	for range 20 {
		require.NoError(t, c.Deliver(bob, send(bob, dave, 1)).Err())
	}
	require.EqualValues(t, 20, davesBalance(t, c))
}

func TestExportedChainCarriesOn(t *testing.T) {
	c := testutil.NewChain(t)
	bob := c.Account("bob")
	fee := testutil.TxOptions{Fee: sdk.NewCoins(sdk.NewInt64Coin("uclob", 1001))}
	require.NoError(t, c.NextBlock(c.SignTxWith(bob, fee, send(bob, dave, 1))).Err())
	c.NextBlock()

	for height, options := range map[int64]app.ExportOptions{c.Height() + 1: {}, 1: {ForZeroHeight: true}} {
		next := c.ExportAndImportWith(options)
		require.Equal(t, height, next.Height())
		require.NoError(t, next.Deliver(bob, send(bob, dave, 2)).Err())
		require.EqualValues(t, 3, davesBalance(t, next))
	}
}

func TestDoubleSigningIsPunishedOnce(t *testing.T) {
	c := testutil.NewChain(t)
	validator := func() stakingtypes.Validator {
		v, err := c.App().StakingKeeper.GetValidator(c.Ctx(), sdk.ValAddress(c.Account("feeder").Address))
		require.NoError(t, err)
		return v
	}
	before := validator()
	address, err := before.GetConsAddr()
	require.NoError(t, err)
	report := abci.Misbehavior{
		Type: abci.MisbehaviorType_DUPLICATE_VOTE, Height: c.Height(), Time: c.Now(),
		Validator: abci.Validator{Address: address, Power: before.ConsensusPower(sdk.DefaultPowerReduction)},
	}
	c.Run(testutil.Block{Misbehavior: []abci.Misbehavior{report, report}})

	require.True(t, validator().Jailed)
	require.Equal(t, before.Tokens.MulRaw(95).QuoRaw(100), validator().Tokens)
	require.True(t, c.App().SlashingKeeper.IsTombstoned(c.Ctx(), address))
}
