// Package exchange keeps subaccounts, markets and positions. Its block steps need the order book, so
// the clob module runs them.
package exchange

import (
	"cosmossdk.io/core/appmodule"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/cosmos-sdk/types/module"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/x/exchange/keeper"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/base"
)

var (
	_ appmodule.AppModule   = AppModule{}
	_ module.AppModuleBasic = AppModule{}
	_ module.HasGenesis     = AppModule{}
	_ module.HasServices    = AppModule{}
)

// AppModule connects the keeper to the app.
type AppModule struct {
	stateful
	keeper *keeper.Keeper
}

type stateful = base.Stateful[types.GenesisState, *types.GenesisState]

// NewAppModule returns the module for a keeper.
func NewAppModule(k *keeper.Keeper) AppModule {
	return AppModule{keeper: k, stateful: stateful{
		Module: base.Module{
			ModuleName: types.ModuleName,
			Amino:      types.RegisterLegacyAminoCodec,
			Interfaces: types.RegisterInterfaces,
			Routes: base.AllRoutes(
				base.Routes(types.RegisterQueryHandlerClient, types.NewQueryClient),
				base.Routes(types.RegisterClearingQueryHandlerClient, types.NewClearingQueryClient),
			),
		},
		Version:    2,
		ErrInvalid: types.ErrInvalidGenesis,
		Default:    types.DefaultGenesis,
		Import:     k.InitGenesis,
		Export:     k.ExportGenesis,
	}}
}

// NewAppModuleBasic returns the part of the module that needs no state.
func NewAppModuleBasic() module.AppModuleBasic { return NewAppModule(nil) }

// RegisterServices implements module.HasServices.
func (m AppModule) RegisterServices(cfg module.Configurator) {
	types.RegisterMsgServer(cfg.MsgServer(), keeper.NewMsgServer(m.keeper))
	types.RegisterQueryServer(cfg.QueryServer(), keeper.NewQueryServer(m.keeper))
	must.Do(cfg.RegisterMigration(types.ModuleName, 1, func(sdk.Context) error { return nil }))
}
