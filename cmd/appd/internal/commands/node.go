package commands

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"strings"
	"syscall"

	"cosmossdk.io/log"
	dbm "github.com/cosmos/cosmos-db"
	"github.com/cosmos/cosmos-sdk/client"
	"github.com/cosmos/cosmos-sdk/client/flags"
	"github.com/cosmos/cosmos-sdk/client/snapshot"
	"github.com/cosmos/cosmos-sdk/server"
	servertypes "github.com/cosmos/cosmos-sdk/server/types"
	genutilcli "github.com/cosmos/cosmos-sdk/x/genutil/client/cli"
	"github.com/spf13/cast"
	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/cmd/appd/internal/history"
	"github.com/clobchain/clobchain/cmd/appd/internal/txindex"
	"github.com/clobchain/clobchain/cmd/appd/internal/upgrading"
	"github.com/clobchain/clobchain/internal/appdb"
	"github.com/clobchain/clobchain/internal/nodeconfig"
)

// nodeTask runs beside a node that is up, until it is done or ctx ends. Its error stops the node.
type nodeTask func(ctx context.Context, clientCtx client.Context, logger log.Logger) error

func addNodeCommands(root *cobra.Command, home string, task nodeTask) {
	var node servedNode
	var extensions extensionsKeeper
	server.AddCommandsWithStartCmdOptions(root, home, node.create, extensions.exportApp, server.StartCmdOptions{
		AddFlags: func(start *cobra.Command) {
			start.Flags().Int64(upgrading.FlagHeight, 0, "Upgrade the state in this block, on a chain whose validators chose the height without governance")
			start.PreRunE = node.prepareStart
		},
		DBOpener: func(home string, _ dbm.BackendType) (dbm.DB, error) { return appdb.Open(home) },
		PostSetup: func(serverCtx *server.Context, clientCtx client.Context, ctx context.Context, g *errgroup.Group) error {
			node.start(ctx, g, serverCtx.Logger)
			runFeed(ctx, serverCtx)
			if task != nil {
				g.Go(func() error { return task(ctx, clientCtx, serverCtx.Logger) })
			}
			return nil
		},
		PostSetupStandalone: func(serverCtx *server.Context, _ client.Context, ctx context.Context, g *errgroup.Group) error {
			node.start(ctx, g, serverCtx.Logger)
			runFeed(ctx, serverCtx)
			return nil
		},
	})
	extensions.wrap(root)
	quietBootstrap(root)
	root.AddCommand(
		newPriceFeedCmd(),
		history.Command(),
		newInitCmd(home),
		genutilcli.Commands(app.GetEncoding().TxConfig, app.ModuleBasics(), home),
		newPruneCmd(home),
		txindex.Command(),
		snapshot.Cmd(newQuietApp),
	)
}

// newApp has no way to return an error, so it panics with one; execute prints it.
func newApp(logger log.Logger, db dbm.DB, trace io.Writer, options servertypes.AppOptions) servertypes.Application {
	a, err := openApp(logger, db, options, 0)
	if err != nil {
		panic(err)
	}
	a.SetCommitMultiStoreTracer(trace)
	return a
}

func openApp(logger log.Logger, db dbm.DB, options servertypes.AppOptions, height int64) (*app.App, error) {
	nodeconfig.TuneCollector()
	config := app.Config{Home: cast.ToString(options.Get(flags.FlagHome)), Height: height, SkipUpgradeHeights: map[int64]bool{}}
	config.MempoolTxs, config.MempoolBytes = cast.ToInt(options.Get("mempool.size")), cast.ToInt(options.Get("mempool.max_txs_bytes"))
	config.Prices = feedPrices(options)
	for _, skipped := range cast.ToIntSlice(options.Get(server.FlagUnsafeSkipUpgrades)) {
		config.SkipUpgradeHeights[int64(skipped)] = true
	}
	streams, err := nodeconfig.ReadStreams(options)
	if err != nil {
		return nil, err
	}
	config.KeepEventBlocks = int64(streams.KeepEventBlocks)
	return app.New(logger, db, config, server.DefaultBaseappOptions(options)...)
}

func exportApp(_ log.Logger, db dbm.DB, _ io.Writer, height int64, forZeroHeight bool, jailAllowed []string,
	options servertypes.AppOptions, modules []string,
) (servertypes.ExportedApp, error) {
	// The log would land in the genesis, since both go to standard output. Height -1 is the latest.
	a, err := openApp(log.NewNopLogger(), db, options, max(height, 0))
	if err != nil {
		return servertypes.ExportedApp{}, err
	}
	exported, err := a.Export(app.ExportOptions{ForZeroHeight: forZeroHeight, JailAllowed: jailAllowed, Modules: modules})
	return exported, errors.Join(err, a.Close())
}

func checkStart(cmd *cobra.Command, args []string) error {
	if !server.GetServerContextFromCmd(cmd).Config.Mempool.Recheck {
		return errors.New("mempool.recheck in config.toml must be true: rate limits and the short-term lane's share are counted again after each block")
	}
	if err := loadFeed(server.GetServerContextFromCmd(cmd)); err != nil {
		return err
	}
	return checkPorts(cmd, args)
}

// checkPorts finds a taken port before the node has started anything.
func checkPorts(cmd *cobra.Command, _ []string) error {
	serverCtx := server.GetServerContextFromCmd(cmd)
	settings := serverCtx.Viper
	comet := settings.GetBool("with-comet") && !settings.GetBool("grpc-only")
	for _, l := range []struct {
		enabled          bool
		address, setting string
	}{
		{comet, serverCtx.Config.RPC.ListenAddress, "rpc.laddr in config.toml"},
		{comet, serverCtx.Config.P2P.ListenAddress, "p2p.laddr in config.toml"},
		{settings.GetBool("grpc.enable"), settings.GetString("grpc.address"), "grpc.address in app.toml"},
		{settings.GetBool("api.enable"), settings.GetString("api.address"), "api.address in app.toml"},
	} {
		if address := strings.TrimPrefix(l.address, "tcp://"); l.enabled && inUse(cmd.Context(), address) {
			return fmt.Errorf("%s is already in use: stop the node or program that has it, or change %s", address, l.setting)
		}
	}
	return nil
}

func inUse(ctx context.Context, address string) bool {
	if address == "" {
		return false
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", address)
	if err == nil {
		_ = listener.Close()
	}
	return errors.Is(err, syscall.EADDRINUSE)
}
