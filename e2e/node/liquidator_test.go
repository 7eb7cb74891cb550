package node_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/testutil/node"
)

// liquidatorBot is a running "appd liquidator".
type liquidatorBot struct {
	t       *testing.T
	cmd     *exec.Cmd
	logFile string
}

func (c cli) startLiquidator(flags string) liquidatorBot {
	c.t.Helper()
	b := liquidatorBot{t: c.t, logFile: filepath.Join(c.t.TempDir(), "log")}
	log, err := os.Create(b.logFile)
	require.NoError(c.t, err)
	defer log.Close()
	b.cmd = exec.CommandContext(c.t.Context(), node.Binary(c.t), append([]string{"liquidator", "--home", c.Home}, strings.Fields(flags)...)...)
	b.cmd.Stdout, b.cmd.Stderr = log, log
	require.NoError(c.t, b.cmd.Start())
	b.await("Watching")
	return b
}

func (b liquidatorBot) output() string {
	text, _ := os.ReadFile(b.logFile)
	return string(text)
}

func (b liquidatorBot) await(text string) {
	b.t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !strings.Contains(b.output(), text); time.Sleep(50 * time.Millisecond) {
		require.True(b.t, time.Now().Before(deadline), "the bot did not say %q:\n%s", text, b.output())
	}
}

func (b liquidatorBot) stop(signal os.Signal) string {
	b.t.Helper()
	require.NoError(b.t, b.cmd.Process.Signal(signal))
	require.NoError(b.t, b.cmd.Wait(), b.output())
	return b.output()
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
	bot.await(alice + " in BTC-USD waits")
	c.Kill()
	bot.await("Waiting for the node")
	c.Start()
	bot.await("The node is back")

	// The key's sequence moves behind the bot's back.
	c.place("BTC-USD buy 1 18500 --from carol")
	bot.await("liquidated 1 BTC-USD of " + alice + ", for a reward of ")
	requireReward(t, bot.stop(os.Interrupt), 250)

	bot = c.startLiquidator("--from carol --take-over 1%")
	c.text("tx oracle set-price ETH-USD 2150 --from feeder")
	bot.await("liquidated 1 ETH-USD of " + alice)
	requireReward(t, bot.stop(syscall.SIGTERM), 14.25)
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
