package indexer

import (
	"context"

	gogogrpc "github.com/cosmos/gogoproto/grpc"

	"github.com/clobchain/clobchain/indexer/internal/store"
	"github.com/clobchain/clobchain/indexer/types"
)

// ClearingQueries returns the service that reads this history's deleveraging and covered debts.
func (x *Indexer) ClearingQueries() types.ClearingQueryServer { return queryServer{x} }

func (q queryServer) Deleveragings(ctx context.Context, req *types.QuerySubaccountHistoryRequest) (*types.QueryDeleveragingsResponse, error) {
	page, err := ofSubaccount(ctx, q.x, store.Deleveragings, req)
	return &types.QueryDeleveragingsResponse{Deleveragings: page.Rows, Pagination: keyOf(page.Next), Height: page.Height}, err
}

func (q queryServer) MarketDeleveragings(ctx context.Context, req *types.QueryMarketHistoryRequest) (*types.QueryDeleveragingsResponse, error) {
	page, err := ofMarket(ctx, q.x, store.Deleveragings, req)
	return &types.QueryDeleveragingsResponse{Deleveragings: page.Rows, Pagination: keyOf(page.Next), Height: page.Height}, err
}

func (q queryServer) CoveredDebts(ctx context.Context, req *types.QuerySubaccountHistoryRequest) (*types.QueryCoveredDebtsResponse, error) {
	page, err := ofSubaccount(ctx, q.x, store.CoveredDebts, req)
	return &types.QueryCoveredDebtsResponse{CoveredDebts: page.Rows, Pagination: keyOf(page.Next), Height: page.Height}, err
}

func (q queryServer) MarketCoveredDebts(ctx context.Context, req *types.QueryMarketHistoryRequest) (*types.QueryCoveredDebtsResponse, error) {
	page, err := ofMarket(ctx, q.x, store.CoveredDebts, req)
	return &types.QueryCoveredDebtsResponse{CoveredDebts: page.Rows, Pagination: keyOf(page.Next), Height: page.Height}, err
}

// RemoteClearingQueries is RemoteQueries for that service.
func RemoteClearingQueries(conn gogogrpc.ClientConn) types.ClearingQueryServer {
	return remoteClearingQueries{types.NewClearingQueryClient(conn)}
}

type remoteClearingQueries struct{ indexer types.ClearingQueryClient }

func (r remoteClearingQueries) Deleveragings(ctx context.Context, req *types.QuerySubaccountHistoryRequest) (*types.QueryDeleveragingsResponse, error) {
	return call(ctx, r.indexer.Deleveragings, req)
}

func (r remoteClearingQueries) MarketDeleveragings(ctx context.Context, req *types.QueryMarketHistoryRequest) (*types.QueryDeleveragingsResponse, error) {
	return call(ctx, r.indexer.MarketDeleveragings, req)
}

func (r remoteClearingQueries) CoveredDebts(ctx context.Context, req *types.QuerySubaccountHistoryRequest) (*types.QueryCoveredDebtsResponse, error) {
	return call(ctx, r.indexer.CoveredDebts, req)
}

func (r remoteClearingQueries) MarketCoveredDebts(ctx context.Context, req *types.QueryMarketHistoryRequest) (*types.QueryCoveredDebtsResponse, error) {
	return call(ctx, r.indexer.MarketCoveredDebts, req)
}
