// Package exchange keeps subaccounts, markets and positions. It runs funding, expiry, settlement and claims as
// its own block steps. Close-outs and liquidations come between the order book's, which calls them.
package exchange

import (
	"context"

	"cosmossdk.io/core/appmodule"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/cosmos-sdk/types/module"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/x/exchange/keeper"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/base"
)

var (
	_ appmodule.AppModule       = AppModule{}
	_ module.AppModuleBasic     = AppModule{}
	_ module.HasGenesis         = AppModule{}
	_ module.HasServices        = AppModule{}
	_ appmodule.HasBeginBlocker = AppModule{}
	_ appmodule.HasEndBlocker   = AppModule{}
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
	types.RegisterClearingQueryServer(cfg.QueryServer(), keeper.NewClearingQueryServer(m.keeper))
	must.Do(cfg.RegisterMigration(types.ModuleName, 1, m.keeper.MigrateToV2))
}

// BeginBlock implements appmodule.HasBeginBlocker.
func (m AppModule) BeginBlock(ctx context.Context) error {
	return m.keeper.BeginBlock(sdk.UnwrapSDKContext(ctx))
}

// EndBlock implements appmodule.HasEndBlocker.
func (m AppModule) EndBlock(ctx context.Context) error {
	m.keeper.EndBlock(sdk.UnwrapSDKContext(ctx))
	return nil
}
