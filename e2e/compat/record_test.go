package compat_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	insurance "github.com/clobchain/clobchain/x/insurance/types"
)

// recordChain writes a genesis and some blocks into dir.
func recordChain(t *testing.T, dir string) {
	t.Helper()
	require.NoError(t, os.MkdirAll(dir, 0o750))
	recordGenesis(t, filepath.Join(dir, genesisFile))
	c := tu.ImportChain(t, filepath.Join(dir, genesisFile))
	btc, spot := c.Market("BTC-USD"), c.Market("ETH-USDC")
	alice, bob, carol := c.Trader("alice"), c.Trader("bob"), c.Trader("carol")
	var blocks []block
	seen := map[string]int{}
	next := func(then time.Duration, txs ...[]byte) {
		b := run(t, c, txs...)
		for kind, n := range b.Effects.Events {
			seen[kind] += n
		}
		blocks = append(blocks, b)
		c.Advance(then)
	}
	next(time.Minute, alice.Tx(alice.Buy(btc, "0.15", "20020", tu.ShortTerm, tu.IOC, tu.ClientID(100))), bob.Tx(bob.Sell(spot, "0.5", "1990", tu.ClientID(101))))
	next(time.Hour, carol.Tx(carol.Buy(btc, "1000", "20000", tu.ClientID(102))), carol.Tx(&exchange.MsgWithdraw{Sender: carol.String(), Amount: tu.USDC("10")}))
	next(time.Second, c.PriceTx("BTC", "18500"), carol.Tx(carol.Buy(btc, "3", "18500", tu.ClientID(103))))
	next(time.Second, carol.Tx(&exchange.MsgLiquidatePosition{Sender: carol.String(), Subaccount: alice.ID, MarketId: btc.Id}))
	next(15*24*time.Hour, c.PriceTx("BTC", "16000")) // past alice's bankruptcy, and carol's bid is left outside the band
	next(80 * 24 * time.Hour)
	next(time.Second)
	for _, kind := range []string{"fill", "twap_suborder_placed", "order_triggered", "funding_rate", "liquidation", "deleveraging", "redemption_paid", "market_settled"} {
		require.Positive(t, seen[kind], "the recording has no %s", kind)
	}
	text, err := json.MarshalIndent(blocks, "", "  ")
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(filepath.Join(dir, blocksFile), append(text, '\n'), 0o600))
}

// recordGenesis exports positions, orders of every kind and a redemption.
func recordGenesis(t *testing.T, path string) {
	t.Helper()
	c := tu.NewChain(t, tu.WithStandardTerms())
	btc, eth, spot, future := c.Market("BTC-USD"), c.Market("ETH-USD"), c.Market("ETH-USDC"), c.Market("BTC-USD-FUT")
	alice, bob, carol := c.Trader("alice"), c.Trader("bob"), c.Trader("carol")
	alice.Must(&exchange.MsgSetLeverage{Sender: alice.String(), MarketId: btc.Id, Leverage: 10, MarginMode: exchange.MARGIN_MODE_ISOLATED})
	c.MustBlock(
		alice.Tx(alice.Buy(btc, "1", "20000"), alice.Buy(spot, "2", "1990"), alice.Sell(eth, "10", "2000")),
		bob.Tx(bob.Sell(btc, "1", "20000", tu.StopLoss("21000"), tu.TakeProfit("15000")), bob.Buy(future, "1", "20000")),
		carol.Tx(carol.Sell(future, "1", "20000"), carol.Buy(eth, "5", "0", tu.Twap(5*time.Minute, time.Minute, 10_000))),
	)
	c.MustBlock(
		bob.Tx(bob.Sell(btc, "0.1", "18000", tu.Stop("19000")), bob.Sell(eth, "1", "1000", tu.Trail(50_000)), bob.Sell(btc, "1", "20020")),
		carol.Tx(carol.Sell(btc, "0.1", "20010", tu.ShortTerm)),
		carol.Tx(&insurance.MsgUnderwrite{Sender: carol.String(), Ticker: btc.Ticker, Amount: tu.USDC("1000")}),
	)
	shares, err := insurance.NewQueryClient(c.Conn()).Shares(t.Context(), &insurance.QuerySharesRequest{Owner: carol.String()})
	require.NoError(t, err)
	held := shares.Holdings[0].Holding
	carol.Must(&insurance.MsgRequestRedemption{Sender: carol.String(), Ticker: held.Ticker, Denom: held.Denom, Shares: held.Shares.QuoRaw(2)})
	c.ExportTo(path)
}
