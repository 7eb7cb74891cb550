package release_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/clobchain/clobchain/testutil/node"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

// follower returns a node of the release that is no validator, and has h as its peer.
func (h home) follower() home {
	h.t.Helper()
	dir := h.t.TempDir()
	out, err := exec.CommandContext(h.t.Context(), releasedProgram("appd"), "init", "follower", "--home", dir).CombinedOutput()
	require.NoError(h.t, err, "%s", out)
	follower := home{node.Adopt(h.t, dir), h.t}
	genesis, err := os.ReadFile(h.ConfigFile("genesis.json"))
	require.NoError(h.t, err)
	require.NoError(h.t, os.WriteFile(follower.ConfigFile("genesis.json"), genesis, 0o600))
	follower.Configure("config.toml", map[string]any{"p2p.persistent_peers": h.Peer()})
	return follower.old()
}

func TestASoleValidatorUpgradesAndOthersFollow(t *testing.T) {
	begin(t)
	validator := releasedChain(t, 1)[0]
	validator.shortenVotes(time.Second)
	validator.Start()
	validator.schedule("v3", 1_000_000)
	validator.run("tx clob place-order BTC-USD buy 1 19000 --from alice")
	validator.Stop()
	validator.current().refused("start --grpc-only", "serve it with the v1 binary")
	validator.Start()
	height := validator.loggedHeight()
	flag := "--upgrade-height " + itoa(height)
	require.Contains(t, validator.Log(), flag)
	validator.requireUpgradedAt(height)
	require.Contains(t, validator.run("query upgrade plan"), "v3", "a plan for a later release stays")
	require.Contains(t, validator.run("tx clob place-order BTC-USD sell 1 19000 --from bob"), "filled 1 at 19000")

	// The new binary cannot replay the chain from its genesis, and says so.
	follower := validator.follower().current()
	follower.refused("start "+flag, "need the v1 binary")
	follower.Launch("start")
	follower.awaitLog("blocks from before the upgrade v2 need the v1 binary")
	follower.Kill()
	follower.run("comet unsafe-reset-all")

	follower.old().Launch("start", "--halt-height", "3")
	follower.awaitExit()
	follower.current().refused("start", "Run the v1 binary until the chain halts for it")
	follower.refused("start "+flag, "run that with --halt-height "+itoa(height))

	// Left to itself, the old binary runs the upgrade's block under the old rules, and gets no further.
	follower.old().Launch("start")
	follower.WaitForHeight(height)
	follower.Stop()
	follower.current().refused("start "+flag, "appd rollback")
	follower.run("rollback")
	follower.Launch("start", "--upgrade-height", itoa(height))
	follower.WaitForHeight(validator.WaitForHeight(1))
	follower.requireUpgradedAt(height)
}

func TestValidatorsAgreeOnAHeightWithoutGovernance(t *testing.T) {
	begin(t)
	const height = 5
	nodes := releasedChain(t, 2)
	for _, h := range nodes {
		h.Launch("start", "--halt-height", itoa(height))
	}
	for _, h := range nodes {
		h.awaitLog("halt per configuration")
	}
	for _, h := range nodes {
		h.Kill()
		h.current().refused("start", "has not had the upgrade v2")
		h.Launch("start", "--upgrade-height", itoa(height))
	}
	for _, h := range nodes {
		h.requireUpgradedAt(height)
	}
}

func TestOldStateIsNotServedWhileTheUpgradeWaitsForItsBlock(t *testing.T) {
	begin(t)
	nodes := releasedDevnet(t, 2)
	first, second := nodes[0], nodes[1]
	first.Launch("start")
	second.Launch("start")
	first.WaitForHeight(2)
	signed := filepath.Join(t.TempDir(), "tx.json")
	require.NoError(t, os.WriteFile(signed, []byte(first.run("tx bank send alice bob 1usdc --generate-only")), 0o600))
	require.NoError(t, os.WriteFile(signed, []byte(first.run("tx sign "+signed+" --from alice")), 0o600))
	// With one of two validators gone, the other commits all that was decided.
	second.Stop()
	first.Stop()
	first.Launch("start")
	first.WaitForHeight(1)
	first.Stop()

	first.current().Launch("start")
	height := first.loggedHeight()
	require.Equal(t, height-1, first.WaitForHeight(1))
	const waiting = "waiting for the block of its upgrade"
	first.refused("query exchange markets", waiting)
	_, err := clob.NewQueryClient(first.Conn()).Params(first.ctx(), &clob.QueryParamsRequest{})
	require.Equal(t, codes.Unavailable, status.Code(err), "clients try that again: %v", err)
	first.refused("tx simulate "+signed+" --from alice", waiting)
	res := first.Run("tx", "broadcast", signed)
	require.Contains(t, res.Stdout+res.Stderr, waiting)
	require.Contains(t, first.run("query bank balances alice"), "uusdc")

	second.current().Launch("start")
	first.requireUpgradedAt(height)
	require.Contains(t, first.run("tx broadcast "+signed), "code: 0")
}

func TestOldBlocksAndSnapshotsAreRefused(t *testing.T) {
	begin(t)
	source := releasedChain(t, 1)[0]
	source.Configure("app.toml", map[string]any{"state-sync.snapshot-interval": 10, "state-sync.snapshot-keep-recent": 0})
	source.Start()
	source.WaitForHeight(15)
	trusted, err := source.rpc().Header(source.ctx(), new(int64(1)))
	require.NoError(t, err)

	joining := source.follower().current()
	joining.Configure("config.toml", map[string]any{
		"statesync.enable": true, "statesync.rpc_servers": source.RPC + "," + source.RPC, "statesync.discovery_time": "5s",
		"statesync.trust_height": 1, "statesync.trust_hash": trusted.Header.Hash().String(),
	})
	joining.Launch("start")
	joining.awaitLog("the state has not had the upgrade v2")
	joining.Kill()
	joining.refused("start", "has not had the upgrade v2")
	joining.old().Start()
	joining.Kill()

	source.Stop()
	require.NoError(t, os.RemoveAll(filepath.Join(source.Home, "data", "application.db")))
	source.current().refused("start", "need the v1 binary")
	source.old().Start()
}
