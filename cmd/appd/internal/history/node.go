// Package history runs the indexer: inside a node, or by itself as "appd indexer".
package history

import (
	"context"
	"errors"
	"fmt"
	"io"

	"cosmossdk.io/log"
	"github.com/cosmos/cosmos-sdk/client/flags"
	"github.com/cosmos/cosmos-sdk/server/api"
	"github.com/cosmos/cosmos-sdk/server/config"
	servertypes "github.com/cosmos/cosmos-sdk/server/types"
	gogogrpc "github.com/cosmos/gogoproto/grpc"
	"github.com/spf13/cast"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/cmd/appd/internal/grpcaddr"
	"github.com/clobchain/clobchain/indexer"
	"github.com/clobchain/clobchain/indexer/types"
	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/internal/nodeconfig"
)

// Node is an app with its history. The history's services bypass the app's own router, because CometBFT
// runs no block while it answers an ABCI query.
type Node struct {
	*app.App
	queries queries
	// own is nil if the node keeps no history.
	own    *indexer.Indexer
	closer io.Closer
}

// NewNode adds what app.toml asks for. It touches no database before Run.
func NewNode(a *app.App, options servertypes.AppOptions) (*Node, error) {
	settings, err := nodeconfig.ReadHistory(options)
	if err != nil {
		return nil, err
	}
	n := &Node{App: a}
	switch {
	case !settings.Enable:
		n.queries = remoteQueries(switchedOff{})
	case settings.Indexer != "":
		conn, err := grpcaddr.Dial("indexer", settings.Indexer)
		if err != nil {
			return nil, fmt.Errorf("history.indexer in app.toml: %w", err)
		}
		n.queries, n.closer = remoteQueries(conn), conn
	default:
		database := indexer.Database{SQLite: nodeconfig.HistoryFile(cast.ToString(options.Get(flags.FlagHome)))}
		if n.own, err = indexer.New(indexer.Config{Database: database, KeepDays: settings.KeepDays, Yield: true}, a.HistoryFeed()); err != nil {
			return nil, err
		}
		n.queries, n.closer = queriesOf(n.own), n.own
	}
	return n, nil
}

// Run indexes until ctx ends. Nothing that goes wrong in it stops the node.
func (n *Node) Run(ctx context.Context, logger log.Logger) {
	if n.own != nil {
		n.own.Run(ctx, logger.With(log.ModuleKey, "history"))
	}
}

// RegisterGRPCServer adds the feed and the history to the app's services.
func (n *Node) RegisterGRPCServer(server gogogrpc.Server) {
	n.App.RegisterGRPCServer(server)
	types.RegisterFeedServer(recovering{server}, n.HistoryFeed())
	n.queries.registerGRPC(server)
}

// RegisterGRPCServerWithSkipCheckHeader is RegisterGRPCServer, as it is for the app.
func (n *Node) RegisterGRPCServerWithSkipCheckHeader(server gogogrpc.Server, _ bool) {
	n.RegisterGRPCServer(server)
}

// RegisterAPIRoutes adds /clobchain/history/v1/ to the app's routes.
func (n *Node) RegisterAPIRoutes(server *api.Server, settings config.APIConfig) {
	n.App.RegisterAPIRoutes(server, settings)
	must.Do(n.queries.registerRoutes(context.Background(), server.GRPCGatewayRouter))
}

// Close closes the history and the app. The SDK's server calls it twice.
func (n *Node) Close() (err error) {
	if closer := n.closer; closer != nil {
		n.closer, err = nil, closer.Close()
	}
	return errors.Join(err, n.App.Close())
}
