package keeper

import (
	"context"

	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func (s msgServer) RegisterTradingKey(goCtx context.Context, msg *types.MsgRegisterTradingKey) (*types.MsgRegisterTradingKeyResponse, error) {
	ctx := sdk.UnwrapSDKContext(goCtx)
	id, state, now := exchange.SubaccountId{Owner: msg.Sender, Number: msg.SubaccountNumber}, s.env.Store(ctx), ctx.BlockTime().Unix()
	if latest := now + types.MaxTradingKeySeconds; msg.ExpiryTime <= now || msg.ExpiryTime > latest {
		return nil, types.ErrInvalidTradingKey.Wrapf("its expiry is %d, and must be from %d to %d: at most 366 days ahead", msg.ExpiryTime, now+1, latest)
	}
	others := 0
	for _, key := range state.TradingKeys(&id) {
		if key.ExpiryTime <= now {
			state.SetTradingKey(types.TradingKey{Subaccount: id, Key: key.Key})
		} else if key.Key != msg.Key {
			others++
		}
	}
	if others >= types.MaxTradingKeys {
		return nil, types.ErrInvalidTradingKey.Wrapf("subaccount %d has %d keys, which is the most; revoke one first", id.Number, others)
	}
	// Signing needs an account number, and a key that only quotes never receives the coins that would give it one.
	if address := sdk.MustAccAddressFromBech32(msg.Key); !s.accounts.HasAccount(ctx, address) {
		s.accounts.SetAccount(ctx, s.accounts.NewAccountWithAddress(ctx, address))
	}
	s.setTradingKey(ctx, types.TradingKey{Subaccount: id, Key: msg.Key, ExpiryTime: msg.ExpiryTime})
	return &types.MsgRegisterTradingKeyResponse{}, nil
}

func (s msgServer) RevokeTradingKey(goCtx context.Context, msg *types.MsgRevokeTradingKey) (*types.MsgRevokeTradingKeyResponse, error) {
	ctx := sdk.UnwrapSDKContext(goCtx)
	id := exchange.SubaccountId{Owner: msg.Sender, Number: msg.SubaccountNumber}
	if s.env.Store(ctx).TradingKeyExpiry(id, msg.Key) == 0 {
		return nil, types.ErrInvalidTradingKey.Wrapf("%s is not a trading key of %s", msg.Key, id.Name())
	}
	s.setTradingKey(ctx, types.TradingKey{Subaccount: id, Key: msg.Key})
	return &types.MsgRevokeTradingKeyResponse{}, nil
}

func (k *Keeper) setTradingKey(ctx sdk.Context, key types.TradingKey) {
	k.env.Store(ctx).SetTradingKey(key)
	l := k.env.Exchange.Open(ctx)
	l.Announce(&types.EventTradingKeyUpdate{TradingKey: key})
	l.Flush()
}
