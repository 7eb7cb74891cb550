package keeper

import (
	"context"

	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/check"
	"github.com/clobchain/clobchain/x/internal/clearing"
	"github.com/clobchain/clobchain/x/internal/state"
)

// govern is update for what only governance may do.
func (k *Keeper) govern(ctx context.Context, signer string, work func(*state.Ledger) error) error {
	if err := check.Authority(k.authority, signer); err != nil {
		return err
	}
	return k.update(ctx, work)
}

func (s msgServer) InstantSpotMarketLaunch(ctx context.Context, msg *types.MsgInstantSpotMarketLaunch) (*types.MsgInstantSpotMarketLaunchResponse, error) {
	id, err := s.launch(ctx, msg.Launch())
	return &types.MsgInstantSpotMarketLaunchResponse{MarketId: id}, err
}

func (s msgServer) InstantPerpetualMarketLaunch(ctx context.Context, msg *types.MsgInstantPerpetualMarketLaunch) (*types.MsgInstantPerpetualMarketLaunchResponse, error) {
	id, err := s.launch(ctx, msg.Launch())
	return &types.MsgInstantPerpetualMarketLaunchResponse{MarketId: id}, err
}

func (s msgServer) InstantExpiryFuturesMarketLaunch(ctx context.Context, msg *types.MsgInstantExpiryFuturesMarketLaunch) (*types.MsgInstantExpiryFuturesMarketLaunchResponse, error) {
	id, err := s.launch(ctx, msg.Launch())
	return &types.MsgInstantExpiryFuturesMarketLaunchResponse{MarketId: id}, err
}

func (s msgServer) SpotMarketLaunch(ctx context.Context, msg *types.MsgSpotMarketLaunch) (*types.MsgSpotMarketLaunchResponse, error) {
	id, err := s.launch(ctx, msg.Launch())
	return &types.MsgSpotMarketLaunchResponse{MarketId: id}, err
}

func (s msgServer) PerpetualMarketLaunch(ctx context.Context, msg *types.MsgPerpetualMarketLaunch) (*types.MsgPerpetualMarketLaunchResponse, error) {
	id, err := s.launch(ctx, msg.Launch())
	return &types.MsgPerpetualMarketLaunchResponse{MarketId: id}, err
}

func (s msgServer) ExpiryFuturesMarketLaunch(ctx context.Context, msg *types.MsgExpiryFuturesMarketLaunch) (*types.MsgExpiryFuturesMarketLaunchResponse, error) {
	id, err := s.launch(ctx, msg.Launch())
	return &types.MsgExpiryFuturesMarketLaunchResponse{MarketId: id}, err
}

func (s msgServer) UpdateSpotMarket(ctx context.Context, msg *types.MsgUpdateSpotMarket) (*types.MsgUpdateSpotMarketResponse, error) {
	return &types.MsgUpdateSpotMarketResponse{}, s.govern(ctx, msg.Authority, func(l *state.Ledger) error {
		return clearing.ScheduleUpdate(l, msg.Update.MarketId, msg.Apply)
	})
}

func (s msgServer) UpdateDerivativeMarket(ctx context.Context, msg *types.MsgUpdateDerivativeMarket) (*types.MsgUpdateDerivativeMarketResponse, error) {
	return &types.MsgUpdateDerivativeMarketResponse{}, s.govern(ctx, msg.Authority, func(l *state.Ledger) error {
		return clearing.ScheduleUpdate(l, msg.Update.MarketId, msg.Apply)
	})
}

func (s msgServer) EnableExchange(ctx context.Context, msg *types.MsgEnableExchange) (*types.MsgEnableExchangeResponse, error) {
	return &types.MsgEnableExchangeResponse{}, s.govern(ctx, msg.Authority, func(l *state.Ledger) error {
		params := l.Params
		if msg.ExchangeType == types.EXCHANGE_TYPE_SPOT {
			params.SpotEnabled = true
		} else {
			params.DerivativesEnabled = true
		}
		return clearing.SetParams(l, params)
	})
}

func (s msgServer) UpdateParams(ctx context.Context, msg *types.MsgUpdateParams) (*types.MsgUpdateParamsResponse, error) {
	return &types.MsgUpdateParamsResponse{}, s.govern(ctx, msg.Authority, func(l *state.Ledger) error { return clearing.SetParams(l, msg.Params) })
}

func (s msgServer) SetDenomMetadata(ctx context.Context, msg *types.MsgSetDenomMetadata) (*types.MsgSetDenomMetadataResponse, error) {
	if err := check.Authority(s.authority, msg.Authority); err != nil {
		return nil, err
	}
	s.with.Bank.SetDenomMetaData(ctx, msg.Metadata)
	return &types.MsgSetDenomMetadataResponse{}, nil
}
