package keeper

import (
	"context"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/clobchain/clobchain/internal/paging"
	"github.com/clobchain/clobchain/x/exchange/types"
)

type clearingQueryServer struct{ *Keeper }

// NewClearingQueryServer returns the module's service for shortages and the deleveraging queue.
func NewClearingQueryServer(k *Keeper) types.ClearingQueryServer { return clearingQueryServer{k} }

func (s clearingQueryServer) Shortages(ctx context.Context, req *types.QueryShortagesRequest) (*types.QueryShortagesResponse, error) {
	shortages, page, err := paging.List(ctx, s.store.Shortages, req.Pagination, func(denom string, _ []byte) (sdk.Coin, error) {
		return sdk.Coin{Denom: denom, Amount: s.store.Shortage(ctx, denom).Int()}, nil
	})
	return &types.QueryShortagesResponse{Shortages: shortages, Pagination: page}, err
}

func (s clearingQueryServer) DeleveragingPlace(goCtx context.Context, req *types.QueryDeleveragingPlaceRequest) (*types.QueryDeleveragingPlaceResponse, error) {
	ctx, id := sdk.UnwrapSDKContext(goCtx), types.SubaccountId{Owner: req.Owner, Number: req.SubaccountNumber}
	if err := id.Validate(); err != nil {
		return nil, status.Error(codes.InvalidArgument, err.Error())
	}
	l := s.read(ctx)
	m, err := l.Market(req.MarketId)
	if err != nil {
		return nil, status.Error(codes.NotFound, err.Error())
	}
	p := l.Account(id).Position(m.Id)
	if p == nil || p.Quantums == 0 {
		return nil, status.Error(codes.NotFound, types.ErrPositionNotFound.Wrapf("%s has none in %s", id.Name(), m.Ticker).Error())
	}
	queues, kept := s.env.QueuesAt(ctx)
	if !kept {
		return nil, status.Errorf(codes.FailedPrecondition, "the deleveraging queue of height %d is not kept; ask for the latest", ctx.BlockHeight())
	}
	place, positions := queues.Place(&m.Market, id, p)
	return &types.QueryDeleveragingPlaceResponse{Place: uint64(place), Positions: uint64(positions)}, nil
}
