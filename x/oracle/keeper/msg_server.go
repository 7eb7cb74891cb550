package keeper

import (
	"context"
	"strings"

	"github.com/clobchain/clobchain/x/internal/base"
	"github.com/clobchain/clobchain/x/internal/check"
	"github.com/clobchain/clobchain/x/oracle/types"
)

type msgServer struct{ k *Keeper }

// NewMsgServer returns the oracle's transaction service.
func NewMsgServer(k *Keeper) types.MsgServer { return msgServer{k} }

func (s msgServer) SetPrices(ctx context.Context, msg *types.MsgSetPrices) (*types.MsgSetPricesResponse, error) {
	if err := msg.ValidateBasic(); err != nil {
		return nil, err
	}
	params := s.k.Params(ctx)
	feeder := strings.ToLower(msg.Sender) // bech32 may also be written in upper case
	if !params.IsFeeder(feeder) {
		return nil, types.ErrNotFeeder.Wrapf("%s is not among the %d feeders that governance lists", feeder, len(params.Feeders))
	}
	now := base.Now(ctx)
	for _, p := range msg.Prices {
		f, err := s.k.feeders.record(ctx, params, types.Report{Symbol: p.Symbol, Feeder: feeder, Price: p.Price, Time: now})
		if err != nil {
			return nil, err
		}
		if err := s.k.emitPrice(ctx, types.ORACLE_TYPE_FEEDER, f.price(p.Symbol, now), feeder); err != nil {
			return nil, err
		}
	}
	return &types.MsgSetPricesResponse{}, nil
}

func (s msgServer) UpdateParams(ctx context.Context, msg *types.MsgUpdateParams) (*types.MsgUpdateParamsResponse, error) {
	if err := check.Authority(s.k.authority, msg.Authority); err != nil {
		return nil, err
	}
	if err := msg.ValidateBasic(); err != nil {
		return nil, err
	}
	if err := s.k.setParams(ctx, msg.Params); err != nil {
		return nil, err
	}
	return &types.MsgUpdateParamsResponse{}, nil
}
