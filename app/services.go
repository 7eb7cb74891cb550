package app

import (
	"github.com/cosmos/cosmos-sdk/client"
	"github.com/cosmos/cosmos-sdk/client/grpc/cmtservice"
	nodeservice "github.com/cosmos/cosmos-sdk/client/grpc/node"
	"github.com/cosmos/cosmos-sdk/server/api"
	"github.com/cosmos/cosmos-sdk/server/config"
	authtx "github.com/cosmos/cosmos-sdk/x/auth/tx"

	"github.com/clobchain/clobchain/app/internal/openapi"
)

// RegisterAPIRoutes serves every service over REST, and their description.
func (app *App) RegisterAPIRoutes(server *api.Server, _ config.APIConfig) {
	clientCtx, router := server.ClientCtx, server.GRPCGatewayRouter
	authtx.RegisterGRPCGatewayRoutes(clientCtx, router)
	cmtservice.RegisterGRPCGatewayRoutes(clientCtx, router)
	nodeservice.RegisterGRPCGatewayRoutes(clientCtx, router)
	ModuleBasics().RegisterGRPCGatewayRoutes(clientCtx, router)
	server.Router.HandleFunc(openapi.Path, openapi.Serve).Methods("GET", "HEAD")
}

// RegisterTxService adds the service that simulates, broadcasts and finds transactions.
func (app *App) RegisterTxService(clientCtx client.Context) {
	authtx.RegisterTxService(app.services, clientCtx, app.Simulate, app.encoding.InterfaceRegistry)
}

// RegisterTendermintService adds the service for blocks and validator sets.
func (app *App) RegisterTendermintService(clientCtx client.Context) {
	cmtservice.RegisterTendermintService(clientCtx, app.services, app.encoding.InterfaceRegistry, app.Query)
}

// RegisterNodeService adds the service for the node's status and settings.
func (app *App) RegisterNodeService(clientCtx client.Context, cfg config.Config) {
	nodeservice.RegisterNodeService(clientCtx, app.services, cfg)
}
