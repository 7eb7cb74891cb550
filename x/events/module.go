// Package events keeps one ordered list of what happened in each block. It has no consensus state.
package events

import (
	"context"

	"cosmossdk.io/core/appmodule"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/cosmos-sdk/types/module"

	"github.com/clobchain/clobchain/x/events/keeper"
	"github.com/clobchain/clobchain/x/events/types"
	"github.com/clobchain/clobchain/x/internal/base"
)

var (
	_ appmodule.HasEndBlocker = AppModule{}
	_ module.AppModuleBasic   = AppModule{}
	_ module.HasServices      = AppModule{}
)

// AppModule connects the keeper to the app.
type AppModule struct {
	base.Module
	keeper *keeper.Keeper
}

// NewAppModule returns the module for a keeper.
func NewAppModule(k *keeper.Keeper) AppModule {
	return AppModule{keeper: k, Module: base.Module{
		ModuleName: types.ModuleName,
		Routes:     base.Routes(types.RegisterQueryHandlerClient, types.NewQueryClient),
	}}
}

// NewAppModuleBasic returns the part of the module that needs no state.
func NewAppModuleBasic() module.AppModuleBasic { return NewAppModule(nil) }

// RegisterServices implements module.HasServices.
func (m AppModule) RegisterServices(cfg module.Configurator) {
	types.RegisterQueryServer(cfg.QueryServer(), keeper.NewQueryServer(m.keeper))
}

// EndBlock implements appmodule.HasEndBlocker.
func (m AppModule) EndBlock(ctx context.Context) error {
	return m.keeper.EndBlock(sdk.UnwrapSDKContext(ctx))
}
