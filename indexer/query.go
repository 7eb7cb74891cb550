package indexer

import (
	"cmp"
	"context"
	"slices"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/clobchain/clobchain/indexer/internal/store"
	"github.com/clobchain/clobchain/indexer/types"
)

type queryServer struct{ x *Indexer }

// Queries returns the service that reads this history.
func (x *Indexer) Queries() types.QueryServer { return queryServer{x} }

func (q queryServer) Status(ctx context.Context, _ *types.QueryStatusRequest) (*types.QueryStatusResponse, error) {
	s := q.x.lastState()
	res := &types.QueryStatusResponse{NodeHeight: s.nodeHeight, KeepDays: q.x.config.KeepDays}
	if s.migrated {
		ctx, cancel := context.WithTimeout(ctx, queryTimeLimit)
		defer cancel()
		p, gaps, err := q.x.store.Extent(ctx)
		s.problem = cmp.Or(s.problem, err)
		res.ChainId, res.FirstHeight, res.Height, res.Time, res.Gaps = p.ChainID, p.FirstHeight, p.Height, p.Time, gaps
	}
	if problem := cmp.Or(s.mismatch, s.problem); problem != nil {
		res.Problem = problem.Error()
	}
	return res, nil
}

func (q queryServer) Trades(ctx context.Context, req *types.QueryMarketHistoryRequest) (*types.QueryTradesResponse, error) {
	page, err := ofMarket(ctx, q.x, store.Trades, req)
	return &types.QueryTradesResponse{Trades: page.Rows, Pagination: keyOf(page.Next), Height: page.Height}, err
}

func (q queryServer) Candles(ctx context.Context, req *types.QueryCandlesRequest) (*types.QueryCandlesResponse, error) {
	if !slices.Contains(types.Resolutions, req.ResolutionSeconds) {
		return nil, status.Errorf(codes.InvalidArgument, "resolution_seconds is %d: give one of %v", req.ResolutionSeconds, types.Resolutions)
	}
	if req.MarketId == 0 {
		return nil, errNoMarket
	}
	page, err := fetch(ctx, q.x, store.Filter{MarketID: req.MarketId, From: req.FromTime, To: req.ToTime}, req.Pagination,
		func(ctx context.Context, f store.Filter) (store.Page[types.Candle], error) {
			return q.x.store.Candles(ctx, req.ResolutionSeconds, f)
		})
	return &types.QueryCandlesResponse{Candles: page.Rows, Pagination: keyOf(page.Next), Height: page.Height}, err
}

func (q queryServer) FundingRates(ctx context.Context, req *types.QueryMarketHistoryRequest) (*types.QueryFundingRatesResponse, error) {
	page, err := ofMarket(ctx, q.x, store.FundingRates, req)
	return &types.QueryFundingRatesResponse{Rates: page.Rows, Pagination: keyOf(page.Next), Height: page.Height}, err
}

func (q queryServer) MarketLiquidations(ctx context.Context, req *types.QueryMarketHistoryRequest) (*types.QueryLiquidationsResponse, error) {
	page, err := ofMarket(ctx, q.x, store.Liquidations, req)
	return &types.QueryLiquidationsResponse{Liquidations: page.Rows, Pagination: keyOf(page.Next), Height: page.Height}, err
}

func (q queryServer) Fills(ctx context.Context, req *types.QuerySubaccountHistoryRequest) (*types.QueryFillsResponse, error) {
	page, err := ofSubaccount(ctx, q.x, store.Fills, req)
	return &types.QueryFillsResponse{Fills: page.Rows, Pagination: keyOf(page.Next), Height: page.Height}, err
}

func (q queryServer) Orders(ctx context.Context, req *types.QuerySubaccountHistoryRequest) (*types.QueryOrdersResponse, error) {
	page, err := ofSubaccount(ctx, q.x, store.Orders, req)
	return &types.QueryOrdersResponse{Orders: page.Rows, Pagination: keyOf(page.Next), Height: page.Height}, err
}

func (q queryServer) FundingPayments(ctx context.Context, req *types.QuerySubaccountHistoryRequest) (*types.QueryFundingPaymentsResponse, error) {
	page, err := ofSubaccount(ctx, q.x, store.FundingPayments, req)
	return &types.QueryFundingPaymentsResponse{Payments: page.Rows, Pagination: keyOf(page.Next), Height: page.Height}, err
}

func (q queryServer) Liquidations(ctx context.Context, req *types.QuerySubaccountHistoryRequest) (*types.QueryLiquidationsResponse, error) {
	page, err := ofSubaccount(ctx, q.x, store.Liquidations, req)
	return &types.QueryLiquidationsResponse{Liquidations: page.Rows, Pagination: keyOf(page.Next), Height: page.Height}, err
}

func (q queryServer) Settlements(ctx context.Context, req *types.QuerySubaccountHistoryRequest) (*types.QuerySettlementsResponse, error) {
	page, err := ofSubaccount(ctx, q.x, store.Settlements, req)
	return &types.QuerySettlementsResponse{SettlementSteps: page.Rows, Pagination: keyOf(page.Next), Height: page.Height}, err
}

func (q queryServer) Transfers(ctx context.Context, req *types.QuerySubaccountHistoryRequest) (*types.QueryTransfersResponse, error) {
	if req.MarketId != 0 {
		return nil, status.Error(codes.InvalidArgument, "a transfer belongs to no market: leave market_id out")
	}
	page, err := ofSubaccount(ctx, q.x, store.Transfers, req)
	return &types.QueryTransfersResponse{Transfers: page.Rows, Pagination: keyOf(page.Next), Height: page.Height}, err
}
