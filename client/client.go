// Package client talks to a Clobchain node for a trading program: it finds markets, signs and sends
// transactions in both lanes, and tells what became of them. It does not import the app.
package client

import (
	"context"

	"github.com/cosmos/cosmos-sdk/client/grpc/cmtservice"
	"github.com/cosmos/cosmos-sdk/types/query"
	gogogrpc "github.com/cosmos/gogoproto/grpc"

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
	Clearing   exchange.ClearingQueryClient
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
		Clearing: exchange.NewClearingQueryClient(conn), conn: conn, streams: stream.NewStreamClient(conn),
	}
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
