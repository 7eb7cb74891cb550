package bench

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"time"

	rpchttp "github.com/cometbft/cometbft/rpc/client/http"

	"github.com/clobchain/clobchain/internal/devnet"
)

const startLimit, stopLimit = 2 * time.Minute, 10 * time.Second

// runningNode is this binary, started as a node on loopback.
type runningNode struct {
	settings devnet.Settings
	rpc      *rpchttp.HTTP
	// ctx ends, with the cause, if the node does.
	ctx  context.Context
	stop func()
}

// startNode returns once the node has a block.
func startNode(ctx context.Context, h home, settings devnet.Settings, args ...string) (*runningNode, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	rpc, err := rpchttp.New("tcp://"+settings.Address(devnet.RPCPort), "/websocket")
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancelCause(ctx)
	var output bytes.Buffer
	cmd := exec.CommandContext(ctx, self, append([]string{"start", "--home", h.dir}, args...)...)
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = &output, &output, stopLimit
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) }
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		err := cmd.Run()
		cancel(errors.Join(fmt.Errorf("the node stopped: %s", output.Bytes()[max(output.Len()-2000, 0):]), err))
	}()
	n := &runningNode{settings, rpc, ctx, func() { cancel(context.Canceled); <-ended }}

	for deadline := time.Now().Add(startLimit); time.Now().Before(deadline) && ctx.Err() == nil; time.Sleep(50 * time.Millisecond) {
		if info, err := rpc.ABCIInfo(ctx); err == nil && info.Response.LastBlockHeight > 1 {
			return n, nil
		}
	}
	cancel(fmt.Errorf("the node made no block in %s", startLimit))
	n.stop()
	return nil, context.Cause(ctx)
}
