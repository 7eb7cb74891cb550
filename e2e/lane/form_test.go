package lane_test

import (
	"context"
	"slices"
	"testing"

	storetypes "cosmossdk.io/store/types"
	abci "github.com/cometbft/cometbft/abci/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/cosmos-sdk/x/authz"
	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

func TestMixingTheLanesIsRefused(t *testing.T) {
	c := tu.NewChain(t)
	alice := c.Trader("alice")
	for _, msgs := range [][]sdk.Msg{
		{bid(c, alice, 1), bankSend(alice, c.Trader("bob"))},
		{statefulBid(c, alice), bid(c, alice, 1)},
	} {
		tx := c.SignTx(alice.Account, msgs...)
		_, _, simulated := c.Simulate(tx)
		for _, err := range []error{simulated, c.CheckTx(tx).Err(), c.NextBlock(tx).Txs[0].Err()} {
			require.ErrorIs(t, err, clob.ErrWrongLane)
			require.ErrorContains(t, err, "cannot be mixed")
		}
	}
	wrapped := authz.NewMsgExec(alice.Address, []sdk.Msg{bid(c, alice, 1)})
	require.ErrorIs(t, alice.Do(&wrapped).Err(), clob.ErrWrongLane)
	require.Empty(t, alice.Orders())
}

func TestSimulatingAShortTermTransactionSaysWhatToDo(t *testing.T) {
	c := tu.NewChain(t)
	alice := c.Trader("alice")
	_, _, err := c.Simulate(alice.Tx(bid(c, alice, 1)))
	require.ErrorContains(t, err, "uses no gas and is not simulated")
}

func TestAnOrdinaryTransactionsActionsAreCountedThroughWrappers(t *testing.T) {
	c := tu.NewChain(t)
	alice := c.Trader("alice")
	order := statefulBid(c, alice)
	batch := &clob.MsgBatchUpdateOrders{
		Sender: order.Sender, Subaccount: order.Order.Id.Subaccount, Orders: slices.Repeat([]clob.Order{order.Order}, clob.MaxActionsPerTx),
	}
	wrapped := authz.NewMsgExec(alice.Address, []sdk.Msg{batch})
	result := alice.Do(order, &wrapped)
	require.ErrorIs(t, result.Err(), clob.ErrInvalidBatch)
	require.ErrorContains(t, result.Err(), "1001 actions")
	require.Less(t, result.GasUsed, int64(10_000))
}

type blockListener struct {
	storetypes.ABCIListener
	txs, results []int
}

func (l *blockListener) ListenFinalizeBlock(_ context.Context, req abci.RequestFinalizeBlock, res abci.ResponseFinalizeBlock) error {
	l.txs, l.results = append(l.txs, len(req.Txs)), append(l.results, len(res.TxResults))
	return nil
}

func (*blockListener) ListenCommit(context.Context, abci.ResponseCommit, []*storetypes.StoreKVPair) error {
	return nil
}

func TestResultsOfBothLanesKeepTheirPlaces(t *testing.T) {
	c := tu.NewChain(t)
	listener := &blockListener{}
	c.App().SetStreamingManager(storetypes.StreamingManager{ABCIListeners: []storetypes.ABCIListener{listener}})
	alice, bob := c.Trader("alice"), c.Trader("bob")
	good, offTick := bid(c, alice, 1).Order, bid(c, alice, 2).Order
	offTick.Subticks++
	batch := &clob.MsgBatchUpdateOrders{Sender: alice.String(), Subaccount: good.Id.Subaccount, ShortTerm: true, Orders: []clob.Order{good, offTick}}

	block := c.NextBlock(
		c.SignShortTermWith(alice.Account, tu.ShortTermOptions{Amino: true}, batch),
		alice.Tx(bankSend(alice, bob)),
		bob.Tx(bid(c, bob, 1)),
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
	require.Equal(t, bob.Orders()[0].Hash, placed.OrderHash)
	require.Zero(t, c.App().AccountKeeper.GetAccount(c.Ctx(), bob.Address).GetSequence())
}
