// Package commands is the command line of appd.
package commands

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/cosmos/cosmos-sdk/client/flags"
	"github.com/cosmos/cosmos-sdk/client/keys"
	"github.com/cosmos/cosmos-sdk/server"
	servercmd "github.com/cosmos/cosmos-sdk/server/cmd"
	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/chain"
	"github.com/clobchain/clobchain/cmd/appd/internal/bench"
	"github.com/clobchain/clobchain/cmd/appd/internal/liquidator"
	"github.com/clobchain/clobchain/cmd/appd/internal/trading"
)

// Run runs appd with args and returns its exit code.
func Run(args []string) int {
	setVersion()
	if err := execute(context.Background(), Root(), args); err != nil {
		fmt.Fprintln(os.Stderr, "Error:", err)
		return 1
	}
	return 0
}

func execute(ctx context.Context, root *cobra.Command, args []string) (err error) {
	// The SDK reports a bad setting or genesis with a panic. A fault in the program keeps its stack.
	defer func() {
		r := recover()
		if _, fault := r.(runtime.Error); fault || r != nil && slices.Contains(args, "--"+server.FlagTrace) {
			panic(r)
		}
		if r != nil {
			err = fmt.Errorf("%v", r)
		}
	}()
	root.SetArgs(args)
	cmd, err := root.ExecuteContextC(servercmd.CreateExecuteContext(ctx))
	if err != nil {
		return explain(cmd, err)
	}
	return nil
}

// Root returns the command tree.
func Root() *cobra.Command { return newRootCmd(nil) }

// newRootCmd builds the command tree. Its start command runs task, if there is one, beside the node.
func newRootCmd(task nodeTask) *cobra.Command {
	root := &cobra.Command{
		Use:               "appd",
		Short:             "Clobchain, an order-book exchange chain",
		SilenceUsage:      true,
		SilenceErrors:     true,
		PersistentPreRunE: setUp,
	}
	root.SetOut(os.Stdout)
	home := defaultHome()
	root.PersistentFlags().String(flags.FlagHome, home, "Directory for settings, keys and data")
	root.PersistentFlags().String(flags.FlagLogLevel, "info", "Log level (trace|debug|info|warn|error|disabled, or '*:<level>,<module>:<level>')")
	root.PersistentFlags().String(flags.FlagLogFormat, "plain", "Log format (plain|json)")
	root.PersistentFlags().Bool(flags.FlagLogNoColor, false, "Log without colour")

	addNodeCommands(root, home, task)
	root.AddCommand(newDevnetCmd(), newQueryCmd(), newTxCmd(), keys.Commands(), server.StatusCommand())
	root.AddCommand(liquidator.Command(), trading.MakerCommand())
	root.AddCommand(group("bench", "Measure the exchange's speed", bench.Commands(openApp)...))
	explainUsageErrors(root)
	return root
}

func defaultHome() string {
	if home := os.Getenv("APPD_HOME"); home != "" {
		return home
	}
	// With no home directory the path is relative, and --home still works.
	userHome, _ := os.UserHomeDir()
	return filepath.Join(userHome, "."+chain.Name)
}

// group returns a command that only holds others.
func group(name, short string, commands ...*cobra.Command) *cobra.Command {
	cmd := &cobra.Command{Use: name, Short: short}
	cmd.AddCommand(commands...)
	return cmd
}

// topLevelName returns the first word after "appd" in cmd's path.
func topLevelName(cmd *cobra.Command) string {
	if words := strings.Fields(cmd.CommandPath()); len(words) > 1 {
		return words[1]
	}
	return ""
}
