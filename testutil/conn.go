package testutil

import (
	"context"
	"net"
	"sync"

	"github.com/cosmos/cosmos-sdk/codec"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/test/bufconn"

	"github.com/clobchain/clobchain/app"
)

// Conn returns a connection to the app's gRPC services, for any generated query
// client. It keeps working after Restart.
func (c *Chain) Conn() grpc.ClientConnInterface { return c.conn }

// conn starts a real gRPC server, in memory, when it is first used.
type conn struct {
	app func() *app.App

	mu     sync.Mutex
	server *grpc.Server
	client *grpc.ClientConn
}

func (c *conn) Invoke(ctx context.Context, method string, req, res any, options ...grpc.CallOption) error {
	client, err := c.open()
	if err != nil {
		return err
	}
	return client.Invoke(ctx, method, req, res, options...)
}

func (c *conn) NewStream(ctx context.Context, desc *grpc.StreamDesc, method string, options ...grpc.CallOption) (grpc.ClientStream, error) {
	client, err := c.open()
	if err != nil {
		return nil, err
	}
	return client.NewStream(ctx, desc, method, options...)
}

func (c *conn) open() (*grpc.ClientConn, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.client != nil {
		return c.client, nil
	}
	listener := bufconn.Listen(1 << 16)
	wire := codec.NewProtoCodec(app.GetEncoding().InterfaceRegistry).GRPCCodec()
	client, err := grpc.NewClient("passthrough:///app",
		grpc.WithContextDialer(func(ctx context.Context, _ string) (net.Conn, error) { return listener.DialContext(ctx) }),
		grpc.WithTransportCredentials(insecure.NewCredentials()),
		grpc.WithDefaultCallOptions(grpc.ForceCodec(wire), grpc.MaxCallRecvMsgSize(1<<30)))
	if err != nil {
		return nil, err
	}
	// Stop waits for handlers, so that none reads a closed database.
	server := grpc.NewServer(grpc.ForceServerCodec(wire), grpc.WaitForHandlers(true))
	c.app().RegisterGRPCServer(server)
	go func() { _ = server.Serve(listener) }()
	c.server, c.client = server, client
	return client, nil
}

func (c *conn) close() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.client != nil {
		_ = c.client.Close()
		c.server.Stop()
		c.server, c.client = nil, nil
	}
}
