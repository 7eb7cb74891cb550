package keeper

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/clobchain/clobchain/internal/paging"
	"github.com/clobchain/clobchain/x/internal/base"
	"github.com/clobchain/clobchain/x/oracle/types"
)

type queryServer struct{ k *Keeper }

// NewQueryServer returns the oracle's query service.
func NewQueryServer(k *Keeper) types.QueryServer { return queryServer{k} }

func (s queryServer) Params(ctx context.Context, _ *types.QueryParamsRequest) (*types.QueryParamsResponse, error) {
	return &types.QueryParamsResponse{Params: s.k.Params(ctx)}, nil
}

func (s queryServer) Price(ctx context.Context, req *types.QueryPriceRequest) (*types.QueryPriceResponse, error) {
	kind, symbol := cmp.Or(req.GetOracleType(), types.ORACLE_TYPE_FEEDER), strings.ToUpper(req.GetSymbol())
	if err := cmp.Or(kind.Validate(), types.ValidateSymbol(symbol)); err != nil {
		return nil, status.Error(codes.InvalidArgument, err.Error())
	}
	price, err := s.k.Price(ctx, kind, symbol)
	if errors.Is(err, types.ErrPriceNotFound) {
		return nil, status.Error(codes.NotFound, err.Error())
	} else if err != nil {
		return nil, err
	}
	return &types.QueryPriceResponse{Price: price}, nil
}

func (s queryServer) Prices(ctx context.Context, req *types.QueryPricesRequest) (*types.QueryPricesResponse, error) {
	kind := cmp.Or(req.GetOracleType(), types.ORACLE_TYPE_FEEDER)
	if err := kind.Validate(); err != nil {
		return nil, status.Error(codes.InvalidArgument, err.Error())
	}
	now := base.Now(ctx)
	prices, page, err := paging.List(ctx, s.k.table(kind).feeds, req.GetPagination(),
		func(symbol string, stored []byte) (types.Price, error) {
			f, err := decodeFeed(stored, nil)
			if err != nil {
				return types.Price{}, err
			}
			return f.price(symbol, now), nil
		})
	return &types.QueryPricesResponse{Prices: prices, Pagination: page}, err
}
