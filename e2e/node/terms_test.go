package node_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/testutil/node"
)

// pass proposes a command and votes for it.
func (c cli) pass(line string) {
	c.t.Helper()
	c.text("tx gov vote " + c.json("tx "+line+" --propose --from alice").get("proposal_id") + " yes --from feeder")
}

func TestRiskTermsFromTheCommandLine(t *testing.T) {
	t.Parallel()
	c := cli{node.New(t, "--block-time", "300ms"), t}
	setInGenesis(t, c.Node, "voting_period", `"8s"`)
	setInGenesis(t, c.Node, "expedited_voting_period", `"1s"`)
	c.Start()
	c.text("tx oracle set-price SOL 150 --from feeder")
	const launch = "exchange launch-perpetual SOL-USD --tick 0.01 --step 0.1"
	for line, want := range map[string]string{
		launch + " --terms classic":                                          "a proposal may ask for others",
		launch + " --band 5%":                                                "a proposal may ask for others",
		launch + " --terms classic --close-out 50% --propose":                "a close-out level needs a liquidation fee that is a rate",
		"exchange update-market BTC-USD --fund-slippage 10% --propose":       "its slippage must be 0%, not 10%",
		"exchange update-market BTC-USD --open-interest-lower 100 --propose": "the second must be above the first",
		"exchange update-market ETH-USDC --close-out 40% --propose":          "only risk terms are the band and the trigger value",
		"exchange update-params default_terms.forfeit_payout=true --propose": "cannot be both 0.5% and the whole payout",
		"exchange update-params clearing=1 --propose":                        "is not NAME=VALUE",
	} {
		c.refused("tx "+line+" --from bob", want)
	}
	c.text("tx " + launch + " --terms Standard --fund 1000usdc --from bob")
	require.Equal(t, "standard 2000000 10000000", c.json("query exchange market SOL-USD").get("terms", "open_interest_lower", "open_interest_upper"))
	c.place("SOL-USD sell 1 150 --leverage 5 --from alice")
	c.place("SOL-USD buy 1 150 --leverage 5 --from bob")

	c.pass("exchange update-market ETH-USD --terms classic")
	c.pass("exchange update-market ETH-USDC --band 2% --trigger-value 50usdc")
	c.pass("exchange update-params default_terms=classic default_terms.band=20% impact_value=7000 clearing.book_funding_cap=0.25%")
	c.pass("exchange update-market SOL-USD --status demolished")
	c.await("query exchange market SOL-USD", "DEMOLISHED done", "status", "settlement")
	require.Equal(t, "classic payout none", c.json("query exchange market ETH-USD").get("terms", "liquidation_fee", "close_out"))
	require.Equal(t, "custom 2% 50 <nil>", c.json("query exchange market ETH-USDC").get("terms", "band", "trigger_value", "close_out"))
	clearing := doc(c.json("query exchange params")["params"].(map[string]any)["clearing"].(map[string]any))
	require.Equal(t, "7000 2500", clearing.get("impact_value", "book_funding_cap_ppm"))
	require.Equal(t, "true 200000", doc(clearing["default_terms"].(map[string]any)).get("forfeit_payout", "band_ppm"))

	watcher := c.Spawn("query", "clob", "book", "SOL-USD", "--watch", "--output", "json")
	watcher.Await(`"bids"`)
	c.pass("exchange launch-perpetual SOL-USD --tick 0.5 --step 1 --terms standard --liquidation-fee 1%")
	c.await("query exchange market sol-usd", "6 ACTIVE custom 1%", "id", "status", "terms", "liquidation_fee")
	watcher.Await("SOL-USD is listed again as market 6")
	c.place("SOL-USD sell 2 151 --leverage 5 --from alice")
	c.place("SOL-USD buy 2 151 --leverage 5 --from bob")
	c.awaitRows("query history trades SOL-USD", "trades", []string{"2 151"}, "size", "price")
	c.awaitRows("query history trades sol-usd@5", "trades", []string{"1 150"}, "size", "price")
	c.refused("query exchange market SOL-USD@1", "give one of 5, 6")
}
