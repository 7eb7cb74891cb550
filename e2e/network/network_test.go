package network_test

import (
	"context"
	"encoding/hex"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	rpchttp "github.com/cometbft/cometbft/rpc/client/http"
	"github.com/cosmos/cosmos-sdk/crypto/keyring"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/stretchr/testify/require"
	"google.golang.org/grpc"
	"google.golang.org/grpc/backoff"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/internal/devnet"
	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/internal/nodeconfig"
	"github.com/clobchain/clobchain/testutil/node"
)

// member is a node with clients that outlast its restarts.
type member struct {
	*node.Node
	t   *testing.T
	api *client.Client
	rpc *rpchttp.HTTP
}

func connect(t *testing.T, n *node.Node) member {
	t.Helper()
	const retry = 200 * time.Millisecond
	conn, err := client.Dial(n.GRPC, grpc.WithConnectParams(grpc.ConnectParams{
		Backoff: backoff.Config{BaseDelay: retry, Multiplier: 1, MaxDelay: retry}, MinConnectTimeout: patience,
	}))
	require.NoError(t, err)
	t.Cleanup(func() { _ = conn.Close() })
	rpc, err := rpchttp.NewWithTimeout("tcp://"+n.RPC, "/websocket", uint(patience.Seconds()))
	require.NoError(t, err)
	return member{n, t, client.New(conn), rpc}
}

func (m member) ctx() context.Context {
	ctx, cancel := context.WithTimeout(m.t.Context(), patience)
	m.t.Cleanup(cancel)
	return ctx
}

// awaitTx returns a transaction once it is in a block, with an error if it failed there.
func (m member) awaitTx(ctx context.Context, hash string) (*sdk.TxResponse, error) {
	for id := must.Get(hex.DecodeString(hash)); ; time.Sleep(25 * time.Millisecond) {
		found, err := m.rpc.Tx(ctx, id, false)
		if err == nil {
			res := sdk.NewResponseResultTx(found, nil, "")
			return res, client.TxError(res)
		} else if !strings.Contains(err.Error(), "not found") {
			return nil, err
		}
	}
}

// reach waits until the node has committed a height, and returns its height.
func (m member) reach(height int64) (reached int64) {
	m.t.Helper()
	await(m.t, fmt.Sprintf("height %d at %s", height, m.RPC), func() error {
		require.True(m.t, m.Running(), "the node at %s has exited", m.RPC)
		head, err := m.api.Head(m.ctx())
		if reached = head.Height; err == nil && reached < height {
			return fmt.Errorf("it is at %d", reached)
		}
		return err
	})
	return reached
}

func (m member) height() int64 { return m.reach(1) }

// trader returns a key of the devnet in keysHome, which sends through this node.
func (m member) trader(keysHome, name string) *client.Trader {
	m.t.Helper()
	keys, err := keyring.New("appd", keyring.BackendTest, keysHome, nil, app.GetEncoding().Codec)
	require.NoError(m.t, err)
	signer, err := client.KeyringSigner(keys, name)
	require.NoError(m.t, err)
	trader, err := m.api.NewTrader(m.ctx(), signer, client.TraderOptions{ChainID: devnet.ChainID, GasPrices: nodeconfig.GasPrices, Gas: 500_000})
	require.NoError(m.t, err)
	return trader
}

func (m member) run(line string) string {
	m.t.Helper()
	return m.MustRun(strings.Fields(line)...)
}

// editGenesis replaces text that must be there.
func (m member) editGenesis(old, replacement string) {
	m.t.Helper()
	genesis, err := os.ReadFile(m.ConfigFile("genesis.json"))
	require.NoError(m.t, err)
	require.Contains(m.t, string(genesis), old)
	require.NoError(m.t, os.WriteFile(m.ConfigFile("genesis.json"), []byte(strings.ReplaceAll(string(genesis), old, replacement)), 0o600))
}

// network is the nodes of a chain. The first has the keyring.
type network []member

func newNetwork(t *testing.T, validators int) (nodes network) {
	t.Helper()
	optIn(t)
	for _, n := range node.NewNetwork(t, validators) {
		// Each turn of a validator that is down costs this long. It grows with every round, so a slow machine gets by.
		n.Configure("config.toml", map[string]any{"consensus.timeout_propose": "1s", "consensus.peer_gossip_sleep_duration": "30ms"})
		nodes = append(nodes, connect(t, n))
	}
	return nodes
}

func (nodes network) start() {
	for _, m := range nodes {
		m.Launch("start")
	}
	nodes.advance(2)
}

// advance waits until all have so many blocks more than any has now, and returns that height.
func (nodes network) advance(blocks int64) (target int64) {
	for _, m := range nodes {
		target = max(target, m.height()+blocks)
	}
	for _, m := range nodes {
		m.reach(target)
	}
	return target
}

func (m member) awaitLog(text string) {
	m.t.Helper()
	await(m.t, "the log", func() error {
		if !strings.Contains(m.Log(), text) {
			return fmt.Errorf("it does not say %q", text)
		}
		return nil
	})
}
