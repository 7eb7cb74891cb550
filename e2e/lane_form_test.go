package e2e_test

import (
	"context"
	"slices"
	"testing"

	storetypes "cosmossdk.io/store/types"
	abci "github.com/cometbft/cometbft/abci/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/cosmos-sdk/x/authz"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

func TestMixingTheLanesIsRefused(t *testing.T) {
	c := testutil.NewChain(t)
	alice := c.Account("alice")
	for _, msgs := range [][]sdk.Msg{
		{laneBid(c, alice, 1), laneSend(alice, c.Account("bob"))},
		{laneStatefulBid(c, alice, 2), laneBid(c, alice, 1)},
	} {
		tx := c.SignTx(alice, msgs...)
		_, _, simulated := c.Simulate(tx)
		for _, err := range []error{simulated, c.CheckTx(tx).Err(), c.NextBlock(tx).Txs[0].Err()} {
			require.ErrorIs(t, err, clob.ErrWrongLane)
			require.ErrorContains(t, err, "cannot be mixed")
		}
	}
	wrapped := authz.NewMsgExec(alice.Address, []sdk.Msg{laneBid(c, alice, 1)})
	require.ErrorIs(t, c.Deliver(alice, &wrapped).Err(), clob.ErrWrongLane)
	require.Empty(t, laneOrders(t, c, alice))
}

func TestSimulatingAShortTermTransactionSaysWhatToDo(t *testing.T) {
	c := testutil.NewChain(t)
	alice := c.Account("alice")
	_, _, err := c.Simulate(c.SignShortTerm(alice, laneBid(c, alice, 1)))
	require.ErrorContains(t, err, "uses no gas and is not simulated")
}

func TestAnOrdinaryTransactionsActionsAreCountedThroughWrappers(t *testing.T) {
	c := testutil.NewChain(t)
	alice := c.Account("alice")
	bid := laneStatefulBid(c, alice, 1)
	batch := &clob.MsgBatchUpdateOrders{
		Signer: bid.Signer, Subaccount: bid.Order.Id.Subaccount, Orders: slices.Repeat([]clob.Order{bid.Order}, clob.MaxActionsPerTx),
	}
	wrapped := authz.NewMsgExec(alice.Address, []sdk.Msg{batch})
	result := c.Deliver(alice, bid, &wrapped)
	require.ErrorIs(t, result.Err(), clob.ErrInvalidBatch)
	require.ErrorContains(t, result.Err(), "1001 actions")
	require.Less(t, result.GasUsed, int64(10_000))
}

type laneListener struct {
	storetypes.ABCIListener
	txs, results []int
}

func (l *laneListener) ListenFinalizeBlock(_ context.Context, req abci.RequestFinalizeBlock, res abci.ResponseFinalizeBlock) error {
	l.txs, l.results = append(l.txs, len(req.Txs)), append(l.results, len(res.TxResults))
	return nil
}

func (*laneListener) ListenCommit(context.Context, abci.ResponseCommit, []*storetypes.StoreKVPair) error {
	return nil
}

func TestResultsOfBothLanesKeepTheirPlaces(t *testing.T) {
	c := testutil.NewChain(t)
	listener := &laneListener{}
	c.App().SetStreamingManager(storetypes.StreamingManager{ABCIListeners: []storetypes.ABCIListener{listener}})
	alice, bob := c.Account("alice"), c.Account("bob")
	good, offTick := laneBid(c, alice, 1).Order, laneBid(c, alice, 2).Order
	offTick.Subticks++
	batch := &clob.MsgBatchUpdateOrders{Signer: alice.String(), Subaccount: good.Id.Subaccount, ShortTerm: true, Orders: []clob.Order{good, offTick}}

	block := c.NextBlock(
		c.SignShortTermWith(alice, testutil.ShortTermOptions{Amino: true}, batch),
		c.SignTx(alice, laneSend(alice, bob)),
		c.SignShortTerm(bob, laneBid(c, bob, 1)),
	)
	require.NoError(t, block.Err())
	require.Equal(t, []int{3}, listener.txs)
	require.Equal(t, []int{3}, listener.results)
	require.Zero(t, block.Txs[0].GasUsed+block.Txs[2].GasUsed)
	require.Positive(t, block.Txs[1].GasUsed)

	var outcomes clob.MsgBatchUpdateOrdersResponse
	require.NoError(t, block.Txs[0].Response(0, &outcomes))
	errs := outcomes.Errors(block.Txs[0].Events, 0)
	require.NoError(t, errs[0])
	require.ErrorIs(t, errs[1], clob.ErrInvalidPrice)
	require.ErrorContains(t, errs[1], "tick")
	require.NotContains(t, string(block.Txs[0].Data), "tick")

	var placed clob.MsgPlaceOrderResponse
	require.NoError(t, block.Txs[2].Response(0, &placed))
	require.Equal(t, laneOrders(t, c, bob)[0].Hash, placed.OrderHash)
	require.Zero(t, c.App().AccountKeeper.GetAccount(c.Ctx(), bob.Address).GetSequence())
}
