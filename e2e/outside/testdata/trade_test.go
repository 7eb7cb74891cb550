package chainteam_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
)

func TestTrade(t *testing.T) {
	c := tu.NewChain(t, tu.WithoutFees(), tu.WithBalance("alice", tu.USDC("10000")))
	btc, alice, bob := c.Market("BTC-USD"), c.Trader("alice"), c.Trader("bob")

	alice.Must(alice.Buy(btc, "0.5", "19990"))
	bob.Must(bob.Sell(btc, "0.2", "19990", tu.ShortTerm))

	require.Equal(t, []string{"0.3@19990"}, btc.Bids())
	require.Equal(t, "-0.2", bob.Size(btc))
	require.Equal(t, "599.7", alice.Held())
}
