package history

import (
	"context"
	"errors"
	"slices"

	gogogrpc "github.com/cosmos/gogoproto/grpc"
	"github.com/grpc-ecosystem/grpc-gateway/runtime"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/clobchain/clobchain/indexer"
	"github.com/clobchain/clobchain/indexer/types"
)

// queries are the services that read a history.
type queries struct {
	general  types.QueryServer
	clearing types.ClearingQueryServer
}

func queriesOf(x *indexer.Indexer) queries { return queries{x.Queries(), x.ClearingQueries()} }

func remoteQueries(conn gogogrpc.ClientConn) queries {
	return queries{indexer.RemoteQueries(conn), indexer.RemoteClearingQueries(conn)}
}

func (q queries) registerGRPC(server gogogrpc.Server) {
	types.RegisterQueryServer(recovering{server}, q.general)
	types.RegisterClearingQueryServer(recovering{server}, q.clearing)
}

func (q queries) registerRoutes(ctx context.Context, routes *runtime.ServeMux) error {
	return errors.Join(types.RegisterQueryHandlerServer(ctx, routes, q.general), types.RegisterClearingQueryHandlerServer(ctx, routes, q.clearing))
}

// recovering registers services whose panics fail one call, and not the process.
type recovering struct{ gogogrpc.Server }

func (r recovering) RegisterService(desc *grpc.ServiceDesc, service any) {
	guarded := *desc
	guarded.Methods = slices.Clone(desc.Methods)
	for i, method := range desc.Methods {
		guarded.Methods[i].Handler = func(service any, ctx context.Context, decode func(any) error, intercept grpc.UnaryServerInterceptor) (res any, err error) {
			defer func() {
				if cause := recover(); cause != nil {
					err = status.Errorf(codes.Internal, "the query failed: %v", cause)
				}
			}()
			return method.Handler(service, ctx, decode, intercept)
		}
	}
	r.Server.RegisterService(&guarded, service)
}

// switchedOff is the connection of a node that has no history.
type switchedOff struct{ gogogrpc.ClientConn }

func (switchedOff) Invoke(context.Context, string, any, any, ...grpc.CallOption) error {
	return status.Error(codes.Unimplemented, "this node keeps no history: ask another, or set history.enable in its app.toml")
}
