package node_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/testutil/node"
)

// TestCommands runs its parts in turn on one devnet. Each leaves the books empty.
func TestCommands(t *testing.T) {
	n := node.New(t)
	switchOffInterest(t, n)
	n.Start()
	for _, part := range []struct {
		name string
		run  func(*testing.T, cli)
	}{
		{"mistakes send nothing", testMistakes},
		{"a new key is told how to get an account", testNewKey},
		{"orders tell their outcome", testOrderOutcomes},
		{"a trading key quotes until it is revoked", testTradingKey},
		{"a batch has an outcome for each row", testBatch},
		{"a TWAP leg and a stop fill", testTwapAndStop},
		{"money moves in human units", testFunds},
		{"margin and liquidation", testLiquidation},
	} {
		t.Run(part.name, func(t *testing.T) { part.run(t, cli{n, t}) })
	}
	require.Equal(t, "true", cli{n, t}.json("query exchange invariants").get("ok"))
}

func testMistakes(t *testing.T, c cli) {
	for order, want := range map[string]string{
		"BTC-USD buy 0.5 19990.5":                          "the nearest are 19990 and 19991",
		"BTC-USD buy 0.5 1,000":                            "ambiguous",
		"BTCUSD buy 0.5 19990":                             "the nearest are BTC-USD",
		"BTC-USD long 0.5 19990":                           "give one of buy, sell",
		"ETH-USD buy 0.001 10":                             "worth 0.01 (0.001 at 10), and the minimum value in ETH-USD is 1",
		"BTC-USD buy 0.5 19990 --short-term --good-for 41": "from 1 to 40",
		"BTC-USD buy 0.5 19990 --stop=":                    "--stop is empty",
		"BTC-USD sell -1 19990":                            "-1 is negative",
		"BTC-USD buy 0.5 19990 --dry-run":                  "name the signer by its address",
		"BTC-USD buy 5000 19990":                           "insufficient funds",
	} {
		c.refused("tx clob place-order "+order+" --from alice", want)
	}
	require.Empty(t, c.json("query clob orders alice").rows("orders"))
}

func testNewKey(t *testing.T, c cli) {
	c.text("keys add dave")
	c.refused("tx clob place-order BTC-USD buy 0.5 19990 --from dave", "send it coins first")
	c.refused("tx bank send alice dvae 5uclob", "an address is not valid")
	c.text("tx bank send alice dave 5uclob")
	require.Equal(t, []string{"5 uclob"}, c.json("query bank balances dave").rows("balances", "amount", "denom"))
	c.refused("query tx "+strings.Repeat("AB", 32), "it is in no block yet")
}

func testOrderOutcomes(t *testing.T, c cli) {
	require.Equal(t, "resting ACTIVE", c.place("eth-usdc SELL 1 2001 --tif Post-Only --client-id 7 --from alice").get("outcome", "status"))
	c.place("ETH-USDC sell 1 2003 --client-id 8 --from alice")
	out := c.refused("tx clob place-order ETH-USDC buy 1 2001 --tif post-only --from bob -o json", "would cross")
	require.Equal(t, "refused post-only-would-cross", c.parse(out).get("outcome", "reason"))

	bought := c.place("ETH-USDC buy 1.25 market --slippage 0.1% --short-term --from bob")
	require.Equal(t, "filled 2003 1.25 2001.4", bought.get("outcome", "price", "filled", "average_price"))
	require.Equal(t, "EXECUTED filled 2001", c.json("query clob order alice ETH-USDC 7").get("status", "reason", "average_price"))
	require.Equal(t, []string{"ETH-USDC 8 sell 2003 1 0.25 ACTIVE"},
		c.json("query clob orders alice").rows("orders", "market", "client_id", "side", "price", "size", "filled", "status"))
	require.Contains(t, c.text("query events "+bought.get("height")), "price=2003 size=0.25")

	c.refused("tx clob modify-order ETH-USDC 7 --price 2005 --from alice", "Cannot modify")
	moved := c.json("tx clob modify-order ETH-USDC 8 --price 2005 --size 0.5 --from alice")
	require.NotEqual(t, moved.get("previous_hash"), moved.get("order_hash"))
	book := c.json("query clob book ETH-USDC")
	require.Equal(t, []string{"2005 0.5"}, book.rows("asks", "price", "size"))
	require.Empty(t, book.rows("bids"))
	require.Equal(t, "cancelled", c.json("tx clob cancel-order --from alice --hash "+moved.get("order_hash")).get("outcome"))
	c.refused("tx clob cancel-order ETH-USDC 8 --from alice", "it is CANCELLED")
}

