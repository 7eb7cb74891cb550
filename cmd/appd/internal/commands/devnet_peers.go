package commands

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"time"

	"github.com/cosmos/cosmos-sdk/client/flags"
	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/internal/devnet"
)

const (
	peerLogName   = "node.log"
	peerStopLimit = 20 * time.Second
)

// newPeerCmd is "appd start" for a node that must not outlive the devnet that started it. Its standard
// input is a pipe from that process, which closes however the process ends.
func newPeerCmd() *cobra.Command {
	return &cobra.Command{Use: "peer", Hidden: true, Args: cobra.NoArgs, RunE: func(cmd *cobra.Command, _ []string) error {
		self, err := os.FindProcess(os.Getpid())
		if err != nil {
			return err
		}
		go func() {
			_, _ = io.Copy(io.Discard, cmd.InOrStdin())
			_ = self.Signal(os.Interrupt)
			time.Sleep(peerStopLimit)
			_ = self.Kill()
		}()
		return execute(cmd.Context(), newRootCmd(nil), startArgs(cmd, cmd.Flag(flags.FlagHome).Value.String()))
	}}
}

// startArgs returns the command line that starts a home's node, with cmd's own settings for the log.
func startArgs(cmd *cobra.Command, home string) []string {
	args := []string{"start", "--" + flags.FlagHome, home}
	for _, name := range []string{flags.FlagLogLevel, flags.FlagLogFormat, flags.FlagLogNoColor} {
		if f := cmd.Flag(name); f.Changed {
			args = append(args, fmt.Sprintf("--%s=%s", name, f.Value))
		}
	}
	return args
}

// peers are the processes of a devnet's validators after the first.
type peers struct {
	cancel  context.CancelFunc
	running sync.WaitGroup
}

// startPeers leaves the others running when one fails, so that a fault can be tried by hand.
func startPeers(cmd *cobra.Command, nodes []devnet.Node) (*peers, error) {
	ctx, cancel := context.WithCancel(cmd.Context())
	p := &peers{cancel: cancel}
	for _, node := range nodes {
		logFile := filepath.Join(node.Home, peerLogName)
		process, err := startPeer(ctx, startArgs(cmd, node.Home)[1:], logFile)
		if err != nil {
			p.stop()
			return nil, fmt.Errorf("start %s: %w", node.Name, err)
		}
		cmd.Printf("Started %s: process %d, RPC %s, log %s\n", node.Name, process.Process.Pid, node.Address(devnet.RPCPort), logFile)
		p.running.Go(func() {
			if err := process.Wait(); err != nil && ctx.Err() == nil {
				cmd.PrintErrf("%s has stopped (%s): see %s. Bring it back with: appd start --home %s\n", node.Name, err, logFile, node.Home)
			}
		})
	}
	return p, nil
}

func startPeer(ctx context.Context, args []string, logFile string) (*exec.Cmd, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	log, err := os.OpenFile(logFile, os.O_CREATE|os.O_APPEND|os.O_WRONLY, 0o600)
	if err != nil {
		return nil, err
	}
	defer log.Close()
	process := exec.CommandContext(ctx, self, append([]string{"devnet", "peer", "--" + flags.FlagLogNoColor}, args...)...)
	lifeline, err := process.StdinPipe()
	if err != nil {
		return nil, err
	}
	process.Stdout, process.Stderr, process.Cancel = log, log, lifeline.Close
	return process, process.Start()
}

func (p *peers) stop() {
	p.cancel()
	p.running.Wait()
}
