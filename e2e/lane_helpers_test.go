package e2e_test

import (
	"testing"

	sdk "github.com/cosmos/cosmos-sdk/types"
	txtypes "github.com/cosmos/cosmos-sdk/types/tx"
	banktypes "github.com/cosmos/cosmos-sdk/x/bank/types"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/testutil"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// The devnet's BTC-USD: one step, and $20,000.
const (
	laneMarket                = 1
	laneStep   units.Quantums = 1_000_000
	lanePrice  units.Subticks = 200_000_000
)

func laneID(owner testutil.Account, clientID uint64) clob.OrderId {
	return clob.OrderId{
		Subaccount: exchange.SubaccountId{Owner: owner.String()}, MarketId: laneMarket, ClientId: clientID, Kind: clob.ORDER_KIND_SHORT_TERM,
	}
}

// laneBid buys one step at the oracle's price.
func laneBid(c *testutil.Chain, owner testutil.Account, clientID uint64) *clob.MsgPlaceOrder {
	return &clob.MsgPlaceOrder{Signer: owner.String(), Order: clob.Order{
		Id: laneID(owner, clientID), Side: exchange.SIDE_BUY, Quantums: laneStep, Subticks: lanePrice,
		GoodTilHeight: c.Height() + clob.ShortTermBlocks,
	}}
}

func laneStatefulBid(c *testutil.Chain, owner testutil.Account, clientID uint64) *clob.MsgPlaceOrder {
	msg := laneBid(c, owner, clientID)
	msg.Order.Id.Kind, msg.Order.GoodTilHeight, msg.Order.GoodTilTime = clob.ORDER_KIND_LONG_TERM, 0, c.Now().Unix()+3600
	return msg
}

func laneCancel(placed *clob.MsgPlaceOrder) *clob.MsgCancelOrder {
	return &clob.MsgCancelOrder{Signer: placed.Signer, Order: clob.OrderRef{OrderId: placed.Order.Id}}
}

func laneSend(from, to testutil.Account) sdk.Msg {
	return banktypes.NewMsgSend(from.Address, to.Address, sdk.NewCoins(sdk.NewInt64Coin("uclob", 1)))
}

func laneOrders(t *testing.T, c *testutil.Chain, owner testutil.Account) []clob.OrderState {
	t.Helper()
	res, err := clob.NewQueryClient(c.Conn()).Orders(t.Context(), &clob.QueryOrdersRequest{Owner: owner.String()})
	require.NoError(t, err)
	return res.Orders
}

// laneNewcomer returns a new account with so many USDC in the exchange.
func laneNewcomer(t *testing.T, c *testutil.Chain, name string, usdc int64) testutil.Account {
	t.Helper()
	alice, account := c.Account("alice"), testutil.NewAccount(name)
	require.NoError(t, c.Deliver(alice, laneSend(alice, account)).Err())
	if usdc > 0 {
		money := sdk.NewInt64Coin("uusdc", usdc*1_000_000)
		require.NoError(t, c.Deliver(alice, banktypes.NewMsgSend(alice.Address, account.Address, sdk.Coins{money})).Err())
		require.NoError(t, c.Deliver(account, &exchange.MsgDeposit{Sender: account.String(), Amount: money}).Err())
	}
	return account
}

// laneEdit changes a signed transaction's parts and does not sign it again.
func laneEdit(t *testing.T, raw []byte, edit func(*txtypes.TxRaw)) []byte {
	t.Helper()
	var tx txtypes.TxRaw
	require.NoError(t, tx.Unmarshal(raw))
	edit(&tx)
	edited, err := tx.Marshal()
	require.NoError(t, err)
	require.NotEqual(t, raw, edited)
	return edited
}

func laneTxs(block testutil.BlockResult) (txs [][]byte) {
	for _, result := range block.Txs {
		txs = append(txs, result.Tx)
	}
	return txs
}
