package lane_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func TestTwentyUSDCEarnOneActionAndLessEarnsNone(t *testing.T) {
	c := tu.NewChain(t, tu.WithBalance("alice", tu.USDC("20")), tu.WithBalance("bob", tu.USDC("19.999999")))
	alice, bob := c.Trader("alice"), c.Trader("bob")
	results := c.NextBlock(alice.Tx(bid(c, alice, 1)), alice.Tx(bid(c, alice, 2)), bob.Tx(bid(c, bob, 1))).Txs
	require.NoError(t, results[0].Err())
	require.ErrorIs(t, results[1].Err(), clob.ErrRateLimited)
	require.ErrorIs(t, results[2].Err(), clob.ErrRateLimited)
}

func TestAnOwnerHasTwoThousandActionsOverAllSubaccounts(t *testing.T) {
	c := tu.NewChain(t)
	alice := c.Trader("alice")
	other := alice.Sub(1)
	alice.Must(&exchange.MsgDeposit{Sender: alice.String(), SubaccountNumber: 1, Amount: tu.USDC("1000000")})
	spend := func(actions int) []byte {
		batch := alice.Batch()
		batch.ShortTerm, batch.Cancels = true, slices.Repeat([]clob.OrderRef{tu.Cancel(bid(c, alice, 1)).Ref}, actions)
		return alice.Tx(batch)
	}
	txs := [][]byte{spend(1000), spend(999), other.Tx(bid(c, other, 1))}
	for _, tx := range txs {
		require.NoError(t, c.CheckTx(tx).Err())
	}
	tooMany := other.Tx(bid(c, other, 2))
	require.ErrorIs(t, c.CheckTx(tooMany).Err(), clob.ErrRateLimited)
	results := c.NextBlock(append(txs, tooMany)...).Txs
	require.NoError(t, results[2].Err())
	require.ErrorIs(t, results[3].Err(), clob.ErrRateLimited)
}

func TestATraderWithNoQuotaLeftCanStillCancel(t *testing.T) {
	c := tu.NewChain(t, tu.WithBalance("alice", tu.USDC("40")))
	alice := c.Trader("alice")
	first := bid(c, alice, 1)
	alice.Must(first, bid(c, alice, 2))
	alice.Must(&exchange.MsgWithdraw{Sender: alice.String(), Amount: tu.USDC("39")})
	block := c.ProposeBlock(alice.Tx(tu.Cancel(first)), alice.Tx(&clob.MsgCancelAll{Sender: alice.String(), Subaccount: alice.ID, ShortTerm: true}))
	require.NoError(t, block.Err())
	require.Empty(t, alice.Orders())
}
