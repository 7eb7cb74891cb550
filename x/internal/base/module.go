// Package base has what the SDK asks of every module alike, so that a module.go holds only its own steps.
package base

import (
	"context"

	"github.com/cosmos/cosmos-sdk/client"
	"github.com/cosmos/cosmos-sdk/codec"
	codectypes "github.com/cosmos/cosmos-sdk/codec/types"
	gogogrpc "github.com/cosmos/gogoproto/grpc"
	"github.com/grpc-ecosystem/grpc-gateway/runtime"

	"github.com/clobchain/clobchain/internal/must"
)

// Module gives the struct that embeds it appmodule.AppModule and module.AppModuleBasic.
type Module struct {
	ModuleName string
	// Amino and Interfaces register the messages. A module that has none leaves them nil.
	Amino      func(*codec.LegacyAmino)
	Interfaces func(codectypes.InterfaceRegistry)
	// Routes serves the queries over REST.
	Routes func(*runtime.ServeMux, client.Context) error
}

// Routes joins the two generated functions that make a Module's Routes.
func Routes[C any](
	register func(context.Context, *runtime.ServeMux, C) error,
	newClient func(gogogrpc.ClientConn) C,
) func(*runtime.ServeMux, client.Context) error {
	return func(mux *runtime.ServeMux, conn client.Context) error {
		return register(context.Background(), mux, newClient(conn))
	}
}

// AllRoutes joins the Routes of several services.
func AllRoutes(services ...func(*runtime.ServeMux, client.Context) error) func(*runtime.ServeMux, client.Context) error {
	return func(mux *runtime.ServeMux, conn client.Context) error {
		for _, register := range services {
			if err := register(mux, conn); err != nil {
				return err
			}
		}
		return nil
	}
}

// IsAppModule implements appmodule.AppModule.
func (Module) IsAppModule() {}

// IsOnePerModuleType implements appmodule.AppModule.
func (Module) IsOnePerModuleType() {}

// Name implements module.AppModuleBasic.
func (m Module) Name() string { return m.ModuleName }

// RegisterLegacyAminoCodec implements module.AppModuleBasic.
func (m Module) RegisterLegacyAminoCodec(cdc *codec.LegacyAmino) {
	if m.Amino != nil {
		m.Amino(cdc)
	}
}

// RegisterInterfaces implements module.AppModuleBasic.
func (m Module) RegisterInterfaces(registry codectypes.InterfaceRegistry) {
	if m.Interfaces != nil {
		m.Interfaces(registry)
	}
}

// RegisterGRPCGatewayRoutes implements module.AppModuleBasic.
func (m Module) RegisterGRPCGatewayRoutes(conn client.Context, mux *runtime.ServeMux) {
	must.Do(m.Routes(mux, conn))
}
