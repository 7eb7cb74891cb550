package main

import (
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
	"github.com/stretchr/testify/require"
	reflectionv1 "google.golang.org/grpc/reflection/grpc_reflection_v1"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protodesc"
	"google.golang.org/protobuf/types/descriptorpb"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/testutil/node"
)

func TestMain(m *testing.M) { node.Main(m) }

func refused(t *testing.T, n *node.Node, want string, args ...string) {
	t.Helper()
	res := n.Run(args...)
	require.Equal(t, 1, res.ExitCode, "%+v", res)
	require.Contains(t, res.Stderr, want)
	require.Equal(t, 1, strings.Count(res.Stderr, "\n"), res.Stderr)
}

func TestNodeSurvivesAKillAndServesTheStockCommands(t *testing.T) {
	n := node.New(t)
	n.Start()
	bob := n.Address("bob")
	sent := n.Run("tx", "bank", "send", "alice", bob, "5uusdc")
	require.Zero(t, sent.ExitCode, sent.Stderr)
	require.Empty(t, sent.Stderr)

	require.Contains(t, n.MustRun("query", "staking", "validators", "--limit", "1"), "BOND_STATUS_BONDED")
	require.Contains(t, n.MustRun("query", "gov", "params"), "uclob")
	require.Contains(t, n.MustRun("query", "gov", "proposals", "--proposal-status", "passed"), "proposals: []")
	refused(t, n, "validator not jailed", "tx", "slashing", "unjail", "--from", "feeder")
	refused(t, n, `there is no key "dave"`, "tx", "bank", "send", "dave", bob, "5uusdc")
	refused(t, n, "appd query bank balances", "tx", "exchange", "deposit", "99999999usdc", "--from", "alice")
	refused(t, n, "appd tx exchange deposit", "tx", "clob", "place-order", "BTC-USD", "buy", "5000", "19000", "--from", "alice")
	n.MustRun("keys", "add", "erin")
	n.MustRun("tx", "bank", "send", "alice", n.Address("erin"), "5uusdc")
	refused(t, n, "cannot pay for gas", "tx", "exchange", "deposit", "1uusdc", "--from", "erin")
	refused(t, n, "is already in use", "start")
	refused(t, n, "stop the node", "export")

	n.Kill()
	n.StartWith("devnet", "--bare")
	n.MustRun("tx", "bank", "send", "carol", bob, "2uusdc")
	require.Contains(t, n.MustRun("query", "bank", "balance", "bob", "uusdc"), "1000000000007")

	res, err := http.Get("http://" + n.REST + "/cosmos/bank/v1beta1/balances/" + bob)
	require.NoError(t, err)
	defer res.Body.Close()
	body, err := io.ReadAll(res.Body)
	require.NoError(t, err)
	require.Contains(t, string(body), "1000000000007")
	describeEveryService(t, n)

	n.Stop()
	require.NotContains(t, n.Log(), "panic")
	require.Contains(t, n.MustRun("export"), "1000000000007")
	n.MustRun("rollback")
	n.MustRun("snapshots", "export")
	n.MustRun("prune", "everything")
	require.NoDirExists(t, filepath.Join(n.UserHome, ".clobchain"))
	failAnInvariant(t, n)
}

// describeEveryService does what a client with no proto files does.
func describeEveryService(t *testing.T, n *node.Node) {
	t.Helper()
	stream, err := reflectionv1.NewServerReflectionClient(n.Conn()).ServerReflectionInfo(t.Context())
	require.NoError(t, err)
	ask := func(req *reflectionv1.ServerReflectionRequest) *reflectionv1.ServerReflectionResponse {
		require.NoError(t, stream.Send(req))
		res, err := stream.Recv()
		require.NoError(t, err)
		require.Nil(t, res.GetErrorResponse(), req)
		return res
	}
	services := ask(&reflectionv1.ServerReflectionRequest{MessageRequest: &reflectionv1.ServerReflectionRequest_ListServices{}})
	files, seen := &descriptorpb.FileDescriptorSet{}, map[string]bool{}
	for _, service := range services.GetListServicesResponse().GetService() {
		res := ask(&reflectionv1.ServerReflectionRequest{
			MessageRequest: &reflectionv1.ServerReflectionRequest_FileContainingSymbol{FileContainingSymbol: service.Name},
		})
		for _, raw := range res.GetFileDescriptorResponse().GetFileDescriptorProto() {
			file := &descriptorpb.FileDescriptorProto{}
			require.NoError(t, proto.Unmarshal(raw, file))
			if !seen[file.GetName()] {
				seen[file.GetName()], files.File = true, append(files.File, file)
			}
		}
	}
	require.Contains(t, seen, "cosmos/bank/v1beta1/query.proto")
	_, err = protodesc.NewFiles(files)
	require.NoError(t, err)
	require.NoError(t, stream.CloseSend())
}

