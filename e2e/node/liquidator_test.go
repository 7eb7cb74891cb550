package node_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strconv"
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
	path := filepath.Join(n.Home, "config", "genesis.json")
	genesis, err := os.ReadFile(path)
	require.NoError(t, err)
	setting := regexp.MustCompile(`("health_checks_per_block":\s*)\d+`)
	require.True(t, setting.Match(genesis))
	require.NoError(t, os.WriteFile(path, setting.ReplaceAll(genesis, []byte("${1}0")), 0o600))
}

func TestLiquidatorBot(t *testing.T) {
	c := cli{node.New(t), t}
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
	bot.Await("liquidated 1 BTC-USD of " + alice + ", for a reward of ")
	requireReward(t, bot.Stop(os.Interrupt), 250)

	bot = c.startLiquidator("--from carol --take-over 1%")
	c.text("tx oracle set-price ETH-USD 2150 --from feeder")
	bot.Await("liquidated 1 ETH-USD of " + alice)
	requireReward(t, bot.Stop(syscall.SIGTERM), 14.25)
	require.Equal(t, []string{"BTC-USD 1 18500", "ETH-USD -1 2171.5"}, c.json("query exchange subaccount carol").rows("positions", "market", "size", "entry_price"))
	require.Empty(t, c.json("query exchange subaccount alice").rows("positions"))
	c.text("query exchange invariants")
}

// requireReward allows for the funding that falls due if the test runs across a full hour.
func requireReward(t *testing.T, output string, usdc float64) {
	t.Helper()
	total := regexp.MustCompile(`Stopped\. Liquidations: 1, rewards: ([\d.]+) USDC\n$`).FindStringSubmatch(output)
	require.NotNil(t, total, output)
	reward, err := strconv.ParseFloat(total[1], 64)
	require.NoError(t, err)
	require.InDelta(t, usdc, reward, 0.1, output)
}
