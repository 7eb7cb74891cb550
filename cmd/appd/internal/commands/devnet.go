package commands

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"time"

	"cosmossdk.io/log"
	"github.com/cosmos/cosmos-sdk/client"
	"github.com/cosmos/cosmos-sdk/client/flags"
	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/clobchain/clobchain/cmd/appd/internal/upgrading"
	"github.com/clobchain/clobchain/internal/devnet"
	"github.com/clobchain/clobchain/internal/nodeconfig"
)

const (
	flagValidators = "validators"
	flagPortOffset = "port-offset"
	flagBlockTime  = "block-time"
)

type devnetCmd struct {
	home     string
	settings devnet.Settings
	bare     bool
}

func newDevnetCmd() *cobra.Command {
	var d devnetCmd
	cmd := &cobra.Command{
		Use:   "devnet",
		Short: "Run a chain on this machine, ready to use",
		Long:  "Run a chain on loopback, with funded keys in a test keyring. Run again, it continues the same chain.",
		Args:  cobra.NoArgs,
		RunE:  d.run,
	}
	cmd.AddCommand(&cobra.Command{
		Use:   "init",
		Short: "Only write a devnet's home, for appd start",
		Args:  cobra.NoArgs,
		RunE:  d.initOnly,
	}, newPeerCmd())
	f := cmd.PersistentFlags()
	f.IntVar(&d.settings.Validators, flagValidators, 1, "Number of validators, each a process of its own")
	f.IntVar(&d.settings.PortOffset, flagPortOffset, 0, "Added to every port")
	f.DurationVar(&d.settings.BlockTime, flagBlockTime, nodeconfig.BlockTime, "Pause between blocks")
	f.BoolVar(&d.bare, "bare", false, "Run no simulated prices or quotes")
	return cmd
}

// load reads the flags and the settings of an existing home, and reports whether there is one.
func (d *devnetCmd) load(cmd *cobra.Command) (exists bool, err error) {
	if n := d.settings.Validators; n < 1 || n > devnet.MaxValidators {
		return false, fmt.Errorf("--%s is %d, and must be from 1 to %d", flagValidators, n, devnet.MaxValidators)
	}
	if err := d.settings.Validate(); err != nil {
		return false, err
	}
	d.home = cmd.Flag(flags.FlagHome).Value.String()
	saved, err := devnet.ReadSettings(d.home)
	if errors.Is(err, fs.ErrNotExist) {
		return false, nil
	}
	if err != nil {
		return false, err
	}
	saved.Validators = max(saved.Validators, 1)
	if cmd.Flag(flagValidators).Changed && saved.Validators != d.settings.Validators ||
		cmd.Flag(flagPortOffset).Changed && saved.PortOffset != d.settings.PortOffset ||
		cmd.Flag(flagBlockTime).Changed && saved.BlockTime != d.settings.BlockTime {
		return false, fmt.Errorf("the devnet in %s was made with --%s %d --%s %d --%s %s: use those, or give another --home",
			d.home, flagValidators, saved.Validators, flagPortOffset, saved.PortOffset, flagBlockTime, saved.BlockTime)
	}
	d.settings = saved
	return true, nil
}

func (d *devnetCmd) initOnly(cmd *cobra.Command, _ []string) error {
	exists, err := d.load(cmd)
	if err != nil {
		return err
	}
	if exists {
		cmd.Printf("%s already holds a devnet, and is unchanged.\n", d.home)
	} else {
		if err := devnet.Init(d.home, d.settings); err != nil {
			return err
		}
		cmd.Printf("Wrote a devnet to %s.\n", d.home)
	}
	if d.settings.Validators > 1 {
		cmd.Printf("Run its validators with: appd devnet --home %s\nOr each by itself:\n", d.home)
		for _, node := range d.settings.Nodes(d.home) {
			cmd.Printf("  appd start --home %s\n", node.Home)
		}
		return nil
	}
	cmd.Printf("Run it with: appd start --home %s\n", d.home)
	return nil
}

func (d *devnetCmd) run(cmd *cobra.Command, _ []string) error {
	exists, err := d.load(cmd)
	if err != nil {
		return err
	}
	if !exists {
		// Checked first, so that the advice to pick another offset can still be followed.
		for _, address := range d.settings.ListenAddresses() {
			if inUse(cmd.Context(), address) {
				return fmt.Errorf("%s is already in use: stop the node or program that has it, or give another --%s", address, flagPortOffset)
			}
		}
		d.settings.Simulated = !d.bare
		if err := devnet.Init(d.home, d.settings); err != nil {
			return err
		}
	}
	if err := upgrading.AlignDevnet(d.home); err != nil {
		return err
	}
	others, err := startPeers(cmd, d.settings.Nodes(d.home)[1:])
	if err != nil {
		return err
	}
	defer others.stop()
	return execute(cmd.Context(), newRootCmd(func(ctx context.Context, clientCtx client.Context, logger log.Logger) error {
		if !awaitFirstBlock(ctx, clientCtx) {
			return nil
		}
		d.announce(cmd)
		simulation, notice := d.simulation()
		cmd.Println(notice)
		tasks, ctx := errgroup.WithContext(ctx)
		for _, task := range simulation {
			tasks.Go(func() error { return task(ctx, clientCtx, logger) })
		}
		return tasks.Wait()
	}), startArgs(cmd, d.home))
}

func (d *devnetCmd) announce(cmd *cobra.Command) {
	cmd.Printf("The devnet is running. Stop it with Ctrl-C.\n  home  %s\n  RPC   %s\n  gRPC  %s\n  REST  %s\n  keys  %s, %s\n",
		d.home, d.settings.Address(devnet.RPCPort), d.settings.Address(devnet.GRPCPort), d.settings.Address(devnet.RESTPort),
		strings.Join(devnet.TraderNames, ", "), devnet.FeederName)
	cmd.Printf("Watch the market and trade at http://%s\n", d.settings.Address(devnet.RESTPort))
}

// awaitFirstBlock reports whether the app had a block of this release before ctx ended. It answers
// no query about trading until then.
func awaitFirstBlock(ctx context.Context, clientCtx client.Context) bool {
	for {
		if res, err := clientCtx.Client.ABCIQuery(ctx, "/clobchain.clob.v1.Query/Params", nil); err == nil && res.Response.IsOK() {
			return true
		}
		select {
		case <-ctx.Done():
			return false
		case <-time.After(50 * time.Millisecond):
		}
	}
}
