package history

import (
	"context"
	"slices"

	gogogrpc "github.com/cosmos/gogoproto/grpc"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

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
