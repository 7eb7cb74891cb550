package node_test

import (
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/internal/devnet"
	"github.com/clobchain/clobchain/testutil/node"
)

var shellBlock = regexp.MustCompile("(?s)```sh\n(.*?)```")

// TestMarketsPage runs the walk-through of docs/markets.md as it is written, and then each other command there.
func TestMarketsPage(t *testing.T) {
	t.Parallel() // it mostly waits for votes to end
	page, err := os.ReadFile("../../docs/markets.md")
	require.NoError(t, err)
	n := node.New(t, "--block-time", "300ms")
	n.Start()
	c := cli{n, t}
	for _, block := range shellBlock.FindAllStringSubmatch(string(page), -1) {
		for line := range strings.Lines(block[1]) {
			c.text(strings.TrimPrefix(line, "appd "))
		}
	}
	require.Equal(t, []string{"SOL-USD 4 150.25"}, c.json("query exchange subaccount carol").rows("positions", "market", "size", "entry_price"))
	require.Equal(t, "filled", c.place("SOL-USD buy 1 market --from alice").get("outcome"), "above the mark, at the highest leverage")
	c.place("BTC-USD-FUT sell 0.5 20000 --from alice")
	c.place("BTC-USD-FUT buy 0.5 20000 --from bob")

	for _, line := range []string{
		"exchange launch-spot ETH-CLOB --tick 0.1 --step 0.01 --maker-fee 0 --taker-fee 0.2%",
		"exchange update-market eth-usdc --status Paused",
		"exchange update-market BTC-USD-FUT --status demolished --settlement-price 19000.5",
		"exchange update-params spot_listing_fee=20clob default_taker_fee=0.04% funding-interval=8h",
		"clob update-params max_stateful_orders=50",
		"insurance update-params redemption_delay=1d",
		"oracle add-feeder carol",
	} {
		c.text("tx gov vote " + c.json("tx "+line+" --propose --from alice").get("proposal_id") + " yes --from feeder")
	}
	lastVote := time.Now()
	c.text("tx exchange launch-future SOL-USD-Q1 --tick 0.01 --step 0.1 --fund 1000usdc --expiry 90d --from bob")
	c.text("tx exchange launch-spot clob-usdc --tick 0.001 --step 1 --from bob")
	for line, want := range map[string]string{
		"exchange launch-spot USDC-CLOB --tick 0.01 --step 0.00025":           "a step of 0.0002 or 0.0003 with this tick",
		"exchange launch-spot USDC-CLOB --tick 1 --step 1 --taker-fee 1%":     "add --propose",
		"exchange launch-spot DOGE-USDC --tick 1 --step 1":                    `there is no token "DOGE"`,
		"exchange launch-perpetual DOGE-USD --tick 1 --step 1 --fund 100usdc": "price of DOGE in USD",
		"exchange update-market BTC-USD --tick 2":                             "only governance",
		"exchange update-market BTC-USD --maker-fee 1% --propose":             "maker_fee_ppm",
		"exchange update-params funding_cap=5 --propose":                      "give a percentage",
		"oracle remove-feeder bob --propose":                                  "not a feeder",
	} {
		c.refused("tx "+line+" --from bob", want)
	}
	require.Contains(t, c.text("tx exchange enable spot --propose --generate-only --from bob"), "EXCHANGE_TYPE_SPOT")
	require.Contains(t, c.text("tx exchange set-denom uatom ATOM 6 --propose --generate-only --from bob"), `"exponent":6`)

	time.Sleep(time.Until(lastVote.Add(devnet.VotingPeriod + time.Second)))
	c.text("tx oracle set-price SOL 151 --from carol")
	require.Equal(t, "5% false", c.json("query exchange market SOL-USD").get("initial_margin", "isolated_only"))
	require.Equal(t, "0.2% 100%", c.json("query exchange market ETH-CLOB").get("taker_fee", "relayer_share"))
	require.Equal(t, "PAUSED", c.json("query exchange market ETH-USDC").get("status"))
	require.Equal(t, "DEMOLISHED 19000.5", c.json("query exchange market BTC-USD-FUT").get("status", "settlement_price"))
	params := func(module string) doc { return c.json("query " + module + " params")["params"].(map[string]any) }
	require.Equal(t, "map[amount:20000000 denom:uclob] 400 28800", params("exchange").get("spot_listing_fee", "default_taker_fee_ppm", "funding_interval_seconds"))
	require.Equal(t, "50 86400", params("clob").get("max_stateful_orders")+" "+params("insurance").get("redemption_delay_seconds"))
	require.Equal(t, []string{"paid    1499.75 0", "closed -0.5 19000.5 1499.75 0 0"},
		c.json("query history settlements alice --market BTC-USD-FUT").rows("settlement_steps", "kind", "size", "price", "payout", "amount", "fee"))
	require.Empty(t, c.json("query exchange pending-launches").rows("pending_launches"))
	require.Equal(t, "true", c.json("query exchange invariants").get("ok"))
}
