package keeper

import (
	"context"
	"strings"

	"cosmossdk.io/collections"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/cosmos-sdk/types/query"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/clobchain/clobchain/internal/paging"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/clearing"
	"github.com/clobchain/clobchain/x/internal/state"
)

type queryServer struct{ *Keeper }

// NewQueryServer returns the module's query service.
func NewQueryServer(k *Keeper) types.QueryServer { return queryServer{k} }

func (s queryServer) Params(ctx context.Context, _ *types.QueryParamsRequest) (*types.QueryParamsResponse, error) {
	params, err := s.store.Params.Get(ctx)
	return &types.QueryParamsResponse{Params: params}, err
}

func (s queryServer) Markets(ctx context.Context, req *types.QueryMarketsRequest) (*types.QueryMarketsResponse, error) {
	l := s.read(ctx)
	markets, page, err := paging.List(ctx, s.store.Markets, req.Pagination,
		func(id uint32, _ types.Market) (types.MarketInfo, error) {
			return clearing.MarketInfo(l, l.KnownMarket(id)), nil
		})
	return &types.QueryMarketsResponse{Markets: markets, Pagination: page}, err
}

func (s queryServer) Market(ctx context.Context, req *types.QueryMarketRequest) (*types.QueryMarketResponse, error) {
	id := req.MarketId
	if (id == 0) == (req.Ticker == "") {
		return nil, status.Error(codes.InvalidArgument, "give either market_id, from 1, or ticker")
	}
	if id == 0 {
		var err error
		if id, err = s.MarketID(ctx, strings.ToUpper(req.Ticker)); err != nil {
			return nil, status.Error(codes.NotFound, err.Error())
		}
	}
	info, err := s.Keeper.Market(ctx, id)
	if err != nil {
		return nil, status.Error(codes.NotFound, err.Error())
	}
	return &types.QueryMarketResponse{Market: info}, nil
}

func (s queryServer) PendingLaunches(ctx context.Context, req *types.QueryPendingLaunchesRequest) (*types.QueryPendingLaunchesResponse, error) {
	reply := &types.QueryPendingLaunchesResponse{}
	var err error
	_, reply.Pagination, err = paging.List(ctx, s.store.Proposed, req.Pagination,
		func(key collections.Pair[string, uint64], none collections.NoValue) (collections.NoValue, error) {
			open, err := s.with.Proposals.Has(ctx, key.K2())
			if open {
				reply.Launches = append(reply.Launches, types.PendingLaunch{Name: key.K1(), ProposalId: key.K2()})
			}
			return none, err
		})
	return reply, err
}

func (s queryServer) Subaccount(ctx context.Context, req *types.QuerySubaccountRequest) (*types.QuerySubaccountResponse, error) {
	id := types.SubaccountId{Owner: req.Owner, Number: req.SubaccountNumber}
	if err := id.Validate(); err != nil {
		return nil, status.Error(codes.InvalidArgument, err.Error())
	}
	l := s.read(ctx)
	a := l.Account(id)
	return &types.QuerySubaccountResponse{Subaccount: a.Subaccount, Positions: clearing.PositionInfos(l, a), Collateral: clearing.CollateralInfos(l, a)}, nil
}

func (s queryServer) Subaccounts(ctx context.Context, req *types.QuerySubaccountsRequest) (*types.QuerySubaccountsResponse, error) {
	var options []func(*query.CollectionsPaginateOptions[state.AccountKey])
	if req.Owner != "" {
		if err := types.ValidateAddress(req.Owner); err != nil {
			return nil, status.Error(codes.InvalidArgument, err.Error())
		}
		options = append(options, query.WithCollectionPaginationPairPrefix[string, uint32](req.Owner))
	}
	subaccounts, page, err := paging.List(ctx, s.store.Subaccounts, req.Pagination, paging.Value, options...)
	return &types.QuerySubaccountsResponse{Subaccounts: subaccounts, Pagination: page}, err
}

func (s queryServer) Liquidatable(ctx context.Context, req *types.QueryLiquidatableRequest) (*types.QueryLiquidatableResponse, error) {
	l, reply := s.read(ctx), &types.QueryLiquidatableResponse{}
	var err error
	_, reply.Pagination, err = paging.List(ctx, s.store.Exposed, req.Pagination,
		func(key state.AccountKey, none collections.NoValue) (collections.NoValue, error) {
			reply.Positions = append(reply.Positions, clearing.Liquidatable(l, l.Account(state.IDOf(key)))...)
			return none, nil
		})
	return reply, err
}

func (s queryServer) Claims(ctx context.Context, req *types.QueryClaimsRequest) (*types.QueryClaimsResponse, error) {
	if _, err := s.read(ctx).Market(req.MarketId); err != nil {
		return nil, status.Error(codes.NotFound, err.Error())
	}
	claims, page, err := paging.List(ctx, s.store.Claims, req.Pagination, paging.Value,
		query.WithCollectionPaginationPairPrefix[uint32, uint64](req.MarketId))
	return &types.QueryClaimsResponse{Claims: claims, Pagination: page}, err
}

func (s queryServer) Fees(ctx context.Context, req *types.QueryFeesRequest) (*types.QueryFeesResponse, error) {
	reply := &types.QueryFeesResponse{}
	var err error
	_, reply.Pagination, err = paging.List(ctx, s.store.Fees, req.Pagination, func(denom string, stored []byte) ([]byte, error) {
		if amount := s.store.Fee(ctx, denom); !amount.IsZero() {
			reply.Fees = append(reply.Fees, sdk.Coin{Denom: denom, Amount: amount.Int()})
		}
		return stored, nil
	})
	return reply, err
}

func (s queryServer) Invariants(ctx context.Context, _ *types.QueryInvariantsRequest) (*types.QueryInvariantsResponse, error) {
	if !s.checking.TryLock() {
		return nil, status.Error(codes.ResourceExhausted, "this node is already checking its invariants; try again shortly")
	}
	defer s.checking.Unlock()
	sdkCtx := sdk.UnwrapSDKContext(ctx)
	return &types.QueryInvariantsResponse{Height: sdkCtx.BlockHeight(), Results: s.CheckInvariants(sdkCtx)}, nil
}
