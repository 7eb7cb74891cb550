// Package streamnode adds the streams to a running node. They lie outside consensus, so the app knows nothing
// of them.
package streamnode

import (
	abci "github.com/cometbft/cometbft/abci/types"
	"github.com/cosmos/cosmos-sdk/client"
	"github.com/cosmos/cosmos-sdk/server/api"
	"github.com/cosmos/cosmos-sdk/server/config"
	servertypes "github.com/cosmos/cosmos-sdk/server/types"
	gogogrpc "github.com/cosmos/gogoproto/grpc"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/internal/streamhub"
)

// Node is an application with streams.
type Node struct {
	servertypes.Application
	source *source
	hub    *streamhub.Hub
}

// New adds streams to served, which is the app or wraps it.
func New(served servertypes.Application, a *app.App, config streamhub.Config) *Node {
	n := &Node{Application: served, source: &source{app: a}}
	n.hub = streamhub.NewHub(n.source, config)
	if a.LastBlockHeight() > 0 && !a.NeedsUpgrade() {
		n.publish()
	}
	return n
}

// Commit tells the streams of each block once it is durable.
func (n *Node) Commit() (*abci.ResponseCommit, error) {
	res, err := n.Application.Commit()
	if err == nil {
		n.publish()
	}
	return res, err
}

func (n *Node) publish() {
	ctx := n.source.app.CheckContext()
	n.hub.Publish(n.source.app.ClobKeeper.LatestView(ctx), ctx.BlockTime().Unix())
}

// RegisterTxService is where the SDK hands over CometBFT's client, before it serves anything.
func (n *Node) RegisterTxService(clientCtx client.Context) {
	n.Application.RegisterTxService(clientCtx)
	n.source.comet = clientCtx.Client
}

// RegisterGRPCServerWithSkipCheckHeader adds the Stream service.
func (n *Node) RegisterGRPCServerWithSkipCheckHeader(server gogogrpc.Server, skip bool) {
	n.Application.RegisterGRPCServerWithSkipCheckHeader(server, skip)
	n.hub.RegisterGRPC(server)
}

// RegisterAPIRoutes adds the WebSocket.
func (n *Node) RegisterAPIRoutes(server *api.Server, settings config.APIConfig) {
	server.Router.Handle(streamhub.WebSocketPath, n.hub.WebSocket(settings.EnableUnsafeCORS))
	n.Application.RegisterAPIRoutes(server, settings)
}

// EndStreams ends every subscription. The gRPC server does not stop before that.
func (n *Node) EndStreams() { n.hub.Close() }

// Close ends the streams before the databases that they read.
func (n *Node) Close() error {
	n.EndStreams()
	return n.Application.Close()
}
