package keeper

import (
	"context"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/gogoproto/proto"

	"github.com/clobchain/clobchain/x/clob/memclob"
	"github.com/clobchain/clobchain/x/clob/types"
	"github.com/clobchain/clobchain/x/internal/check"
)

type msgServer struct{ *Keeper }

// NewMsgServer returns the module's transaction service, which takes stateful messages only. It relies
// on ValidateBasic, which the SDK's router calls for every message, wrapped or not.
func NewMsgServer(k *Keeper) types.MsgServer { return msgServer{k} }

// run never changes the MemClob, so a transaction that fails later, or is simulated, leaves no trace.
func run[Reply proto.Message](goCtx context.Context, k *Keeper, msg types.OrderMsg) (none Reply, _ error) {
	ctx := sdk.UnwrapSDKContext(goCtx)
	s := k.env.ForMessage(ctx, func() *memclob.View { return k.LatestView(ctx) })
	reply, refusals, err := s.Run(msg)
	if ctx.ExecMode() == sdk.ExecModeFinalize {
		countLateCancels(reply, err)
	}
	if err != nil {
		return none, err
	}
	s.Flush()
	ctx.EventManager().EmitEvents(refusals)
	return reply.(Reply), nil
}

func (s msgServer) PlaceOrder(ctx context.Context, msg *types.MsgPlaceOrder) (*types.MsgPlaceOrderResponse, error) {
	return run[*types.MsgPlaceOrderResponse](ctx, s.Keeper, msg)
}

func (s msgServer) CancelOrder(ctx context.Context, msg *types.MsgCancelOrder) (*types.MsgCancelOrderResponse, error) {
	return run[*types.MsgCancelOrderResponse](ctx, s.Keeper, msg)
}

func (s msgServer) ModifyOrder(ctx context.Context, msg *types.MsgModifyOrder) (*types.MsgModifyOrderResponse, error) {
	return run[*types.MsgModifyOrderResponse](ctx, s.Keeper, msg)
}

func (s msgServer) UpdateTriggers(ctx context.Context, msg *types.MsgUpdateTriggers) (*types.MsgUpdateTriggersResponse, error) {
	return run[*types.MsgUpdateTriggersResponse](ctx, s.Keeper, msg)
}

func (s msgServer) CancelAll(ctx context.Context, msg *types.MsgCancelAll) (*types.MsgCancelAllResponse, error) {
	return run[*types.MsgCancelAllResponse](ctx, s.Keeper, msg)
}

func (s msgServer) BatchUpdateOrders(ctx context.Context, msg *types.MsgBatchUpdateOrders) (*types.MsgBatchUpdateOrdersResponse, error) {
	return run[*types.MsgBatchUpdateOrdersResponse](ctx, s.Keeper, msg)
}

func (s msgServer) ScheduleCancel(ctx context.Context, msg *types.MsgScheduleCancel) (*types.MsgScheduleCancelResponse, error) {
	return run[*types.MsgScheduleCancelResponse](ctx, s.Keeper, msg)
}

func (s msgServer) UpdateParams(ctx context.Context, msg *types.MsgUpdateParams) (*types.MsgUpdateParamsResponse, error) {
	if err := check.Authority(s.authority, msg.Authority); err != nil {
		return nil, err
	}
	s.env.Store(sdk.UnwrapSDKContext(ctx)).SetParams(msg.Params)
	return &types.MsgUpdateParamsResponse{}, nil
}
