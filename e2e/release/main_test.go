// Package release_test runs the last release against this code: its chain, its homes, its exports and its
// clients. It is not part of "make test": see "make test-release".
package release_test

import (
	"context"
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	rpchttp "github.com/cometbft/cometbft/rpc/client/http"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/internal/devnet"
	"github.com/clobchain/clobchain/internal/nodeconfig"
	"github.com/clobchain/clobchain/testutil/node"
)

var releaseDir = flag.String("release", "", "the folder that scripts/build-release.sh prints")

// patience bounds each wait. No result depends on it.
const patience = 2 * time.Minute

func TestMain(m *testing.M) { node.Main(m) }

// begin skips a test if there is no release, and otherwise runs it beside the others.
func begin(t *testing.T) {
	t.Helper()
	if *releaseDir == "" {
		t.Skip("run by make test-release")
	}
	t.Parallel()
}

func releasedProgram(name string) string { return filepath.Join(*releaseDir, "bin", name) }

// home is a node's directory, on which either binary can run.
type home struct {
	*node.Node
	t *testing.T
}

// releasedDevnet has the release write a devnet. Its nodes are not started.
func releasedDevnet(t *testing.T, validators int) (homes []home) {
	t.Helper()
	for _, n := range node.NewNetworkOf(t, releasedProgram("appd"), validators) {
		n.Configure("config.toml", map[string]any{"consensus.timeout_propose": "500ms"})
		homes = append(homes, home{n, t})
	}
	return homes
}

// releasedChain is releasedDevnet without the file that marks a devnet.
func releasedChain(t *testing.T, validators int) []home {
	t.Helper()
	homes := releasedDevnet(t, validators)
	require.NoError(t, os.Remove(homes[0].ConfigFile("devnet.json")))
	return homes
}

// old and current choose the binary for the commands that follow. A node that runs keeps its own.
func (h home) old() home {
	h.Binary = releasedProgram("appd")
	return h
}

func (h home) current() home {
	h.Binary = node.Binary(h.t)
	return h
}

// clone copies a stopped node, and gives the copy ports of its own.
func (h home) clone(t *testing.T) home {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "clone")
	require.NoError(t, os.CopyFS(dir, os.DirFS(h.Home)))
	copied := home{node.Adopt(t, dir), t}
	copied.Configure("client.toml", map[string]any{"grpc": copied.GRPC})
	return copied
}

func (h home) run(line string) string {
	h.t.Helper()
	return h.MustRun(strings.Fields(line)...)
}

// refused runs a command that must fail with one line, which holds want.
func (h home) refused(line, want string) {
	h.t.Helper()
	res := h.Run(strings.Fields(line)...)
	require.Equal(h.t, 1, res.ExitCode, "appd %s:\n%s%s", line, res.Stdout, res.Stderr)
	require.Contains(h.t, res.Stderr, want, line)
	require.NotContains(h.t, res.Stderr, "goroutine", line)
}

func await(t *testing.T, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !done(); time.Sleep(50 * time.Millisecond) {
		require.True(t, time.Now().Before(deadline), "still waiting for %s", what)
	}
}

func (h home) awaitLog(text string) {
	h.t.Helper()
	await(h.t, "the log to say "+text, func() bool { return strings.Contains(h.Log(), text) })
}

// awaitExit waits for a node that ends by itself, after which it can be started again.
func (h home) awaitExit() {
	h.t.Helper()
	await(h.t, "the node to exit", func() bool { return !h.Running() })
	h.Kill()
}

// runUntil runs the node, and stops it with every block before this height committed.
func (h home) runUntil(height int64) {
	h.t.Helper()
	h.Launch("start", "--halt-height", itoa(height))
	h.awaitLog("halt per configuration height " + itoa(height))
	h.Kill()
}

// loggedHeight returns the height of the upgrade that the node last announced.
func (h home) loggedHeight() int64 {
	h.t.Helper()
	h.awaitLog("upgrading to v2 at height")
	all := regexp.MustCompile(`upgrading to v2 at height (\d+)`).FindAllStringSubmatch(h.Log(), -1)
	height, err := strconv.ParseInt(all[len(all)-1][1], 10, 64)
	require.NoError(h.t, err)
	return height
}

// requireUpgradedAt asks a running node.
func (h home) requireUpgradedAt(height int64) {
	h.t.Helper()
	h.WaitForHeight(height + 2)
	require.JSONEq(h.t, `{"height": "`+itoa(height)+`"}`, h.run("query upgrade applied v2 --output json"))
	h.run("query exchange invariants")
}

func itoa(height int64) string { return strconv.FormatInt(height, 10) }

func (h home) ctx() context.Context {
	ctx, cancel := context.WithTimeout(h.t.Context(), patience)
	h.t.Cleanup(cancel)
	return ctx
}

func (h home) rpc() *rpchttp.HTTP {
	h.t.Helper()
	rpc, err := rpchttp.New("tcp://"+h.RPC, "/websocket")
	require.NoError(h.t, err)
	return rpc
}

// trader signs in this process, for what must reach the node within a few blocks.
func (h home) trader(name string) *client.Trader {
	h.t.Helper()
	key, err := client.OpenKey(h.Home, "test", name)
	require.NoError(h.t, err)
	trader, err := client.New(h.Conn()).NewTrader(h.ctx(), key, client.TraderOptions{ChainID: devnet.ChainID, GasPrices: nodeconfig.GasPrices})
	require.NoError(h.t, err)
	return trader
}

func (h home) desk(name, ticker string) *client.Desk {
	h.t.Helper()
	desk, err := h.trader(name).Desk(h.ctx(), ticker)
	require.NoError(h.t, err)
	return desk
}

// editGenesis replaces text that must be there.
func (h home) editGenesis(old, replacement string) {
	h.t.Helper()
	genesis, err := os.ReadFile(h.ConfigFile("genesis.json"))
	require.NoError(h.t, err)
	require.Contains(h.t, string(genesis), old)
	require.NoError(h.t, os.WriteFile(h.ConfigFile("genesis.json"), []byte(strings.ReplaceAll(string(genesis), old, replacement)), 0o600))
}

func (h home) shortenVotes(period time.Duration) {
	h.t.Helper()
	h.editGenesis(`"voting_period": "30s"`, `"voting_period": "`+period.String()+`"`)
	h.editGenesis(`"expedited_voting_period": "15s"`, `"expedited_voting_period": "0.500s"`)
}
