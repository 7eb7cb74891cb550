// Package bench measures the book, a block, a crash and a node, all under the same mix of orders.
package bench

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/signal"
	"strconv"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/internal/devnet"
	"github.com/clobchain/clobchain/internal/nodeconfig"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

// Commands returns the commands under "appd bench".
func Commands(opener Opener) []*cobra.Command {
	floor := command("floor", "Time a signature, a store write and a typed event on this machine",
		func(context.Context) (any, error) { return measureFloor() })
	return []*cobra.Command{tapeCmd(), bookCmd(), blockCmd(opener), crashCmd(opener), calmCmd(opener), nodeCmd(), floor}
}

// command prints its result as one JSON line. An interrupt ends the context, so that it can clean up.
func command(use, short string, run func(context.Context) (any, error)) *cobra.Command {
	return &cobra.Command{Use: use, Short: short, Args: cobra.NoArgs, RunE: func(cmd *cobra.Command, _ []string) error {
		ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
		defer stop()
		result, err := run(ctx)
		if err != nil {
			return err
		}
		return json.NewEncoder(cmd.OutOrStdout()).Encode(result)
	}}
}

func within(flag string, value, least, most int) error {
	if value < least || value > most {
		return fmt.Errorf("%s is %d, and must be from %d to %d", flag, value, least, most)
	}
	return nil
}

func tapeCmd() *cobra.Command {
	return &cobra.Command{
		Use:   "tape SEED OPERATIONS [RESTING]",
		Short: "Write a tape for the book's benchmark, which keeps RESTING orders live (default 10000)",
		Args:  cobra.RangeArgs(2, 3),
		RunE: func(cmd *cobra.Command, args []string) error {
			numbers := []int{0, 0, 10_000}
			for i, arg := range args {
				n, err := strconv.ParseUint(arg, 10, 31)
				if err != nil {
					return fmt.Errorf("%q is not a whole number from 0 to 2^31", arg)
				}
				numbers[i] = int(n)
			}
			return writeTape(cmd.OutOrStdout(), uint64(numbers[0]), numbers[1], numbers[2])
		},
	}
}

func bookCmd() *cobra.Command {
	var path, profile string
	cmd := command("book --tape FILE", "Play a tape on the order book", func(context.Context) (any, error) {
		nodeconfig.TuneCollector() // as a node does
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		tape, err := readTape(file)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		stop, err := startProfile(profile)
		if err != nil {
			return nil, err
		}
		defer stop()
		return playTape(tape), nil
	})
	cmd.Flags().StringVar(&path, "tape", "", "File whose lines are "+tapeForm)
	addProfileFlag(cmd, &profile)
	_ = cmd.MarkFlagRequired("tape")
	return cmd
}

func blockCmd(opener Opener) *cobra.Command {
	var o blockOptions
	cmd := command("block", "Time blocks on the real app, from FinalizeBlock through Commit", func(ctx context.Context) (any, error) {
		if err := cmp.Or(within("--batch", o.batch, 1, clob.MaxActionsPerTx), within("--actions", o.actions, 1, 50_000), within("--blocks", o.blocks, 0, 1000),
			within("--resting", o.resting, 0, 1_000_000), within("--waiting", o.waiting, 0, 1_000_000)); err != nil {
			return nil, err
		}
		if o.keep != 0 {
			if err := within("--keep", o.keep, 10, 1000); err != nil {
				return nil, err
			}
		}
		return runBlocks(ctx, opener, o)
	})
	addLoadFlags(cmd, &o.batch, &o.stateful, &o.profile)
	f := cmd.Flags()
	f.IntVar(&o.actions, "actions", defaultActions, fmt.Sprintf("Actions in a block; its gas limit takes %d stateful ones", maxStatefulTxs))
	f.IntVar(&o.blocks, "blocks", 0, fmt.Sprintf("Blocks to time (default %d, or %d of single actions)", batchBlocks, singleBlocks))
	f.IntVar(&o.resting, "resting", 0, "Long-term orders that rest beside the load's own")
	f.IntVar(&o.waiting, "waiting", 0, "Conditional and TWAP orders that are not due")
	f.IntVar(&o.keep, "keep", 0, "Keep only so many blocks of state and events, so that pruning runs as on a node that is some hours old")
	return cmd
}

func crashCmd(opener Opener) *cobra.Command {
	return crowdCmd("crash", "Time the blocks of a 30% crash under leveraged accounts, against an ordinary full block",
		func(ctx context.Context, o crowdOptions) (any, error) { return runCrash(ctx, opener, o) })
}

func calmCmd(opener Opener) *cobra.Command {
	return crowdCmd("calm", "Time blocks with no unhealthy account, with a tenth of the accounts and with all",
		func(ctx context.Context, o crowdOptions) (any, error) { return runCalm(ctx, opener, o) })
}

func crowdCmd(use, short string, run func(context.Context, crowdOptions) (any, error)) *cobra.Command {
	var o crowdOptions
	cmd := command(use, short, func(ctx context.Context) (any, error) {
		if err := cmp.Or(within("--accounts", o.accounts, 10*groupSize, 500_000), within("--actions", o.actions, 1, 50_000),
			within("--blocks", o.blocks, 1, 1000)); err != nil {
			return nil, err
		}
		return run(ctx, o)
	})
	f := cmd.Flags()
	f.IntVar(&o.accounts, "accounts", 100_000, fmt.Sprintf("Accounts that hold leveraged positions, in whole groups of %d", groupSize))
	f.IntVar(&o.actions, "actions", defaultActions, "Actions in a full block")
	f.IntVar(&o.blocks, "blocks", 25, "Full blocks to time")
	addProfileFlag(cmd, &o.profile)
	return cmd
}

func nodeCmd() *cobra.Command {
	var o nodeOptions
	cmd := command("node", "Start a devnet on loopback and send it orders through its API", func(ctx context.Context) (any, error) {
		if err := cmp.Or(within("--batch", o.batch, 1, clob.MaxActionsPerTx), within("--rate", o.rate, 0, 1_000_000),
			within("--validators", o.validators, 1, devnet.MaxValidators), within("--subscribers", o.subscribers, 0, maxSubscribers),
			within("--duration in seconds", int(o.duration/time.Second), 1, 600)); err != nil {
			return nil, err
		}
		return runNode(ctx, o)
	})
	addLoadFlags(cmd, &o.batch, &o.stateful, &o.profile)
	f := cmd.Flags()
	f.IntVar(&o.validators, "validators", 1, "Number of validators, which share the load")
	f.IntVar(&o.subscribers, "subscribers", 0, "Readers of the first validator's streams, half over gRPC and half over WebSocket")
	f.IntVar(&o.rate, "rate", 0, fmt.Sprintf("Actions sent each second (default %d; %d single, %d stateful)", batchRate, singleRate, statefulRate))
	f.DurationVar(&o.duration, "duration", 15*time.Second, "How long to measure, after the warm-up")
	f.DurationVar(&o.blockTime, "block-time", nodeconfig.BlockTime, "Pause between blocks")
	return cmd
}

func addLoadFlags(cmd *cobra.Command, batch *int, stateful *bool, profile *string) {
	cmd.Flags().IntVar(batch, "batch", defaultBatch, "Short-term actions in a transaction")
	cmd.Flags().BoolVar(stateful, "stateful", false, "Send single long-term orders and their cancels")
	addProfileFlag(cmd, profile)
}

func addProfileFlag(cmd *cobra.Command, path *string) {
	cmd.Flags().StringVar(path, "cpu-profile", "", "Write a CPU profile to this file")
}
