package keeper

import (
	"context"

	"cosmossdk.io/collections"
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/x/insurance/types"
	"github.com/clobchain/clobchain/x/internal/check"
)

type msgServer struct{ k *Keeper }

// NewMsgServer returns the insurance module's transaction service.
func NewMsgServer(k *Keeper) types.MsgServer { return msgServer{k} }

func (s msgServer) CreateFund(ctx context.Context, msg *types.MsgCreateFund) (*types.MsgCreateFundResponse, error) {
	if err := msg.ValidateBasic(); err != nil {
		return nil, err
	}
	exists, err := s.k.funds.Has(ctx, collections.Join(msg.Ticker, msg.Amount.Denom))
	if err != nil {
		return nil, err
	}
	if exists {
		return nil, types.ErrFundExists.Wrapf("%s in %s; underwrite it to add money", msg.Ticker, msg.Amount.Denom)
	}
	shares, _, err := s.k.deposit(ctx, msg.Sender, types.NewFund(msg.Ticker, msg.Amount.Denom), msg.Amount.Amount)
	if err != nil {
		return nil, err
	}
	return &types.MsgCreateFundResponse{Shares: shares}, nil
}

func (s msgServer) Underwrite(ctx context.Context, msg *types.MsgUnderwrite) (*types.MsgUnderwriteResponse, error) {
	if err := msg.ValidateBasic(); err != nil {
		return nil, err
	}
	fund, err := s.k.Fund(ctx, msg.Ticker, msg.Amount.Denom)
	if err != nil {
		return nil, err
	}
	shares, paid, err := s.k.deposit(ctx, msg.Sender, fund, msg.Amount.Amount)
	if err != nil {
		return nil, err
	}
	return &types.MsgUnderwriteResponse{Shares: shares, Paid: paid}, nil
}

func (s msgServer) RequestRedemption(ctx context.Context, msg *types.MsgRequestRedemption) (*types.MsgRequestRedemptionResponse, error) {
	if err := msg.ValidateBasic(); err != nil {
		return nil, err
	}
	fund, err := s.k.Fund(ctx, msg.Ticker, msg.Denom)
	if err != nil {
		return nil, err
	}
	r, err := s.k.requestRedemption(ctx, sdk.MustAccAddressFromBech32(msg.Sender), fund, msg.Shares)
	if err != nil {
		return nil, err
	}
	return &types.MsgRequestRedemptionResponse{RedemptionId: r.Id, DueTime: r.DueTime}, nil
}

func (s msgServer) UpdateParams(ctx context.Context, msg *types.MsgUpdateParams) (*types.MsgUpdateParamsResponse, error) {
	if err := check.Authority(s.k.authority, msg.Authority); err != nil {
		return nil, err
	}
	if err := msg.ValidateBasic(); err != nil {
		return nil, err
	}
	if err := s.k.params.Set(ctx, msg.Params); err != nil {
		return nil, err
	}
	return &types.MsgUpdateParamsResponse{}, nil
}
