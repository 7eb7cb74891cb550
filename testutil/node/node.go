// Package node runs the appd binary in tests: a devnet on free loopback ports,
// and the commands that talk to it.
package node

import (
	"bytes"
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/cosmos/cosmos-sdk/codec"
	"github.com/stretchr/testify/require"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/internal/devnet"
)

const timeLimit = 2 * time.Minute

// Node is a devnet's home and, once started, its process. The test's end kills it.
type Node struct {
	// Home is the node's directory.
	Home string
	// UserHome is what the node and its commands see as $HOME.
	UserHome string
	// RPC, GRPC, REST and P2P are host:port addresses.
	RPC, GRPC, REST, P2P string
	// Binary is the appd that the node and its commands run.
	Binary string

	t       testing.TB
	logFile string
	process *os.Process
	exited  chan struct{}
}

// New runs "appd devnet init", with fast blocks and any further flags. It does not start the node.
func New(t testing.TB, flags ...string) *Node {
	t.Helper()
	return NewNetwork(t, 1, flags...)[0]
}

func at(t testing.TB, binary, home string, ports devnet.Settings) *Node {
	t.Helper()
	n := &Node{
		t: t, Home: home, UserHome: t.TempDir(), logFile: filepath.Join(t.TempDir(), "log"), Binary: binary, P2P: ports.Address(devnet.P2PPort),
		RPC: ports.Address(devnet.RPCPort), GRPC: ports.Address(devnet.GRPCPort), REST: ports.Address(devnet.RESTPort),
	}
	t.Cleanup(func() {
		n.Kill()
		if t.Failed() {
			t.Logf("the log of the node at %s:\n%s", n.RPC, n.Log())
		}
	})
	return n
}

func freePorts(t testing.TB, validators int) devnet.Settings {
	t.Helper()
	ports, err := devnet.Settings{Validators: validators}.WithFreePorts()
	require.NoError(t, err)
	return ports
}

// Result is what a command printed, and its exit code.
type Result struct {
	Stdout, Stderr string
	ExitCode       int
}

// Run runs appd with args and the node's --home.
func (n *Node) Run(args ...string) Result {
	n.t.Helper()
	ctx, cancel := context.WithTimeout(n.t.Context(), timeLimit)
	defer cancel()
	var stdout, stderr bytes.Buffer
	cmd := n.command(ctx, args)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	err := cmd.Run()
	require.NoError(n.t, ctx.Err(), "appd %v did not end", args)
	if exit := new(exec.ExitError); !errors.As(err, &exit) {
		require.NoError(n.t, err)
	}
	return Result{Stdout: stdout.String(), Stderr: stderr.String(), ExitCode: cmd.ProcessState.ExitCode()}
}

// MustRun runs a command that must succeed, and returns its standard output.
func (n *Node) MustRun(args ...string) string {
	n.t.Helper()
	res := n.Run(args...)
	require.Zero(n.t, res.ExitCode, "appd %v:\n%s%s", args, res.Stdout, res.Stderr)
	return res.Stdout
}

// Address returns the address of a key in the node's keyring.
func (n *Node) Address(key string) string {
	n.t.Helper()
	return strings.TrimSpace(n.MustRun("keys", "show", key, "--address"))
}

func (n *Node) command(ctx context.Context, args []string) *exec.Cmd {
	n.t.Helper()
	cmd := exec.CommandContext(ctx, n.Binary, append([]string{"--home", n.Home}, args...)...)
	cmd.Env = append(os.Environ(), "HOME="+n.UserHome)
	return cmd
}

// Conn returns a new gRPC connection to the node, closed when the test ends.
// After a restart, take a new one: an old one waits before it reconnects.
func (n *Node) Conn() *grpc.ClientConn {
	n.t.Helper()
	conn := n.dial()
	n.t.Cleanup(func() { _ = conn.Close() })
	return conn
}

func (n *Node) dial() *grpc.ClientConn {
	n.t.Helper()
	wire := codec.NewProtoCodec(app.GetEncoding().InterfaceRegistry).GRPCCodec()
	conn, err := grpc.NewClient(n.GRPC, grpc.WithTransportCredentials(insecure.NewCredentials()),
		grpc.WithDefaultCallOptions(grpc.ForceCodec(wire)))
	require.NoError(n.t, err)
	return conn
}
