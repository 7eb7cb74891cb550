package network_test

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"

	genutiltypes "github.com/cosmos/cosmos-sdk/x/genutil/types"
	"github.com/stretchr/testify/require"
)

// trading returns a running chain of one validator, with positions, a resting order and a stop.
func trading(t *testing.T) (network, member) {
	t.Helper()
	nodes := newNetwork(t, 1)
	nodes.start()
	m := nodes[0]
	m.run("tx clob place-order BTC-USD buy 2 20000 --from alice")
	m.run("tx clob place-order BTC-USD sell 1 20000 --stop-loss 21000 --from bob")
	return nodes, m
}

func (m member) renameChain(id string) {
	m.t.Helper()
	genesis, err := genutiltypes.AppGenesisFromFile(m.ConfigFile("genesis.json"))
	require.NoError(m.t, err)
	genesis.ChainID = id
	require.NoError(m.t, genesis.SaveAs(m.ConfigFile("genesis.json")))
	m.Configure("client.toml", map[string]any{"chain-id": id})
}

func TestExportedGenesisStartsANewChain(t *testing.T) {
	nodes, m := trading(t)
	orders := func() string { return m.run("query clob orders alice") + m.run("query clob orders bob") }
	before := orders()
	for _, flag := range []string{"", "--for-zero-height"} {
		m.Stop()
		exported := filepath.Join(t.TempDir(), "exported.json")
		m.run("export --output-document " + exported + " " + flag)
		m.run("genesis validate " + exported)
		m.run("comet unsafe-reset-all")
		require.NoError(t, os.Rename(exported, m.ConfigFile("genesis.json")))
		if flag != "" {
			refused := m.Run("start")
			require.NotZero(t, refused.ExitCode)
			require.Contains(t, refused.Stderr, "give the genesis another chain_id")
			require.NotContains(t, refused.Stderr, "goroutine")
			m.renameChain("anew-1")
			m.run("comet unsafe-reset-all")
		}
		nodes.start()

		status, err := m.rpc.Status(m.ctx())
		require.NoError(t, err)
		require.Equal(t, flag != "", status.SyncInfo.EarliestBlockHeight == 1)
		require.Equal(t, before, orders())
		nodes.requireAgreement(t)
	}
	require.Contains(t, m.run("tx clob place-order BTC-USD sell 1 20000 --from carol"), "filled 1 at 20000")
}

func TestSnapshotArchiveRestoresANode(t *testing.T) {
	nodes, m := trading(t)
	m.Stop()
	snapshot := regexp.MustCompile(`height (\d+), format (\d+)`).FindStringSubmatch(m.run("snapshots export"))
	require.NotNil(t, snapshot)
	name, archive := snapshot[1]+" "+snapshot[2], filepath.Join(t.TempDir(), "snapshot.tar.gz")
	m.run("snapshots dump " + name + " --output " + archive)
	nodes.start()

	restored := nodes.follower(t)
	restored.run("snapshots load " + archive)
	restored.run("snapshots restore " + name)
	restored.run("comet bootstrap-state")
	restored.Launch("start")
	nodes = append(nodes, restored)
	require.Contains(t, m.run("tx clob place-order BTC-USD sell 0.5 20000 --from carol"), "filled 0.5 at 20000")
	nodes.advance(1)
	nodes.requireAgreement(t)
}
