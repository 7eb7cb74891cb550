package indexer

import (
	"context"
	"time"

	gogogrpc "github.com/cosmos/gogoproto/grpc"
	"google.golang.org/grpc"

	"github.com/clobchain/clobchain/indexer/types"
)

// remoteTimeLimit ends a call to a peer that has gone without closing its connection.
const remoteTimeLimit = 30 * time.Second

func call[Req, Res any](ctx context.Context, method func(context.Context, Req, ...grpc.CallOption) (Res, error), req Req) (Res, error) {
	ctx, cancel := context.WithTimeout(ctx, remoteTimeLimit)
	defer cancel()
	return method(ctx, req)
}

// RemoteFeed returns the feed of the node at the other end of a connection.
func RemoteFeed(conn gogogrpc.ClientConn) types.FeedServer {
	return remoteFeed{types.NewFeedClient(conn)}
}

type remoteFeed struct{ node types.FeedClient }

func (r remoteFeed) Blocks(ctx context.Context, req *types.FeedBlocksRequest) (*types.FeedBlocksResponse, error) {
	return call(ctx, r.node.Blocks, req)
}

func (r remoteFeed) AppHash(ctx context.Context, req *types.FeedAppHashRequest) (*types.FeedAppHashResponse, error) {
	return call(ctx, r.node.AppHash, req)
}

// RemoteQueries returns a service that passes every query on to the indexer at the other end of a connection.
func RemoteQueries(conn gogogrpc.ClientConn) types.QueryServer {
	return remoteQueries{types.NewQueryClient(conn)}
}

type remoteQueries struct{ indexer types.QueryClient }

func (r remoteQueries) Status(ctx context.Context, req *types.QueryStatusRequest) (*types.QueryStatusResponse, error) {
	return call(ctx, r.indexer.Status, req)
}

func (r remoteQueries) Trades(ctx context.Context, req *types.QueryMarketHistoryRequest) (*types.QueryTradesResponse, error) {
	return call(ctx, r.indexer.Trades, req)
}

func (r remoteQueries) Candles(ctx context.Context, req *types.QueryCandlesRequest) (*types.QueryCandlesResponse, error) {
	return call(ctx, r.indexer.Candles, req)
}

func (r remoteQueries) FundingRates(ctx context.Context, req *types.QueryMarketHistoryRequest) (*types.QueryFundingRatesResponse, error) {
	return call(ctx, r.indexer.FundingRates, req)
}

func (r remoteQueries) MarketLiquidations(ctx context.Context, req *types.QueryMarketHistoryRequest) (*types.QueryLiquidationsResponse, error) {
	return call(ctx, r.indexer.MarketLiquidations, req)
}

func (r remoteQueries) Fills(ctx context.Context, req *types.QuerySubaccountHistoryRequest) (*types.QueryFillsResponse, error) {
	return call(ctx, r.indexer.Fills, req)
}

func (r remoteQueries) Orders(ctx context.Context, req *types.QuerySubaccountHistoryRequest) (*types.QueryOrdersResponse, error) {
	return call(ctx, r.indexer.Orders, req)
}

func (r remoteQueries) FundingPayments(ctx context.Context, req *types.QuerySubaccountHistoryRequest) (*types.QueryFundingPaymentsResponse, error) {
	return call(ctx, r.indexer.FundingPayments, req)
}

func (r remoteQueries) Liquidations(ctx context.Context, req *types.QuerySubaccountHistoryRequest) (*types.QueryLiquidationsResponse, error) {
	return call(ctx, r.indexer.Liquidations, req)
}

func (r remoteQueries) Settlements(ctx context.Context, req *types.QuerySubaccountHistoryRequest) (*types.QuerySettlementsResponse, error) {
	return call(ctx, r.indexer.Settlements, req)
}

func (r remoteQueries) Transfers(ctx context.Context, req *types.QuerySubaccountHistoryRequest) (*types.QueryTransfersResponse, error) {
	return call(ctx, r.indexer.Transfers, req)
}
