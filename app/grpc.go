package app

import (
	"context"
	"errors"
	"slices"
	"strconv"

	storetypes "cosmossdk.io/store/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	grpctypes "github.com/cosmos/cosmos-sdk/types/grpc"
	gogogrpc "github.com/cosmos/gogoproto/grpc"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
)

// txService reads no query context, so a broadcast need not wait to be given one.
const txService = "cosmos.tx.v1beta1.Service"

// queryServices passes services on to BaseApp's router and remembers them, so
// that the app can serve them over gRPC with its own query contexts.
type queryServices struct {
	router gogogrpc.Server
	all    []queryService
}

type queryService struct {
	desc *grpc.ServiceDesc
	impl any
}

func (s *queryServices) RegisterService(desc *grpc.ServiceDesc, impl any) {
	s.router.RegisterService(desc, impl)
	s.all = append(s.all, queryService{desc, impl})
}

// RegisterGRPCServer serves every query service on server.
func (app *App) RegisterGRPCServer(server gogogrpc.Server) {
	for _, service := range app.services.all {
		intercept := app.withQueryContext
		if service.desc.ServiceName == txService {
			intercept = nil
		}
		desc := *service.desc
		desc.Methods = slices.Clone(desc.Methods)
		for i, method := range service.desc.Methods {
			desc.Methods[i].Handler = func(impl any, ctx context.Context, decode func(any) error, _ grpc.UnaryServerInterceptor) (res any, err error) {
				defer recoverQuery(&err)
				return method.Handler(impl, ctx, decode, intercept)
			}
		}
		server.RegisterService(&desc, service.impl)
	}
	app.registerReflection(server)
}

// RegisterGRPCServerWithSkipCheckHeader is RegisterGRPCServer: the header of a
// query always comes from the state that it reads, so there is no check to skip.
func (app *App) RegisterGRPCServerWithSkipCheckHeader(server gogogrpc.Server, _ bool) {
	app.RegisterGRPCServer(server)
}

func (app *App) withQueryContext(goCtx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	var height int64
	if values := metadata.ValueFromIncomingContext(goCtx, grpctypes.GRPCBlockHeightHeader); len(values) > 0 {
		var err error
		if height, err = strconv.ParseInt(values[0], 10, 64); err != nil || height < 0 {
			return nil, status.Errorf(codes.InvalidArgument, "%s is %q: give a block height, or 0 for the latest",
				grpctypes.GRPCBlockHeightHeader, values[0])
		}
	}
	ctx, err := app.queryContext(height, false, readsTradingState(info.FullMethod))
	if errors.Is(err, errNotUpgraded) {
		return nil, err
	}
	if err != nil {
		return nil, status.Error(codes.FailedPrecondition, err.Error())
	}
	answeredAt := metadata.Pairs(grpctypes.GRPCBlockHeightHeader, strconv.FormatInt(ctx.BlockHeight(), 10))
	if err := grpc.SetHeader(goCtx, answeredAt); err != nil {
		return nil, err
	}
	return handler(context.WithValue(goCtx, sdk.SdkContextKey, ctx), req)
}

// recoverQuery keeps a query's panic from ending the node.
func recoverQuery(err *error) {
	switch r := recover().(type) {
	case nil:
	case storetypes.ErrorOutOfGas:
		*err = status.Error(codes.ResourceExhausted, "the query reads more than this node's query-gas-limit allows; ask for a smaller page")
	default:
		*err = status.Errorf(codes.Internal, "the query failed: %v", r)
	}
}
