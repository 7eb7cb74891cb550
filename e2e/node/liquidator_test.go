package node_test

import (
	"os"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/testutil/node"
)

func (c cli) startLiquidator(flags string) *node.Program {
	c.t.Helper()
	bot := c.Spawn(strings.Fields("liquidator " + flags)...)
	bot.Await("Watching")
	return bot
}

// switchOffHealthChecks leaves liquidations to the bot, which could otherwise lose the race on a slow machine.
func switchOffHealthChecks(t *testing.T, n *node.Node) {
	t.Helper()
	setInGenesis(t, n, "health_checks_per_block", "0")
}

func TestLiquidatorBot(t *testing.T) {
	c := cli{node.New(t), t}
	switchOffInterest(t, c.Node)
	switchOffHealthChecks(t, c.Node)
	c.refused("liquidator --from carol", "no node answers")
	c.refused("liquidator", "--from")
	c.refused("liquidator --from carol --take-over 1", "ambiguous")
	c.Start()
	alice := c.Address("alice") + "/0"
	for _, market := range []string{"BTC-USD", "ETH-USD"} {
		c.text("tx exchange set-leverage " + market + " 10 --isolated --from alice")
	}
	c.place("BTC-USD buy 1 20000 --from alice")
	c.place("BTC-USD sell 1 20000 --from bob")
	c.place("ETH-USD sell 1 2000 --from alice")
	c.place("ETH-USD buy 1 2000 --from bob")

	bot := c.startLiquidator("--from carol")
	c.text("tx oracle set-price BTC-USD 18500 --from feeder")
	bot.Await(alice + " in BTC-USD waits")
	c.Kill()
	bot.Await("Waiting for the node")
	c.Start()
	bot.Await("The node is back")

	// The key's sequence moves behind the bot's back.
	c.place("BTC-USD buy 1 18500 --from carol")
	bot.Await("liquidated 0.3707 BTC-USD of " + alice + ", for a reward of ")
	require.Contains(t, bot.Stop(os.Interrupt), "Stopped. Liquidations: 1, rewards: 17.144875 USDC\n", "half of 0.5% of 0.3707 at 18,500")

	bot = c.startLiquidator("--from carol --take-over 1%")
	c.text("tx oracle set-price ETH-USD 2150 --from feeder")
	bot.Await("liquidated 0.672 ETH-USD of " + alice)
	require.Contains(t, bot.Stop(syscall.SIGTERM), "Stopped. Liquidations: 1, rewards: 3.64812 USDC\n", "and of 0.672 at 2,171.5")
	require.Equal(t, []string{"BTC-USD 0.3707 18500", "ETH-USD -0.672 2171.5"}, c.json("query exchange subaccount carol").rows("positions", "market", "size", "entry_price"))
	require.Equal(t, []string{"BTC-USD 0.6293", "ETH-USD -0.328"}, c.json("query exchange subaccount alice").rows("positions", "market", "size"))
	c.text("query exchange invariants")
}
