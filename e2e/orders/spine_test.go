// Package orders_test runs the rules of money and orders on the simulated chain.
package orders_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

func TestPerpetualTrade(t *testing.T) {
	c := tu.NewChain(t, tu.WithBalance("alice", tu.USDC("10000")), tu.WithBalance("bob", tu.USDC("1000")))
	btc, alice, bob := c.Market("BTC-USD"), c.Trader("alice"), c.Trader("bob")

	alice.Must(alice.Buy(btc, "0.5", "19990"))
	require.Equal(t, "1000.4995", alice.Held(), "a tenth of 9,995 and the maker's fee")

	ask := bob.Sell(btc, "0.2", "19980")
	bob.Must(ask)
	require.Equal(t, clob.REMOVAL_REASON_FILLED, c.Removal(ask))
	require.Equal(t, btc.Price("19990"), tu.Events[*clob.EventFill](c)[0].Subticks)
	require.Equal(t, []string{"0.3@19990"}, btc.Bids())
	require.Equal(t, "0.2", alice.Size(btc))
	require.Equal(t, "-0.2", bob.Size(btc))
	require.Equal(t, "598.201", bob.Total(), "less a margin of 399.8 and a fee of 1.999")

	c = c.ExportAndImport()
	require.Equal(t, []string{"0.3@19990"}, c.Market("BTC-USD").Bids())
}

func TestSpotTrade(t *testing.T) {
	c := tu.NewChain(t, tu.WithBalance("alice", tu.USDC("10000")))
	eth, alice, bob := c.Market("ETH-USDC"), c.Trader("alice"), c.Trader("bob")

	alice.Must(alice.Buy(eth, "2", "2000", tu.ShortTerm))
	require.Equal(t, "4000.4", alice.Held())
	bob.Must(bob.Sell(eth, "0.5", "1900", tu.AtMarket))

	require.Equal(t, []string{"1.5@2000"}, eth.Bids())
	require.Equal(t, "0.5", alice.Balance("aeth").Total.Decimal(18))
	require.Equal(t, "8999.9", alice.Total())
	require.Equal(t, "1000999.5", bob.Total())
}
