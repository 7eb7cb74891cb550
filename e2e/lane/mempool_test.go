package lane_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

func TestWhatWaitsInTheMempoolChangesNoBook(t *testing.T) {
	c := tu.NewChain(t)
	btc, alice, bob := c.Market("BTC-USD"), c.Trader("alice"), c.Trader("bob")
	quote := bid(c, alice, 1)
	alice.Must(quote)
	for _, tx := range [][]byte{
		alice.Tx(tu.Cancel(quote)), alice.Tx(bid(c, alice, 2)), alice.Tx(statefulBid(c, alice)), bob.Tx(bob.Sell(btc, "1", "20000", tu.ShortTerm)),
	} {
		require.NoError(t, c.CheckTx(tx).Err())
	}
	for range 2 {
		require.Equal(t, [][]string{{"0.0001@20000"}, nil}, [][]string{btc.Bids(), btc.Asks()})
		c.NextBlock()
	}
	require.Len(t, c.Pending(), 4)
}

func TestACommitDropsWhatCanNoLongerRunAndFreesItsQuota(t *testing.T) {
	c := tu.NewChain(t, tu.WithBalance("alice", tu.USDC("60")))
	alice := c.Trader("alice")
	expiring := bid(c, alice, 2)
	expiring.Order.GoodTilHeight = c.Height() + 1
	timingOut := c.SignShortTermWith(alice.Account, tu.ShortTermOptions{TimeoutHeight: c.Height() + 1}, bid(c, alice, 1))
	good, fourth := alice.Tx(bid(c, alice, 3)), alice.Tx(bid(c, alice, 4))
	for _, tx := range [][]byte{timingOut, alice.Tx(expiring), good} {
		require.NoError(t, c.CheckTx(tx).Err())
	}
	require.ErrorIs(t, c.CheckTx(fourth).Err(), clob.ErrRateLimited)

	c.NextBlock()
	require.Equal(t, [][]byte{good}, c.Pending())
	require.NoError(t, c.CheckTx(fourth).Err())
}
