// Package client talks to a Clobchain node for a trading program: it finds markets, signs and sends
// transactions in both lanes, and tells what became of them. It does not import the app.
package client

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/cosmos/cosmos-sdk/client/grpc/cmtservice"
	"github.com/cosmos/cosmos-sdk/client/grpc/node"
	"github.com/cosmos/cosmos-sdk/types/query"
	gogogrpc "github.com/cosmos/gogoproto/grpc"
	"github.com/cosmos/gogoproto/proto"
	"google.golang.org/grpc"
	"google.golang.org/grpc/backoff"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/keepalive"

	"github.com/clobchain/clobchain/stream"
	clob "github.com/clobchain/clobchain/x/clob/types"
	events "github.com/clobchain/clobchain/x/events/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	incentives "github.com/clobchain/clobchain/x/incentives/types"
	insurance "github.com/clobchain/clobchain/x/insurance/types"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

// Client is a node's services. It is safe for concurrent use.
type Client struct {
	Clob       clob.QueryClient
	Exchange   exchange.QueryClient
	Oracle     oracle.QueryClient
	Insurance  insurance.QueryClient
	Incentives incentives.QueryClient
	Events     events.QueryClient

	conn    gogogrpc.ClientConn
	streams stream.StreamClient
}

// New returns a client over a connection: one from Dial, or the SDK's client.Context, which serves
// all but streams and Pending.Wait.
func New(conn gogogrpc.ClientConn) *Client {
	return &Client{
		Clob: clob.NewQueryClient(conn), Exchange: exchange.NewQueryClient(conn), Oracle: oracle.NewQueryClient(conn),
		Insurance: insurance.NewQueryClient(conn), Incentives: incentives.NewQueryClient(conn), Events: events.NewQueryClient(conn),
		conn: conn, streams: stream.NewStreamClient(conn),
	}
}

// Dial returns a connection to a node's gRPC address, such as "localhost:9090". It has no TLS unless
// an option gives credentials.
func Dial(address string, options ...grpc.DialOption) (*grpc.ClientConn, error) {
	return grpc.NewClient(address, append([]grpc.DialOption{
		grpc.WithTransportCredentials(insecure.NewCredentials()),
		grpc.WithDefaultCallOptions(grpc.ForceCodec(wireCodec{}), grpc.MaxCallRecvMsgSize(math.MaxInt32)),
		// By default gRPC never notices a link that has gone silent, and waits up to two minutes to dial again.
		grpc.WithKeepaliveParams(keepalive.ClientParameters{Time: 10 * time.Second, Timeout: 2 * attemptLimit}),
		grpc.WithConnectParams(grpc.ConnectParams{
			Backoff: backoff.Config{BaseDelay: retryPause, Multiplier: 1.6, Jitter: 0.2, MaxDelay: time.Second}, MinConnectTimeout: 2 * attemptLimit,
		}),
	}, options...)...)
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

// Head is the last committed block.
type Head struct {
	Height int64
	Time   time.Time
}

// maxClockLead is how far this machine's clock may be ahead of the last block and still be believed.
const maxClockLead = time.Minute

// Deadline returns the Unix time that lies a number of seconds ahead. A block's time lags, so the span is
// counted from the clock where that is plausible.
func (h Head) Deadline(seconds int64) int64 {
	now := time.Now()
	if now.Before(h.Time) || now.Sub(h.Time) > maxClockLead {
		now = h.Time
	}
	return now.Unix() + 1 + seconds
}

// Head returns the node's last committed block.
func (c *Client) Head(ctx context.Context) (Head, error) {
	res, err := node.NewServiceClient(c.conn).Status(ctx, &node.StatusRequest{})
	if err != nil {
		return Head{}, err
	}
	head := Head{Height: int64(res.Height)}
	if res.Timestamp != nil {
		head.Time = *res.Timestamp
	}
	return head, nil
}

// ChainID returns the id of the node's chain.
func (c *Client) ChainID(ctx context.Context) (string, error) {
	res, err := cmtservice.NewServiceClient(c.conn).GetNodeInfo(ctx, &cmtservice.GetNodeInfoRequest{})
	if err != nil {
		return "", err
	}
	return res.DefaultNodeInfo.GetNetwork(), nil
}

// AllPages calls fetch for each page of a list, and joins what it returns.
func AllPages[T any](fetch func(*query.PageRequest) ([]T, *query.PageResponse, error)) ([]T, error) {
	var all []T
	for request := new(query.PageRequest); ; {
		items, page, err := fetch(request)
		if err != nil {
			return nil, err
		}
		all = append(all, items...)
		if request.Key = page.GetNextKey(); len(request.Key) == 0 {
			return all, nil
		}
	}
}
