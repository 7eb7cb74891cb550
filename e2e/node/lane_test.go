package node_test

import (
	"context"
	"testing"
	"time"

	nodeservice "github.com/cosmos/cosmos-sdk/client/grpc/node"
	"github.com/cosmos/cosmos-sdk/crypto/keyring"
	sdk "github.com/cosmos/cosmos-sdk/types"
	txtypes "github.com/cosmos/cosmos-sdk/types/tx"
	banktypes "github.com/cosmos/cosmos-sdk/x/bank/types"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/internal/devnet"
	"github.com/clobchain/clobchain/testutil/node"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// laneAccount returns one of the devnet's traders, who are numbered in order.
func laneAccount(t *testing.T, n *node.Node, number uint64) *client.Account {
	t.Helper()
	keys, err := keyring.New("appd", keyring.BackendTest, n.Home, nil, app.GetEncoding().Codec)
	require.NoError(t, err)
	signer, err := client.KeyringSigner(keys, devnet.TraderNames[number])
	require.NoError(t, err)
	account, err := client.NewAccount(signer, devnet.ChainID, number)
	require.NoError(t, err)
	return account
}

func laneBid(owner *client.Account, clientID uint64, until int64) *clob.MsgPlaceOrder {
	id := clob.OrderId{Subaccount: exchange.SubaccountId{Owner: owner.Address()}, MarketId: 1, ClientId: clientID, Kind: clob.ORDER_KIND_SHORT_TERM}
	return &clob.MsgPlaceOrder{Sender: owner.Address(), Order: clob.Order{
		Id: id, Side: exchange.SIDE_BUY, Quantums: 1_000_000, Subticks: 200_000_000, GoodTilHeight: until,
	}}
}

func TestANodeWithoutRecheckRefusesToStart(t *testing.T) {
	n := node.New(t)
	n.Configure("config.toml", map[string]any{"mempool.recheck": false})
	res := n.Run("start")
	require.NotZero(t, res.ExitCode)
	require.Contains(t, res.Stderr, "mempool.recheck")
}

func TestAFloodedNodeTakesACancelAndAnOrdinaryTransactionInTheNextBlock(t *testing.T) {
	n := node.New(t)
	n.Configure("config.toml", map[string]any{"mempool.size": 80, "consensus.timeout_commit": "1s"})
	n.Start()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	service, status := txtypes.NewServiceClient(n.Conn()), nodeservice.NewServiceClient(n.Conn())
	height := func() int64 {
		res, err := status.Status(ctx, &nodeservice.StatusRequest{})
		require.NoError(t, err)
		return int64(res.Height)
	}
	broadcast := func(tx []byte, err error) *sdk.TxResponse {
		require.NoError(t, err)
		res, err := service.BroadcastTx(ctx, &txtypes.BroadcastTxRequest{TxBytes: tx, Mode: txtypes.BroadcastMode_BROADCAST_MODE_SYNC})
		require.NoError(t, err)
		return res.TxResponse
	}
	committed := func(sent *sdk.TxResponse) *sdk.TxResponse {
		require.Zero(t, sent.Code, sent.RawLog)
		for ; ; time.Sleep(20 * time.Millisecond) {
			res, err := service.GetTx(ctx, &txtypes.GetTxRequest{Hash: sent.TxHash})
			if err == nil {
				require.Zero(t, res.TxResponse.Code, res.TxResponse.RawLog)
				return res.TxResponse
			}
			require.NoError(t, ctx.Err(), err)
		}
	}

	flooder, maker, sender := laneAccount(t, n, 0), laneAccount(t, n, 1), laneAccount(t, n, 2)
	until := height() + clob.ShortTermBlocks
	quote := laneBid(maker, 1, until)
	placed := committed(broadcast(maker.SignShortTerm(until, quote)))
	require.Contains(t, n.MustRun("query", "tx", placed.TxHash), "MsgPlaceOrder")

	for id := uint64(0); ; id++ {
		require.Less(t, id, uint64(900), "the lane never filled")
		if res := broadcast(flooder.SignShortTerm(until, laneBid(flooder, id, until))); res.Code != 0 {
			require.Equal(t, clob.ErrLaneFull.ABCICode(), res.Code, res.RawLog)
			break
		}
	}
	coins := sdk.NewCoins(sdk.NewInt64Coin("uclob", 1000))
	sent := []*sdk.TxResponse{
		broadcast(maker.SignShortTerm(until, &clob.MsgCancelOrder{Sender: quote.Sender, Ref: clob.OrderRef{OrderId: quote.Order.Id}})),
		broadcast(sender.Sign(0, 200_000, coins, &banktypes.MsgSend{FromAddress: sender.Address(), ToAddress: maker.Address(), Amount: coins})),
	}
	// The block after the last may have been proposed already.
	latest := height() + 2
	for _, tx := range sent {
		require.LessOrEqual(t, committed(tx).Height, latest)
	}
}
