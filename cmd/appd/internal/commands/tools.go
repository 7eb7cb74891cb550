package commands

import (
	"io"

	"cosmossdk.io/log"
	dbm "github.com/cosmos/cosmos-db"
	"github.com/cosmos/cosmos-sdk/client/pruning"
	"github.com/cosmos/cosmos-sdk/server"
	servertypes "github.com/cosmos/cosmos-sdk/server/types"
	"github.com/spf13/cobra"
)

// newQuietApp is for the SDK's commands on a stopped node, which would bury their answer in a debug log.
func newQuietApp(_ log.Logger, db dbm.DB, trace io.Writer, options servertypes.AppOptions) servertypes.Application {
	return newApp(log.NewNopLogger(), db, trace, options)
}

// quietBootstrap replaces "comet bootstrap-state", which the SDK gives the app of "start".
func quietBootstrap(root *cobra.Command) {
	quiet := server.BootstrapStateCmd(newQuietApp)
	loud, _, _ := root.Find([]string{"comet", quiet.Name()})
	comet := loud.Parent()
	comet.RemoveCommand(loud)
	comet.AddCommand(quiet)
}

// newPruneCmd is the SDK's prune. That reads its flags and not app.toml, so left alone it would build
// IAVL's fast index, which the node does not use.
func newPruneCmd(home string) *cobra.Command {
	cmd := pruning.Cmd(newQuietApp, home)
	cmd.Long = `Delete old states from the database of a stopped node. The method says how many to keep:
default (362880), everything (2), nothing (all), or custom with --pruning-keep-recent.`
	cmd.Example = "  appd prune custom --pruning-keep-recent 10000"
	cmd.Flags().Bool(server.FlagDisableIAVLFastNode, true, "")
	cmd.Flag(server.FlagDisableIAVLFastNode).Hidden = true
	cmd.Flag(flagAppDBBackend).Hidden = true
	return cmd
}