func TestCommandsWithoutANode(t *testing.T) {
	n := node.New(t)
	refused(t, n, "no node answers at tcp://"+n.RPC, "query", "bank", "balances", "alice")
	refused(t, n, `start one with "appd devnet"`, "query", "history", "status")
	refused(t, n, "name a file of sources", "price-feed", filepath.Join(n.Home, "absent.toml"))
	refused(t, n, "should look like tcp://", "status", "--node", n.RPC)
	refused(t, n, "give a whole number", "query", "gov", "proposal", "first")
	refused(t, n, "give one of unspecified, deposit-period", "query", "gov", "proposals", "--proposal-status", "won")
	refused(t, n, "did you mean send", "tx", "bank", "sned")
	refused(t, n, "must be from 1 to 10", "devnet", "--validators", "11")
	require.Contains(t, n.MustRun("tx", "slashing", "unjail", "--from", "feeder", "--generate-only"), `"validator_addr":"clobvaloper1`)
	require.Contains(t, n.MustRun("tx", "bank", "send", "alice", n.Address("bob"), "1uusdc", "--generate-only"), `"denom":"uclob"`)
}

func TestGoleveldbIsRefusedBeforeADatabaseIsMade(t *testing.T) {
	n := node.New(t)
	path := filepath.Join(n.Home, "config", "app.toml")
	config, err := os.ReadFile(path)
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(path, []byte(strings.ReplaceAll(string(config), `"pebbledb"`, `"goleveldb"`)), 0o600))
	for _, args := range [][]string{{"start"}, {"export"}, {"rollback"}, {"prune"}, {"snapshots", "export"}} {
		refused(t, n, "loses empty stores", args...)
	}
	require.NoDirExists(t, filepath.Join(n.Home, "data", "application.db"))
}

func TestHomesAreNeverOverwritten(t *testing.T) {
	n := node.New(t)
	alice := n.Address("alice")
	require.Contains(t, n.MustRun("devnet", "init"), "unchanged")
	require.Equal(t, alice, n.Address("alice"))

	// Looking for a key too early must not stand in the devnet's way, but a key of one's own does.
	n.Home = t.TempDir()
	refused(t, n, `start "appd devnet" for its keys`, "tx", "exchange", "deposit", "1usdc", "--from", "alice", "--keyring-backend", "test")
	_, err := client.OpenKey(n.Home, "test", "alice")
	require.ErrorIs(t, err, sdkerrors.ErrKeyNotFound)
	require.ErrorContains(t, err, `there is no key "alice"`)
	n.MustRun("devnet", "init")
	n.Home = t.TempDir()
	n.MustRun("keys", "add", "mine", "--keyring-backend", "test")
	refused(t, n, "never overwritten", "devnet", "init")
	n.MustRun("keys", "show", "mine", "--keyring-backend", "test")

	n.Home = t.TempDir()
	n.MustRun("init", "mine")
	refused(t, n, "never overwritten", "devnet", "init")
	genesis, err := os.ReadFile(filepath.Join(n.Home, "config", "genesis.json"))
	require.NoError(t, err)
	require.Contains(t, string(genesis), `"max_gas": "500000000"`)
	require.Contains(t, string(genesis), `"bond_denom": "uclob"`)
}

func TestDevnetDefaults(t *testing.T) {
	n := node.New(t)
	for flags, want := range map[string][]string{
		"":                                  {"127.0.0.1:26657", "127.0.0.1:9090", "127.0.0.1:1317", `timeout_commit = "500ms"`},
		"--port-offset 100 --block-time 2s": {"127.0.0.1:26757", "127.0.0.1:9190", "127.0.0.1:1417", `timeout_commit = "2s"`},
	} {
		n.Home = t.TempDir()
		n.MustRun(strings.Fields("devnet init " + flags)...)
		var settings string
		for _, name := range []string{"config.toml", "app.toml"} {
			text, err := os.ReadFile(filepath.Join(n.Home, "config", name))
			require.NoError(t, err)
			settings += string(text)
		}
		for _, setting := range want {
			require.Contains(t, settings, setting)
		}
	}
}
