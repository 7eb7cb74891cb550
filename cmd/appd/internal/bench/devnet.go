package bench

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"sync"
	"time"

	rpchttp "github.com/cometbft/cometbft/rpc/client/http"

	"github.com/clobchain/clobchain/internal/devnet"
)

const startLimit, stopLimit = 2 * time.Minute, 10 * time.Second

// runningNode is the first node of a devnet that this binary runs on loopback.
type runningNode struct {
	settings devnet.Settings
	// ctx ends, with the cause, if any node does.
	ctx  context.Context
	stop func()
}

// startNode starts every validator, the first with args, and returns once all have a block.
func startNode(ctx context.Context, h home, settings devnet.Settings, args ...string) (*runningNode, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancelCause(ctx)
	var running sync.WaitGroup
	for _, node := range settings.Nodes(h.dir) {
		var output bytes.Buffer
		cmd := exec.CommandContext(ctx, self, append([]string{"start", "--home", node.Home}, args...)...)
		cmd.Stdout, cmd.Stderr, cmd.WaitDelay, args = &output, &output, stopLimit, nil
		cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) }
		running.Go(func() {
			err := cmd.Run()
			cancel(errors.Join(fmt.Errorf("node %s stopped: %s", node.Name, output.Bytes()[max(output.Len()-2000, 0):]), err))
		})
	}
	n := &runningNode{settings, ctx, func() { cancel(context.Canceled); running.Wait() }}

	for deadline := time.Now().Add(startLimit); time.Now().Before(deadline) && ctx.Err() == nil; time.Sleep(50 * time.Millisecond) {
		if allHaveBlocks(ctx, settings) {
			return n, nil
		}
	}
	cancel(fmt.Errorf("the node made no block in %s", startLimit))
	n.stop()
	return nil, context.Cause(ctx)
}

func allHaveBlocks(ctx context.Context, settings devnet.Settings) bool {
	for _, node := range settings.Nodes("") {
		rpc, err := rpchttp.New("tcp://"+node.Address(devnet.RPCPort), "/websocket")
		if err != nil {
			return false
		}
		if status, err := rpc.Status(ctx); err != nil || status.SyncInfo.CatchingUp || status.SyncInfo.LatestBlockHeight < 3 {
			return false
		}
	}
	return true
}
