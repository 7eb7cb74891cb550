package keeper

import (
	"context"

	sdk "github.com/cosmos/cosmos-sdk/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
	"github.com/cosmos/gogoproto/proto"

	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/clearing"
	"github.com/clobchain/clobchain/x/internal/state"
)

type msgServer struct{ *Keeper }

// NewMsgServer returns the module's transaction service. It relies on ValidateBasic, which the SDK's
// router calls for every message, wrapped or not.
func NewMsgServer(k *Keeper) types.MsgServer { return msgServer{k} }

func (s msgServer) Deposit(ctx context.Context, msg *types.MsgDeposit) (*types.MsgDepositResponse, error) {
	id, denom := types.SubaccountId{Owner: msg.Sender, Number: msg.SubaccountNumber}, msg.Amount.Denom
	return &types.MsgDepositResponse{}, s.update(ctx, func(l *state.Ledger) error {
		amount, err := types.CoinAmount(msg.Amount)
		if err != nil {
			return err
		}
		if !s.with.Bank.HasSupply(ctx, denom) {
			return types.ErrUnknownDenom.Wrapf("%s has no supply on this chain", denom)
		}
		// Otherwise a deposit and an external transfer would get around the bank's switch.
		if err := s.with.Bank.IsSendEnabledCoins(ctx, msg.Amount); err != nil {
			return err
		}
		if held := s.with.Bank.GetBalance(ctx, s.address, denom); held.Amount.GT(types.MaxValue.Sub(amount).Int()) {
			return types.ErrInvalidAmount.Wrapf("the exchange has %s, and takes at most 2^%d of a denom", held, types.MaxValueBits)
		}
		if err := clearing.Credit(l, l.Account(id), denom, amount, types.MaxDenoms); err != nil {
			return err
		}
		l.Announce(&types.EventSubaccountDeposit{Sender: msg.Sender, Subaccount: id, Amount: msg.Amount})
		return s.with.Bank.SendCoinsFromAccountToModule(ctx, sdk.MustAccAddressFromBech32(msg.Sender), types.ModuleName, sdk.Coins{msg.Amount})
	})
}

func (s msgServer) Withdraw(ctx context.Context, msg *types.MsgWithdraw) (*types.MsgWithdrawResponse, error) {
	id := types.SubaccountId{Owner: msg.Sender, Number: msg.SubaccountNumber}
	return &types.MsgWithdrawResponse{}, s.update(ctx, func(l *state.Ledger) error {
		amount, err := types.CoinAmount(msg.Amount)
		if err != nil {
			return err
		}
		if err := clearing.Debit(l, l.Account(id), msg.Amount.Denom, amount); err != nil {
			return err
		}
		l.Announce(&types.EventSubaccountWithdraw{Subaccount: id, Amount: msg.Amount})
		return s.with.Bank.SendCoinsFromModuleToAccount(ctx, types.ModuleName, sdk.MustAccAddressFromBech32(msg.Sender), sdk.Coins{msg.Amount})
	})
}

func (s msgServer) SubaccountTransfer(ctx context.Context, msg *types.MsgSubaccountTransfer) (*types.MsgSubaccountTransferResponse, error) {
	from, to := types.SubaccountId{Owner: msg.Sender, Number: msg.SubaccountNumber}, types.SubaccountId{Owner: msg.Sender, Number: msg.DestinationSubaccountNumber}
	return &types.MsgSubaccountTransferResponse{}, s.transfer(ctx, from, to, msg.Amount, types.MaxDenoms,
		&types.EventSubaccountBalanceTransfer{Source: from, Destination: to, Amount: msg.Amount})
}

func (s msgServer) ExternalTransfer(ctx context.Context, msg *types.MsgExternalTransfer) (*types.MsgExternalTransferResponse, error) {
	from, to := types.SubaccountId{Owner: msg.Sender, Number: msg.SubaccountNumber}, msg.Destination
	if s.with.Bank.BlockedAddr(sdk.MustAccAddressFromBech32(to.Owner)) {
		return nil, sdkerrors.ErrUnauthorized.Wrapf("%s is a module's account, which could never withdraw the money", to.Owner)
	}
	if err := s.with.Bank.IsSendEnabledCoins(ctx, msg.Amount); err != nil {
		return nil, err
	}
	return &types.MsgExternalTransferResponse{}, s.transfer(ctx, from, to, msg.Amount, types.MaxGiftedDenoms,
		&types.EventExternalTransfer{Source: from, Destination: to, Amount: msg.Amount})
}

func (s msgServer) transfer(ctx context.Context, from, to types.SubaccountId, coin sdk.Coin, maxDenoms int, event proto.Message) error {
	return s.update(ctx, func(l *state.Ledger) error {
		amount, err := types.CoinAmount(coin)
		if err != nil {
			return err
		}
		if err := clearing.Debit(l, l.Account(from), coin.Denom, amount); err != nil {
			return err
		}
		l.Announce(event)
		return clearing.Credit(l, l.Account(to), coin.Denom, amount, maxDenoms)
	})
}
