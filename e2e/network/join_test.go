package network_test

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/testutil/node"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

const snapshotInterval = 5

// follower returns a new node of this chain that is no validator, and trusts a block of the first node.
func (nodes network) follower(t *testing.T) member {
	t.Helper()
	home := t.TempDir()
	out, err := exec.CommandContext(t.Context(), node.Binary(t), "init", "follower", "--home", home).CombinedOutput()
	require.NoError(t, err, "%s", out)
	m := connect(t, node.Adopt(t, home))
	genesis, err := os.ReadFile(nodes[0].ConfigFile("genesis.json"))
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(m.ConfigFile("genesis.json"), genesis, 0o600))

	trusted, err := nodes[0].rpc.Header(m.ctx(), new(int64(1)))
	require.NoError(t, err)
	var peers []string
	for _, peer := range nodes {
		peers = append(peers, peer.Peer())
	}
	m.Configure("config.toml", map[string]any{
		"p2p.persistent_peers": strings.Join(peers, ","), "statesync.rpc_servers": nodes[0].RPC + "," + nodes[len(nodes)-1].RPC,
		"statesync.trust_height": 1, "statesync.trust_hash": trusted.Header.Hash().String(), "statesync.discovery_time": "5s",
	})
	return m
}

// join adds a node by state sync, and returns it with the height of the snapshot that it took.
func (nodes network) join(t *testing.T) (member, int64) {
	t.Helper()
	// From the next snapshot on, each has orders that were placed since the last fault.
	nodes.advance(2 * snapshotInterval)
	m := nodes.follower(t)
	m.Configure("config.toml", map[string]any{"statesync.enable": true})
	m.Launch("start")
	m.reach(m.height() + 1)
	status, err := m.rpc.Status(m.ctx())
	require.NoError(t, err)
	require.Greater(t, status.SyncInfo.EarliestBlockHeight, int64(snapshotInterval), "it replayed the chain")
	return m, status.SyncInfo.EarliestBlockHeight - 1
}

// requireShortTermOrdersFrom shows that a snapshot brought short-term orders with it: the node ends some that it never saw placed.
func (m member) requireShortTermOrdersFrom(source member, snapshot int64) {
	m.t.Helper()
	placed, _ := source.placements(snapshot)
	for height := snapshot + 1; height <= snapshot+clob.ShortTermBlocks; height++ {
		m.reach(height)
		for _, event := range m.events(height) {
			if e := event.GetOrderRemoved(); e != nil && e.OrderId.Kind == clob.ORDER_KIND_SHORT_TERM && placed[e.OrderId] > 0 {
				return
			}
		}
	}
	require.Fail(m.t, "no short-term order came with the snapshot", "of height %d", snapshot)
}
