package commands

import (
	"context"
	"errors"
	"io"

	"cosmossdk.io/log"
	dbm "github.com/cosmos/cosmos-db"
	"github.com/cosmos/cosmos-sdk/server"
	servertypes "github.com/cosmos/cosmos-sdk/server/types"
	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/cmd/appd/internal/history"
	"github.com/clobchain/clobchain/cmd/appd/internal/streamnode"
	"github.com/clobchain/clobchain/cmd/appd/internal/upgrading"
	"github.com/clobchain/clobchain/internal/nodeconfig"
)

// servedNode carries a node from where the SDK's server makes it to where that starts tasks beside it.
type servedNode struct {
	history *history.Node
	streams *streamnode.Node
	// starting is set by "start" alone. The commands that repair a stopped node work on state of any age.
	starting *server.Context
}

// prepareStart runs before the node opens its databases.
func (n *servedNode) prepareStart(cmd *cobra.Command, args []string) error {
	if err := checkStart(cmd, args); err != nil {
		return err
	}
	n.starting = server.GetServerContextFromCmd(cmd)
	return upgrading.Prepare(n.starting)
}

// create is newApp with the history, the streams and the page.
func (n *servedNode) create(logger log.Logger, db dbm.DB, trace io.Writer, options servertypes.AppOptions) servertypes.Application {
	settings, err := nodeconfig.ReadStreams(options)
	if err != nil {
		panic(err)
	}
	a := newApp(logger, db, trace, options).(*app.App)
	var replay upgrading.Replay
	if n.starting != nil {
		if replay, err = upgrading.Arrange(a, n.starting); err != nil {
			panic(errors.Join(err, a.Close()))
		}
	}
	if n.history, err = history.NewNode(a, options); err != nil {
		panic(err)
	}
	n.streams = streamnode.New(n.history, a, settings.Config)
	return withPage{replay.Guard(n.streams)}
}

func (n *servedNode) start(ctx context.Context, tasks *errgroup.Group, logger log.Logger) {
	context.AfterFunc(ctx, n.streams.EndStreams)
	tasks.Go(func() error {
		n.history.Run(ctx, logger)
		return nil
	})
}
