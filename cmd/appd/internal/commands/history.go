package commands

import (
	"context"
	"io"

	"cosmossdk.io/log"
	dbm "github.com/cosmos/cosmos-db"
	servertypes "github.com/cosmos/cosmos-sdk/server/types"
	"golang.org/x/sync/errgroup"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/cmd/appd/internal/history"
)

// historyNode carries a node from where the SDK's server makes it to where that starts tasks beside it.
type historyNode struct{ node *history.Node }

// create is newApp with the history.
func (h *historyNode) create(logger log.Logger, db dbm.DB, trace io.Writer, options servertypes.AppOptions) servertypes.Application {
	var err error
	if h.node, err = history.NewNode(newApp(logger, db, trace, options).(*app.App), options); err != nil {
		panic(err)
	}
	return h.node
}

func (h *historyNode) start(ctx context.Context, tasks *errgroup.Group, logger log.Logger) {
	tasks.Go(func() error {
		h.node.Run(ctx, logger)
		return nil
	})
}
