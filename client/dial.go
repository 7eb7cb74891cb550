package client

import (
	"context"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/cosmos/gogoproto/proto"
	"google.golang.org/grpc"
	"google.golang.org/grpc/backoff"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/keepalive"
	"google.golang.org/grpc/status"
)

// Dial returns a connection to a node's gRPC address, such as "localhost:9090". It has no TLS unless
// an option gives credentials.
func Dial(address string, options ...grpc.DialOption) (*grpc.ClientConn, error) {
	return grpc.NewClient(address, append([]grpc.DialOption{
		grpc.WithTransportCredentials(insecure.NewCredentials()),
		grpc.WithDefaultCallOptions(grpc.ForceCodec(wireCodec{}), grpc.MaxCallRecvMsgSize(math.MaxInt32)),
		grpc.WithChainUnaryInterceptor(explainRefusal),
		// By default gRPC never notices a link that has gone silent, and waits up to two minutes to dial again.
		grpc.WithKeepaliveParams(keepalive.ClientParameters{Time: 10 * time.Second, Timeout: 2 * attemptLimit}),
		grpc.WithConnectParams(grpc.ConnectParams{
			Backoff: backoff.Config{BaseDelay: retryPause, Multiplier: 1.6, Jitter: 0.2, MaxDelay: time.Second}, MinConnectTimeout: 2 * attemptLimit,
		}),
	}, options...)...)
}

func explainRefusal(ctx context.Context, method string, req, res any, conn *grpc.ClientConn, invoke grpc.UnaryInvoker, options ...grpc.CallOption) error {
	err := invoke(ctx, method, req, res, conn, options...)
	if status.Code(err) == codes.Unavailable && strings.Contains(err.Error(), "connection refused") {
		return &textError{ErrNoNode.Error() + " at " + conn.Target(), []error{ErrNoNode, err}}
	}
	if status.Code(err) == codes.Unavailable && strings.Contains(err.Error(), "looked like an HTTP/1.1 header") {
		return errorOf(err, "what answers at %s is not gRPC: a node serves that on port 9090 by default", conn.Target())
	}
	return err
}

// wireCodec leaves an Any packed, so that the client needs no registry of the app's messages.
type wireCodec struct{}

func (wireCodec) Name() string { return "proto" }

func (wireCodec) Marshal(v any) ([]byte, error) {
	if m, ok := v.(proto.Message); ok {
		return proto.Marshal(m)
	}
	return nil, fmt.Errorf("%T is not a protobuf message", v)
}

func (wireCodec) Unmarshal(data []byte, v any) error {
	if m, ok := v.(proto.Message); ok {
		return proto.Unmarshal(data, m)
	}
	return fmt.Errorf("%T is not a protobuf message", v)
}
