package release_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/testutil/node"
)

// newNodeWithOldClients starts a devnet of this code. Its commands are then the release's.
func newNodeWithOldClients(t *testing.T, flags ...string) home {
	t.Helper()
	h := home{node.New(t, flags...), t}
	h.shortenVotes(10 * time.Second)
	h.Start()
	return h.old()
}

// script runs one command a line. What follows "=>" must be in its output.
func (h home) script(lines string) {
	h.t.Helper()
	for line := range strings.Lines(lines) {
		command, want, _ := strings.Cut(strings.TrimSpace(line), " => ")
		if command != "" {
			require.Contains(h.t, h.run(command), want, command)
		}
	}
}

func TestTheReleasedCommandLineTrades(t *testing.T) {
	begin(t)
	h := newNodeWithOldClients(t)
	watch := h.Spawn("query", "clob", "book", "BTC-USD", "--watch")
	h.script(`
		tx exchange deposit 500usdc --subaccount 1 --from alice
		tx exchange transfer 1 0 100usdc --from alice
		tx exchange withdraw 100usdc --subaccount 1 --from alice
		tx exchange set-leverage BTC-USD 10 --isolated --from alice
		tx clob place-order BTC-USD buy 2 19990 --client-id 7 --stop-loss 15000 --from alice => resting
		tx clob place-order BTC-USD sell 1 market --short-term --from bob => filled 1 at 19990
		tx clob modify-order BTC-USD 7 --size 0.5 --from alice
		tx exchange increase-margin BTC-USD 100usdc --from alice
		tx clob place-order ETH-USD buy 5 market --twap-duration 5m --client-id 8 --from carol
		tx insurance underwrite BTC-USD 1000usdc --from bob
		tx insurance redeem BTC-USD all --from bob
		tx exchange launch-perpetual ETH-PERP --oracle ETH --tick 0.01 --step 0.001 --fund 1000usdc --from bob
		query clob orders alice => 19990
		query clob twap carol ETH-USD 8 => ETH-USD
		query exchange subaccount alice --output json => "entry_price":"19990"
		query exchange subaccount alice 1 --output json => "total":"300"
		query exchange markets => ETH-PERP
		query exchange market BTC-USD => 20000
		query exchange params
		query exchange claims BTC-USD
		query exchange fees => USDC
		query exchange invariants
		query insurance funds => ETH-PERP
		query insurance redemptions bob => BTC-USD
		query incentives trader alice
		query oracle prices => 20000
		query history fills alice => 19990
		query history candles BTC-USD => 19990
		tx clob cancel-all --from alice
	`)
	watch.Await("19990")
	watch.Stop(os.Interrupt)
}

func TestTheReleasedGoExamplesTrade(t *testing.T) {
	begin(t)
	h := newNodeWithOldClients(t)
	example := func(name string) *exec.Cmd {
		return exec.CommandContext(h.ctx(), releasedProgram(name), "-node", h.GRPC, "-home", h.Home)
	}
	h.run("tx clob place-order ETH-USD sell 1 2015 --from carol")
	out, err := example("tour").CombinedOutput()
	require.NoError(t, err, "%s", out)
	require.Equal(t, 4, strings.Count(string(out), "\n"), "%s", out)
	require.Contains(t, string(out), "a trading key bought 0.123 at 2015")

	quoter := node.Spawn(t, example("quoter"))
	quoter.Await("quoting 19996 / 20004")
	h.run("tx clob place-order BTC-USD buy 0.004 20004 --from carol")
	quoter.Await("filled 0.004 at 20004")
	quoter.Stop(os.Interrupt)
}

func TestTheReleasedTypeScriptExampleTrades(t *testing.T) {
	begin(t)
	h := newNodeWithOldClients(t, "--block-time", "500ms")
	cmd := exec.CommandContext(h.ctx(), "node", filepath.Join(*releaseDir, "src/examples/typescript/dist/main.js"))
	cmd.Env = append(os.Environ(), "RPC_URL=http://"+h.RPC, "PRIVATE_KEY="+h.run("keys export alice --unarmored-hex --unsafe --yes"))
	out, err := cmd.CombinedOutput()
	require.NoError(t, err, "%s", out)
	require.Equal(t, `deposited 1000 USDC
placed a stateful order; live orders: 0.05 at 15000
cancelled it; live orders: none
placed a short-term order; live orders: 0.02 at 16000
cancelled it; live orders: none
`, string(out))
}