func testTradingKey(t *testing.T, c cli) {
	c.text("keys add bot")
	c.text("tx clob register-key bot --from alice")
	c.place("BTC-USD buy 0.1 19000 --short-term --good-for 40 --client-id 3 --owner alice --from bot")
	require.Equal(t, "cancelled short-term", c.json("tx clob cancel-order BTC-USD 3 --owner alice --from bot").get("outcome", "kind"))
	c.text("tx clob revoke-key bot --from alice")
	c.refused("tx clob place-order BTC-USD buy 0.1 19000 --short-term --owner alice --from bot", "may not trade")
}

func testBatch(t *testing.T, c cli) {
	file := func(text string) string {
		path := filepath.Join(t.TempDir(), "orders")
		require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
		return "tx clob batch " + path + " --from alice"
	}
	c.refused(file("market,side,size,price\nBTC-USD,buy,1,19000\nBTC-USD,buy,1,19000.5\n"), "row 3: price 19000.5 is off the tick")
	c.text(file("\ufeffQuotes\r\nMarket;Side;Size;Price;Client ID\r\nbtc-usd;Buy;0,5;19000;21\r\n;;;;\r\nBTC-USD;Buy;0,25;18000;22\r\n"))

	changes := file(`[{"market": "BTC-USD", "side": "buy", "size": 0.1, "price": 17000},
		{"action": "modify", "market": "BTC-USD", "client_id": 22, "size": "0.2"},
		{"action": "cancel", "market": "BTC-USD", "client_id": 99},
		{"action": "cancel", "market": "BTC-USD", "client_id": 21}]`)
	c.refused(changes+" --all-or-nothing", "no such live stateful order")
	require.Equal(t, []string{"19000 0.5", "18000 0.25"}, c.json("query clob book BTC-USD").rows("bids", "price", "size"))
	out := c.refused(changes+" -o json", "1 refused and 3 carried out")
	require.Equal(t, []string{"1 resting", "2 resting", "3 refused", "4 cancelled"}, c.parse(out).rows("actions", "row", "outcome"))
	require.Equal(t, []string{"18000 0.2", "17000 0.1"}, c.json("query clob book BTC-USD").rows("bids", "price", "size"))
	require.Equal(t, "2", c.json("tx clob cancel-all --from alice").get("cancelled"))
}

func testTwapAndStop(t *testing.T, c cli) {
	c.place("ETH-USD sell 1 2010 --from bob")
	c.place("ETH-USD buy 5 market --twap-duration 5m --twap-interval 1m --stop-loss 1500 --client-id 31 --from alice")
	twap := c.await("query clob twap alice ETH-USD 31", "1", "filled")
	require.Equal(t, "4 4 2010", twap.get("remaining", "remaining_legs", "average_price"))
	require.Equal(t, "twap", c.json("tx clob cancel-order ETH-USD 31 --from alice").get("kind"))

	// The stop-loss outlives its TWAP, and is not cancelled in its place.
	c.refused("tx clob cancel-order ETH-USD 31 --from alice", "--kind stop-loss")
	c.text("tx clob modify-order ETH-USD 31 --stop-loss 1600 --from alice")
	require.Equal(t, "1600", c.json("query clob order alice ETH-USD 31 --kind stop-loss").get("trigger"))

	c.place("ETH-USD buy 1 1940 --from bob")
	require.Equal(t, "waiting", c.place("ETH-USD sell 1 market --stop 1950 --reduce-only --client-id 32 --from alice").get("outcome"))
	c.text("tx oracle set-price ETH-USD 1945 --from feeder")
	c.await("query clob order alice ETH-USD 32", "EXECUTED 1940", "status", "average_price")
	require.Empty(t, c.json("query clob orders alice").rows("orders"))
}
