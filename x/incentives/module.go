// Package incentives gives fee discounts and trading rewards, and passes fees on to stakers.
package incentives

import (
	"context"

	"cosmossdk.io/core/appmodule"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/cosmos-sdk/types/module"

	"github.com/clobchain/clobchain/x/incentives/keeper"
	"github.com/clobchain/clobchain/x/incentives/types"
	"github.com/clobchain/clobchain/x/internal/base"
)

var (
	_ appmodule.AppModule       = AppModule{}
	_ module.AppModuleBasic     = AppModule{}
	_ module.HasGenesis         = AppModule{}
	_ module.HasServices        = AppModule{}
	_ appmodule.HasBeginBlocker = AppModule{}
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
			Routes:     base.Routes(types.RegisterQueryHandlerClient, types.NewQueryClient),
		},
		Version:    1,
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
}

// BeginBlock implements appmodule.HasBeginBlocker.
func (m AppModule) BeginBlock(ctx context.Context) error {
	m.keeper.BeginBlock(sdk.UnwrapSDKContext(ctx))
	return nil
}
