package streamhub

import (
	"context"
	"errors"
	"time"

	errorsmod "cosmossdk.io/errors"
	gogogrpc "github.com/cosmos/gogoproto/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/peer"
	"google.golang.org/grpc/status"

	"github.com/clobchain/clobchain/stream"
)

// stopGrace is how long a stopping node lets calls finish.
const stopGrace = 3 * time.Second

// RegisterGRPC serves the Stream service.
func (h *Hub) RegisterGRPC(server gogogrpc.Server) {
	stream.RegisterStreamServer(server, grpcService{h})
	// A graceful stop waits until each client has taken all that was sent, which a stalled one never does.
	if server, ok := server.(interface{ Stop() }); ok {
		context.AfterFunc(h.open, func() { time.AfterFunc(stopGrace, server.Stop) })
	}
}

type grpcService struct{ hub *Hub }

func (s grpcService) Subscribe(req *stream.SubscribeRequest, call stream.Stream_SubscribeServer) error {
	return statusOf(call.Context(), s.subscribe(req, call))
}

func (s grpcService) FindTx(ctx context.Context, req *stream.FindTxRequest) (*stream.FindTxResponse, error) {
	res, err := s.hub.findTx(ctx, req.TxHash, req.Cursor)
	return res, statusOf(ctx, err)
}

func statusOf(ctx context.Context, err error) error {
	if err == nil {
		return nil
	}
	if kind, ok := errors.AsType[*errorsmod.Error](err); ok {
		return status.Error(kind.GRPCStatus().Code(), err.Error())
	}
	if ctx.Err() != nil {
		return status.FromContextError(ctx.Err()).Err()
	}
	return status.Error(codes.Internal, err.Error())
}

func (s grpcService) subscribe(req *stream.SubscribeRequest, call stream.Stream_SubscribeServer) error {
	t, err := stream.ParseTopic(req.Topic)
	if err != nil {
		return err
	}
	var remote string
	if p, ok := peer.FromContext(call.Context()); ok {
		remote = p.Addr.String()
	}
	release, err := s.hub.limits.subscribeCall(remote)
	if err != nil {
		return err
	}
	defer release()
	return s.hub.serve(call.Context(), t, req.Cursor, formatProto, func(encoded []byte) error {
		return call.SendMsg(&encodedUpdate{encoded})
	})
}

// encodedUpdate passes through gRPC's codec as it is, so that subscribers share one encoding.
type encodedUpdate struct{ bytes []byte }

func (*encodedUpdate) Reset()                     {}
func (*encodedUpdate) ProtoMessage()              {}
func (*encodedUpdate) String() string             { return "an encoded update" }
func (u *encodedUpdate) Size() int                { return len(u.bytes) }
func (u *encodedUpdate) Marshal() ([]byte, error) { return u.bytes, nil }
