package node_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/testutil/node"
)

func TestDevnetIsAsTheManualSays(t *testing.T) {
	c := cli{node.New(t), t}
	require.NotEqual(t, c.Address("alice"), node.New(t).Address("alice"), "each home has its own keys")
	for _, name := range []string{"config.toml", "app.toml"} {
		config, err := os.ReadFile(filepath.Join(c.Home, "config", name))
		require.NoError(t, err)
		listeners := regexp.MustCompile(`(?m)^(laddr|address) = ".+"$`).FindAllString(string(config), -1)
		require.NotEmpty(t, listeners, name)
		for _, line := range listeners {
			require.Contains(t, line, "127.0.0.1:", name)
		}
	}
	c.Start()

	markets := c.json("query exchange markets")
	require.Equal(t, []string{
		"BTC-USD perpetual 1 0.0001 20000 0.01% 0.05% 1", "ETH-USD perpetual 0.01 0.001 2000 0.01% 0.05% 1", "ETH-USDC spot 0.01 0.001 2000 0.01% 0.05% 1",
	}, markets.rows("markets", "ticker", "kind", "tick", "step", "mark_price", "maker_fee", "taker_fee", "min_value")[:3])
	require.Equal(t, []string{"5% 3% 100000", "5% 3% 100000"}, markets.rows("markets", "initial_margin", "maintenance_margin", "insurance_fund")[:2])
	require.Regexp(t, `(?i)\Aticker +kind .*\nBTC-USD +perpetual `, c.text("query exchange markets"), "without --output it is a table")
	for _, name := range []string{"alice", "bob", "carol"} {
		require.Equal(t, []string{"aeth 1000", "uusdc 1000000"}, c.json("query exchange subaccount "+name).rows("balances", "denom", "available"))
		require.Subset(t, c.json("query bank balances "+name).rows("balances", "amount", "denom"), []string{"1000000000000000000000 aeth", "1000000000000 uusdc"})
	}
	require.Equal(t, "[] []", c.json("query clob book BTC-USD").get("bids", "asks"))
	require.Contains(t, c.text("query oracle params --output json"), `"max_price_age_seconds":"0"`, "prices never go stale")
	require.Contains(t, c.text("status"), "latest_block_height")

	t.Run("the flags of place-order", func(t *testing.T) { testOrderFlags(t, cli{c.Node, t}) })
	t.Run("the maker takes only when allowed", func(t *testing.T) { testMakerTaking(t, cli{c.Node, t}) })
	t.Run("bots tell what they lack", func(t *testing.T) { testPoorBots(cli{c.Node, t}) })
}

func testOrderFlags(t *testing.T, c cli) {
	require.Contains(t, c.text("tx clob place-order BTC-USD buy 0.5 19990 --generate-only --from alice"), `"subticks":"199900000"`)
	require.Empty(t, c.json("query clob orders alice").rows("orders"))

	c.text("tx exchange deposit 100000000uusdc --subaccount 2 --from alice")
	c.place("BTC-USD buy 0.01 19000 --take 19100 --take-profit 21000 --good-for 1h --tif FOK --client-id 1 --subaccount 2 --from alice")
	order := c.json("query clob order alice BTC-USD 1 --subaccount 2")
	require.Equal(t, "conditional take-profit 19100 21000 fok", order.get("kind", "condition", "trigger", "take_profit", "time_in_force"))
	expiry, err := time.Parse(time.RFC3339, order.get("good_til_time"))
	require.NoError(t, err)
	require.WithinDuration(t, time.Now().Add(time.Hour), expiry, 5*time.Minute)
	require.Equal(t, []string{"100 80.905"}, c.json("query exchange subaccount alice 2").rows("balances", "total", "available"))
	require.Equal(t, []string{"1"}, c.json("query clob orders alice --subaccount 2 --market btc-usd").rows("orders", "client_id"))
	require.Empty(t, c.json("query clob orders alice --subaccount 2 --market ETH-USD").rows("orders"))

	require.Equal(t, "sent 0", c.place("BTC-USD sell 0.1 20000 --no-wait --from bob").get("outcome", "height"))
	c.await("query clob book BTC-USD", "[map[orders:1 price:20000 size:0.1]]", "asks")
	bought := c.place("BTC-USD buy 0.5 20000 --tif ioc --from carol")
	require.Equal(t, "0.1 ioc-rest", bought.get("filled", "reason"))
	require.Equal(t, bought.get("height", "code"), c.json("query tx "+bought.get("txhash")).get("height", "code"))
	require.Equal(t, []string{"BTC-USD -0.1 20000 200"}, c.json("query exchange subaccount bob").rows("positions", "market", "size", "entry_price", "margin"))
}

func testMakerTaking(t *testing.T, c cli) {
	c.place("ETH-USD sell 1 1990 --client-id 1 --from bob")
	const grid = "maker ETH-USD --size 1 --levels 1 --max-position 1 --output json --from alice"

	// Its bid, at 1999, goes in one batch with its ask.
	maker := c.Spawn(strings.Fields(grid)...)
	c.await("query clob book ETH-USD", "[map[orders:1 price:1990 size:1] map[orders:1 price:2001 size:1]] []", "asks", "bids")
	maker.Stop(os.Interrupt)
	require.Equal(t, "0", c.json("query clob order bob ETH-USD 1").get("filled"))

	maker = c.Spawn(strings.Fields(grid + " --allow-taking")...)
	maker.Await(`"position":"1"`)
	maker.Stop(os.Interrupt)
	require.Equal(t, "EXECUTED 1990", c.json("query clob order bob ETH-USD 1").get("status", "average_price"))
}

func testPoorBots(c cli) {
	c.text("keys add dave")
	c.text("tx bank send alice dave 1usdc")
	c.refused("liquidator --from dave", "has no uclob to pay for gas")
	c.refused("tx clob place-order BTC-USD buy 0.1 19000 --short-term --from dave", "appd tx exchange deposit")

	maker := c.Spawn(strings.Fields("maker BTC-USD --size 0.1 --from dave")...)
	maker.Await("appd tx exchange deposit")
	maker.Stop(os.Interrupt)
	require.Contains(c.t, maker.Output(), "one for each 20 USDC")
}
