package keeper

import (
	"context"
	"errors"
	"strings"

	"cosmossdk.io/collections"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/cosmos-sdk/types/query"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/clobchain/clobchain/internal/paging"
	"github.com/clobchain/clobchain/x/insurance/internal/pool"
	"github.com/clobchain/clobchain/x/insurance/types"
)

type queryServer struct{ k *Keeper }

// NewQueryServer returns the insurance module's query service.
func NewQueryServer(k *Keeper) types.QueryServer { return queryServer{k} }

func (s queryServer) Params(ctx context.Context, _ *types.QueryParamsRequest) (*types.QueryParamsResponse, error) {
	return &types.QueryParamsResponse{Params: s.k.Params(ctx)}, nil
}

func (s queryServer) Fund(ctx context.Context, req *types.QueryFundRequest) (*types.QueryFundResponse, error) {
	ticker := strings.ToUpper(req.GetTicker())
	if err := types.ValidateFundID(ticker, req.GetDenom()); err != nil {
		return nil, status.Error(codes.InvalidArgument, err.Error())
	}
	fund, err := s.k.Fund(ctx, ticker, req.GetDenom())
	if errors.Is(err, types.ErrFundNotFound) {
		return nil, status.Error(codes.NotFound, err.Error())
	} else if err != nil {
		return nil, err
	}
	return &types.QueryFundResponse{Fund: fund}, nil
}

func (s queryServer) Funds(ctx context.Context, req *types.QueryFundsRequest) (*types.QueryFundsResponse, error) {
	funds, page, err := paging.List(ctx, s.k.funds, req.GetPagination(), paging.Value)
	return &types.QueryFundsResponse{Funds: funds, Pagination: page}, err
}

func (s queryServer) Shares(ctx context.Context, req *types.QuerySharesRequest) (*types.QuerySharesResponse, error) {
	owner, err := sdk.AccAddressFromBech32(req.GetOwner())
	if err != nil {
		return nil, status.Errorf(codes.InvalidArgument, "owner: %s", err)
	}
	holdings, page, err := paging.List(ctx, s.k.holdings, req.GetPagination(),
		func(_ holdingKey, h types.Holding) (types.ValuedHolding, error) {
			return s.valued(ctx, h)
		}, query.WithCollectionPaginationPairPrefix[sdk.AccAddress, fundKey](owner))
	return &types.QuerySharesResponse{Holdings: holdings, Pagination: page}, err
}

func (s queryServer) Redemptions(ctx context.Context, req *types.QueryRedemptionsRequest) (*types.QueryRedemptionsResponse, error) {
	owner, err := sdk.AccAddressFromBech32(req.GetOwner())
	if err != nil {
		return nil, status.Errorf(codes.InvalidArgument, "owner: %s", err)
	}
	redemptions, page, err := paging.List(ctx, s.k.byOwner, req.GetPagination(),
		func(key ownerKey, _ collections.NoValue) (types.ValuedRedemption, error) {
			r, err := s.k.redemptions.Get(ctx, key.K2())
			if err != nil {
				return types.ValuedRedemption{}, err
			}
			now, err := s.valued(ctx, r.Holding)
			r.Holding = now.Holding
			return types.ValuedRedemption{Redemption: r, Value: now.Value}, err
		}, query.WithCollectionPaginationPairPrefix[sdk.AccAddress, uint64](owner))
	return &types.QueryRedemptionsResponse{Redemptions: redemptions, Pagination: page}, err
}

func (s queryServer) valued(ctx context.Context, h types.Holding) (types.ValuedHolding, error) {
	fund, err := s.k.Fund(ctx, h.Ticker, h.Denom)
	if err != nil {
		return types.ValuedHolding{}, err
	}
	return types.ValuedHolding{Holding: fund.Recount(h), Value: pool.Value(fund, h)}, nil
}
