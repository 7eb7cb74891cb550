package commands

import (
	"net/http"

	"github.com/cosmos/cosmos-sdk/server/api"
	"github.com/cosmos/cosmos-sdk/server/config"
	servertypes "github.com/cosmos/cosmos-sdk/server/types"

	"github.com/clobchain/clobchain/cmd/appd/internal/faucet"
	"github.com/clobchain/clobchain/web"
)

// withPage is an app whose REST server also has the trading page, and on a devnet the faucet.
type withPage struct{ servertypes.Application }

func (a withPage) RegisterAPIRoutes(server *api.Server, settings config.APIConfig) {
	page := web.Handler()
	server.Router.Handle("/", page).Methods(http.MethodGet, http.MethodHead)
	server.Router.PathPrefix(web.AssetsPrefix).Handler(page).Methods(http.MethodGet, http.MethodHead)
	if handler := faucet.Handler(server.ClientCtx); handler != nil {
		server.Router.Handle(faucet.Path, handler).Methods(http.MethodGet, http.MethodPost)
	}
	a.Application.RegisterAPIRoutes(server, settings)
}
