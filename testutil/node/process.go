package node

import (
	"context"
	"os"
	"syscall"
	"time"

	nodeservice "github.com/cosmos/cosmos-sdk/client/grpc/node"
	"github.com/stretchr/testify/require"
)

// Start runs "appd start" with any further flags, and waits until it has committed a new block.
func (n *Node) Start(flags ...string) {
	n.t.Helper()
	n.StartWith(append([]string{"start"}, flags...)...)
}

// StartWith is Start for another command that runs the node, such as "devnet".
func (n *Node) StartWith(args ...string) {
	n.t.Helper()
	n.Launch(args...)
	n.WaitForHeight(n.WaitForHeight(1) + 1)
}

// Launch is StartWith without the wait, for a node that needs others to make a block.
func (n *Node) Launch(args ...string) {
	n.t.Helper()
	n.LaunchWithEnv(nil, args...)
}

// LaunchWithEnv is Launch with further environment variables, each as NAME=VALUE.
func (n *Node) LaunchWithEnv(env []string, args ...string) {
	n.t.Helper()
	require.Nil(n.t, n.process, "the node is already running")
	log, err := os.OpenFile(n.logFile, os.O_CREATE|os.O_APPEND|os.O_WRONLY, 0o600)
	require.NoError(n.t, err)
	defer log.Close()

	cmd := n.command(context.Background(), args)
	cmd.Env = append(cmd.Env, env...)
	cmd.Stdout, cmd.Stderr = log, log
	require.NoError(n.t, cmd.Start())
	exited := make(chan struct{})
	n.process, n.exited = cmd.Process, exited
	go func() {
		_ = cmd.Wait()
		close(exited)
	}()
}

// Running reports whether the node has been started, and has not ended.
func (n *Node) Running() bool {
	select {
	case <-n.exited:
		return false
	default:
		return n.process != nil
	}
}

// WaitForHeight waits until the node answers queries at height or above, and returns its height.
func (n *Node) WaitForHeight(height int64) int64 {
	n.t.Helper()
	ctx, cancel := context.WithTimeout(n.t.Context(), timeLimit)
	defer cancel()
	for {
		conn := n.dial()
		status, err := nodeservice.NewServiceClient(conn).Status(ctx, &nodeservice.StatusRequest{})
		_ = conn.Close()
		if err == nil && int64(status.Height) >= height {
			return int64(status.Height)
		}
		select {
		case <-n.exited:
			require.FailNow(n.t, "the node has exited")
		case <-ctx.Done():
			require.FailNow(n.t, "the node is too slow", "it did not reach height %d; last error: %v", height, err)
		case <-time.After(50 * time.Millisecond):
		}
	}
}

// Kill ends the node with SIGKILL, if it runs, and waits until it has gone.
func (n *Node) Kill() {
	if n.process != nil {
		_ = n.process.Kill()
		<-n.exited
		n.process = nil
	}
}

// Stop asks the node to shut down, and waits until it has.
func (n *Node) Stop() {
	n.t.Helper()
	require.NotNil(n.t, n.process, "the node is not running")
	require.NoError(n.t, n.process.Signal(syscall.SIGTERM))
	select {
	case <-n.exited:
		n.process = nil
	case <-time.After(timeLimit):
		require.FailNow(n.t, "the node did not stop")
	}
}

// Restart kills the node and starts it again.
func (n *Node) Restart() {
	n.t.Helper()
	n.Kill()
	n.Start()
}

// Log returns all that the node has printed.
func (n *Node) Log() string {
	// There is no file before the first start.
	log, _ := os.ReadFile(n.logFile)
	return string(log)
}
