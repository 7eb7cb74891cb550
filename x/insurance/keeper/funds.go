package keeper

import (
	"context"
	"errors"

	"cosmossdk.io/collections"
	"cosmossdk.io/math"
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/x/insurance/internal/pool"
	"github.com/clobchain/clobchain/x/insurance/types"
)

// Fund returns a fund, or types.ErrFundNotFound.
func (k *Keeper) Fund(ctx context.Context, ticker, denom string) (types.Fund, error) {
	fund, err := k.funds.Get(ctx, collections.Join(ticker, denom))
	if errors.Is(err, collections.ErrNotFound) {
		return fund, types.ErrFundNotFound.Wrapf("%s in %s; create it with a first deposit", ticker, denom)
	}
	return fund, err
}

// Balance returns a fund's money in base units, or zero and false if there is no such fund.
func (k *Keeper) Balance(ctx context.Context, ticker, denom string) (math.Int, bool) {
	fund, err := k.Fund(ctx, ticker, denom)
	if err != nil {
		return math.ZeroInt(), false
	}
	return fund.Balance, true
}

// Credit moves money from another module's account into a fund. No state of an existing fund makes
// it fail, not even a balance past the limit on deposits. An amount of zero does nothing.
func (k *Keeper) Credit(ctx context.Context, fromModule, ticker string, amount sdk.Coin) error {
	fund, err := k.fundFor(ctx, ticker, amount)
	if err != nil || amount.IsZero() {
		return err
	}
	if err := k.bank.SendCoinsFromModuleToModule(ctx, fromModule, types.ModuleName, sdk.Coins{amount}); err != nil {
		return err
	}
	pool.Credit(&fund, amount.Amount)
	return k.saveFund(ctx, fund, amount.Amount)
}

// Debit moves money from a fund to another module's account: all of the amount, or nothing. An amount
// of zero does nothing.
func (k *Keeper) Debit(ctx context.Context, toModule, ticker string, amount sdk.Coin) error {
	fund, err := k.fundFor(ctx, ticker, amount)
	if err != nil || amount.IsZero() {
		return err
	}
	if amount.Amount.GT(fund.Balance) {
		return types.ErrInsufficientFunds.Wrapf("%s has %s%s, less than %s", ticker, fund.Balance, fund.Denom, amount)
	}
	if err := k.bank.SendCoinsFromModuleToModule(ctx, types.ModuleName, toModule, sdk.Coins{amount}); err != nil {
		return err
	}
	pool.Debit(&fund, amount.Amount)
	return k.saveFund(ctx, fund, amount.Amount.Neg())
}

func (k *Keeper) fundFor(ctx context.Context, ticker string, amount sdk.Coin) (types.Fund, error) {
	if amount.Amount.IsNil() || amount.Amount.IsNegative() {
		return types.Fund{}, types.ErrInvalidAmount.Wrapf("got %s, want 0 or more", amount.Amount)
	}
	return k.Fund(ctx, ticker, amount.Denom)
}

// saveFund stores a fund whose balance has moved by change.
func (k *Keeper) saveFund(ctx context.Context, fund types.Fund, change math.Int) error {
	if err := k.funds.Set(ctx, collections.Join(fund.Ticker, fund.Denom), fund); err != nil || change.IsZero() {
		return err
	}
	return k.events.Emit(ctx, &types.EventFundBalanceChange{
		Ticker: fund.Ticker, Denom: fund.Denom, Amount: change, Balance: fund.Balance, Epoch: fund.Epoch,
	})
}
