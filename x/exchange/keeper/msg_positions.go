package keeper

import (
	"context"

	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/clearing"
	"github.com/clobchain/clobchain/x/internal/state"
)

// liquidationGas pays for the work that a request causes in EndBlock.
const liquidationGas = 100_000

func (s msgServer) SetLeverage(ctx context.Context, msg *types.MsgSetLeverage) (*types.MsgSetLeverageResponse, error) {
	reply := &types.MsgSetLeverageResponse{}
	return reply, s.update(ctx, func(l *state.Ledger) error {
		m, err := l.Market(msg.MarketId)
		if err != nil {
			return err
		}
		reply.Freed, err = clearing.SetLeverage(l, l.Account(types.SubaccountId{Owner: msg.Sender, Number: msg.SubaccountNumber}), m, msg.Leverage, msg.MarginMode)
		return err
	})
}

func (s msgServer) IncreasePositionMargin(ctx context.Context, msg *types.MsgIncreasePositionMargin) (*types.MsgIncreasePositionMarginResponse, error) {
	return &types.MsgIncreasePositionMarginResponse{}, s.moveMargin(ctx, msg.MarketId, msg.Amount, func(l *state.Ledger, m *state.Market, amount units.Amount) error {
		l.Announce(&types.EventPositionMarginChange{Subaccount: msg.Destination, MarketId: m.Id, Amount: amount})
		return clearing.IncreaseMargin(l, l.Account(types.SubaccountId{Owner: msg.Sender, Number: msg.SubaccountNumber}), l.Account(msg.Destination), m, amount)
	})
}

func (s msgServer) DecreasePositionMargin(ctx context.Context, msg *types.MsgDecreasePositionMargin) (*types.MsgDecreasePositionMarginResponse, error) {
	return &types.MsgDecreasePositionMarginResponse{}, s.moveMargin(ctx, msg.MarketId, msg.Amount, func(l *state.Ledger, m *state.Market, amount units.Amount) error {
		a := l.Account(types.SubaccountId{Owner: msg.Sender, Number: msg.SubaccountNumber})
		l.Announce(&types.EventPositionMarginChange{Subaccount: a.Id, MarketId: m.Id, Amount: amount.Neg()})
		return clearing.DecreaseMargin(l, a, m, amount)
	})
}

func (s msgServer) moveMargin(ctx context.Context, marketID uint32, coin sdk.Coin, move func(*state.Ledger, *state.Market, units.Amount) error) error {
	return s.update(ctx, func(l *state.Ledger) error {
		m, err := l.Market(marketID)
		if err != nil {
			return err
		}
		amount, err := types.CoinAmount(coin)
		if err != nil {
			return err
		}
		if coin.Denom != m.QuoteDenom {
			return types.ErrInvalidAmount.Wrapf("the margin of %s is in %s, not %s", m.Ticker, m.QuoteDenom, coin.Denom)
		}
		return move(l, m, amount)
	})
}

func (s msgServer) LiquidatePosition(ctx context.Context, msg *types.MsgLiquidatePosition) (*types.MsgLiquidatePositionResponse, error) {
	sdk.UnwrapSDKContext(ctx).GasMeter().ConsumeGas(liquidationGas, "liquidation")
	return &types.MsgLiquidatePositionResponse{}, clearing.RequestLiquidation(s.read(ctx), msg)
}
