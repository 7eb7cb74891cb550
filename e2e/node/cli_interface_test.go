package node_test

import (
	"os"
	"path/filepath"
	"regexp"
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
	require.Equal(t, []string{"aeth 1000", "uusdc 1000000"}, c.json("query exchange subaccount carol").rows("balances", "denom", "available"))
	require.Subset(t, c.json("query bank balances carol").rows("balances", "amount", "denom"), []string{"1000000000000000000000 aeth", "1000000000000 uusdc"})
	require.Contains(t, c.text("status"), "latest_block_height")

	t.Run("the flags of place-order", func(t *testing.T) { testOrderFlags(t, cli{c.Node, t}) })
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

	require.Equal(t, "sent 0", c.place("BTC-USD sell 0.1 20000 --no-wait --from bob").get("outcome", "height"))
	c.await("query clob book BTC-USD", "[map[orders:1 price:20000 size:0.1]]", "asks")
	require.Equal(t, "0.1 ioc-rest", c.place("BTC-USD buy 0.5 20000 --tif ioc --from carol").get("filled", "reason"))
}
