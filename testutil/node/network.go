package node

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/pelletier/go-toml/v2"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/internal/devnet"
)

// NewNetwork is New for a devnet of several validators. The first has the keyring.
func NewNetwork(t testing.TB, validators int, flags ...string) (nodes []*Node) {
	t.Helper()
	return NewNetworkOf(t, Binary(t), validators, flags...)
}

// NewNetworkOf is NewNetwork with another appd, such as an earlier release's.
func NewNetworkOf(t testing.TB, binary string, validators int, flags ...string) (nodes []*Node) {
	t.Helper()
	settings := freePorts(t, validators)
	for _, n := range settings.Nodes(filepath.Join(t.TempDir(), "node")) {
		nodes = append(nodes, at(t, binary, n.Home, n.Settings))
	}
	nodes[0].MustRun(append([]string{
		"devnet", "init", "--validators", strconv.Itoa(validators), "--port-offset", strconv.Itoa(settings.PortOffset), "--block-time", "100ms",
	}, flags...)...)
	return nodes
}

// Adopt takes a home that "appd init" has made, and moves its node to free loopback ports.
func Adopt(t testing.TB, home string) *Node {
	t.Helper()
	n := at(t, Binary(t), home, freePorts(t, 1))
	n.Configure("config.toml", map[string]any{
		"rpc.laddr": "tcp://" + n.RPC, "p2p.laddr": "tcp://" + n.P2P, "p2p.pex": false, "p2p.allow_duplicate_ip": true,
		"p2p.addr_book_strict": false, "consensus.timeout_commit": "100ms", "log_level": "warn",
	})
	n.Configure("app.toml", map[string]any{"grpc.address": n.GRPC, "api.address": "tcp://" + n.REST})
	n.Configure("client.toml", map[string]any{"node": "tcp://" + n.RPC})
	return n
}

// Peer returns the address by which other nodes know this one, as id@host:port.
func (n *Node) Peer() string {
	n.t.Helper()
	id, _, err := devnet.Node{Home: n.Home}.Identity()
	require.NoError(n.t, err)
	return id + "@" + n.P2P
}

// ConfigFile returns the path of a file in the home's config folder.
func (n *Node) ConfigFile(name string) string { return filepath.Join(n.Home, "config", name) }

// Configure changes settings of a TOML file, such as "p2p.pex" of "config.toml". Each must be there already.
func (n *Node) Configure(file string, settings map[string]any) {
	n.t.Helper()
	text, err := os.ReadFile(n.ConfigFile(file))
	require.NoError(n.t, err)
	var root map[string]any
	require.NoError(n.t, toml.Unmarshal(text, &root))
	for name, value := range settings {
		table := root
		if section, key, nested := strings.Cut(name, "."); nested {
			table, _ = root[section].(map[string]any)
			name = key
		}
		require.Contains(n.t, table, name, file)
		table[name] = value
	}
	text, err = toml.Marshal(root)
	require.NoError(n.t, err)
	require.NoError(n.t, os.WriteFile(n.ConfigFile(file), text, 0o600))
}
