package keeper

import (
	"cmp"
	"context"
	"slices"

	sdk "github.com/cosmos/cosmos-sdk/types"
	grpctypes "github.com/cosmos/cosmos-sdk/types/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"

	"github.com/clobchain/clobchain/x/clob/memclob"
	"github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

type queryServer struct{ *Keeper }

// NewQueryServer returns the module's query service. It reads only the store and published Views.
func NewQueryServer(k *Keeper) types.QueryServer { return queryServer{k} }

// view returns the book for a query of the latest height, and refuses any other.
func (s queryServer) view(goCtx context.Context) (*memclob.View, error) {
	ctx := sdk.UnwrapSDKContext(goCtx)
	view, latest := s.viewAt(ctx), s.LatestView(ctx)
	// A gRPC query runs beside the chain. If it named no height, a commit has overtaken it, and it gets its own.
	headers, beside := metadata.FromIncomingContext(goCtx)
	overtaken := beside && cmp.Or(append(headers.Get(grpctypes.GRPCBlockHeightHeader), "0")...) == "0"
	if view == nil || view != latest && !overtaken {
		return nil, status.Error(codes.FailedPrecondition, types.ErrBookHeight.Wrapf("asked for %d, and the latest is %d", ctx.BlockHeight(), latest.Height).Error())
	}
	return view, nil
}

func subaccountOf(owner string, number uint32) (exchange.SubaccountId, error) {
	id := exchange.SubaccountId{Owner: owner, Number: number}
	if err := id.Validate(); err != nil {
		return id, status.Error(codes.InvalidArgument, err.Error())
	}
	return id, nil
}

func (s queryServer) checkMarket(ctx context.Context, id uint32) error {
	if known, _ := s.env.Exchange.Store.Markets.Has(ctx, id); !known {
		return status.Error(codes.NotFound, exchange.ErrMarketNotFound.Wrapf("no market has id %d", id).Error())
	}
	return nil
}

func (s queryServer) Params(ctx context.Context, _ *types.QueryParamsRequest) (*types.QueryParamsResponse, error) {
	return &types.QueryParamsResponse{Params: s.Keeper.Params(ctx)}, nil
}

func (s queryServer) Book(ctx context.Context, req *types.QueryBookRequest) (*types.QueryBookResponse, error) {
	view, err := s.view(ctx)
	if err != nil {
		return nil, err
	}
	if err := s.checkMarket(ctx, req.MarketId); err != nil {
		return nil, err
	}
	depth := int(cmp.Or(req.Depth, types.MaxBookDepth))
	return &types.QueryBookResponse{
		Height: view.Height, Bids: view.Levels(req.MarketId, exchange.SIDE_BUY, depth), Asks: view.Levels(req.MarketId, exchange.SIDE_SELL, depth),
	}, nil
}

func (s queryServer) Orders(ctx context.Context, req *types.QueryOrdersRequest) (*types.QueryOrdersResponse, error) {
	id, err := subaccountOf(req.Owner, req.SubaccountNumber)
	if err != nil {
		return nil, err
	}
	view, err := s.view(ctx)
	if err != nil {
		return nil, err
	}
	if req.MarketId != 0 {
		if err := s.checkMarket(ctx, req.MarketId); err != nil {
			return nil, err
		}
	}
	reply := &types.QueryOrdersResponse{Height: view.Height}
	for _, state := range slices.AppendSeq(view.Orders(id), s.env.Store(sdk.UnwrapSDKContext(ctx)).WaitingOrders(id, req.MarketId)) {
		if req.MarketId == 0 || state.Order.Id.MarketId == req.MarketId {
			reply.Orders = append(reply.Orders, *state)
		}
	}
	slices.SortFunc(reply.Orders, byID)
	return reply, nil
}

func byID(x, y types.OrderState) int { return x.Order.Id.Compare(y.Order.Id) }

func (s queryServer) Order(ctx context.Context, req *types.QueryOrderRequest) (*types.QueryOrderResponse, error) {
	subaccount, err := subaccountOf(req.Owner, req.SubaccountNumber)
	if err != nil {
		return nil, err
	}
	id, reply := types.OrderId{Subaccount: subaccount, MarketId: req.MarketId, ClientId: req.ClientId}, &types.QueryOrderResponse{}
	for id.Kind = types.ORDER_KIND_SHORT_TERM; id.Kind <= types.ORDER_KIND_TWAP_SUBORDER; id.Kind++ {
		switch {
		case req.Kind != types.ORDER_KIND_UNSPECIFIED && req.Kind != id.Kind:
		case id.Kind.IsStateful():
			reply.Orders = append(reply.Orders, s.env.Store(sdk.UnwrapSDKContext(ctx)).Legs(id)...)
		default:
			view, err := s.view(ctx)
			if err != nil {
				return nil, err
			}
			for _, state := range view.Orders(subaccount) {
				if state.Order.Id == id {
					reply.Orders = append(reply.Orders, *state)
				}
			}
		}
	}
	if slices.SortFunc(reply.Orders, byID); len(reply.Orders) == 0 {
		return nil, notFound(id)
	}
	return reply, nil
}

func notFound(id types.OrderId) error {
	return status.Error(codes.NotFound, types.ErrOrderNotFound.Wrapf("%s is not live, nor a stateful order that ended in the last 24 hours", id.Name()).Error())
}

func (s queryServer) Twap(goCtx context.Context, req *types.QueryTwapRequest) (*types.QueryTwapResponse, error) {
	subaccount, err := subaccountOf(req.Owner, req.SubaccountNumber)
	if err != nil {
		return nil, err
	}
	ctx := sdk.UnwrapSDKContext(goCtx)
	id, state := types.OrderId{Subaccount: subaccount, MarketId: req.MarketId, ClientId: req.ClientId, Kind: types.ORDER_KIND_TWAP}, s.env.Store(ctx)
	var parent, suborder types.OrderState
	if !state.Order(id, &parent) {
		return nil, notFound(id)
	}
	twap := types.TwapOrderPlacement{Order: parent.Order, RemainingLegs: parent.RemainingLegs, RemainingQuantums: parent.Open(), NextLegTime: parent.NextLegTime}
	if parent.FilledQuantums > 0 {
		twap.AveragePrice = s.env.Exchange.Open(ctx).KnownMarket(id.MarketId).PriceFloor(parent.FilledValue, parent.FilledQuantums.Amount())
	}
	if state.Order(parent.LastSuborderID(), &suborder) && suborder.IsLive() {
		twap.Suborder = &suborder
	}
	return &types.QueryTwapResponse{Twap: twap, Status: parent.Status, Reason: parent.Reason}, nil
}

func (s queryServer) TradingKeys(ctx context.Context, req *types.QueryTradingKeysRequest) (*types.QueryTradingKeysResponse, error) {
	id, err := subaccountOf(req.Owner, req.SubaccountNumber)
	if err != nil {
		return nil, err
	}
	return &types.QueryTradingKeysResponse{TradingKeys: s.env.Store(sdk.UnwrapSDKContext(ctx)).TradingKeys(&id)}, nil
}
