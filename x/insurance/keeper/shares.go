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

// deposit buys shares with the sender's bank balance, and returns them with what they cost.
func (k *Keeper) deposit(ctx context.Context, sender string, fund types.Fund, amount math.Int) (math.Int, sdk.Coin, error) {
	owner, err := sdk.AccAddressFromBech32(sender)
	if err != nil {
		return math.Int{}, sdk.Coin{}, err
	}
	shares, cost, err := pool.Deposit(&fund, amount)
	if err != nil {
		return math.Int{}, sdk.Coin{}, err
	}
	paid := sdk.Coin{Denom: fund.Denom, Amount: cost}
	if err := k.bank.IsSendEnabledCoins(ctx, paid); err != nil {
		return math.Int{}, sdk.Coin{}, err
	}
	if err := k.bank.SendCoinsFromAccountToModule(ctx, owner, types.ModuleName, sdk.Coins{paid}); err != nil {
		return math.Int{}, sdk.Coin{}, err
	}
	if err := k.addShares(ctx, owner, fund, shares); err != nil {
		return math.Int{}, sdk.Coin{}, err
	}
	if err := k.saveFund(ctx, fund, cost); err != nil {
		return math.Int{}, sdk.Coin{}, err
	}
	return shares, paid, k.events.Emit(ctx, &types.EventFundDeposit{Owner: owner.String(), Ticker: fund.Ticker, Amount: paid, Shares: shares})
}

// holding returns the owner's shares of the fund's current epoch. Voiding older ones here, when they
// are read, is what lets a fund start over without visiting its holders.
func (k *Keeper) holding(ctx context.Context, owner sdk.AccAddress, fund types.Fund) (types.Holding, error) {
	h, err := k.holdings.Get(ctx, collections.Join(owner, collections.Join(fund.Ticker, fund.Denom)))
	if errors.Is(err, collections.ErrNotFound) || (err == nil && h.Epoch != fund.Epoch) {
		h = types.Holding{Owner: owner.String(), Ticker: fund.Ticker, Denom: fund.Denom, Epoch: fund.Epoch, Shares: math.ZeroInt()}
	} else if err != nil {
		return h, err
	}
	return fund.Recount(h), nil
}

func (k *Keeper) addShares(ctx context.Context, owner sdk.AccAddress, fund types.Fund, shares math.Int) error {
	h, err := k.holding(ctx, owner, fund)
	if err != nil {
		return err
	}
	h.Shares = h.Shares.Add(shares)
	return k.setHolding(ctx, owner, h)
}

// takeShares splits shares off the owner's holding.
func (k *Keeper) takeShares(ctx context.Context, owner sdk.AccAddress, fund types.Fund, shares math.Int) (types.Holding, error) {
	left, err := k.holding(ctx, owner, fund)
	if err != nil {
		return types.Holding{}, err
	}
	if shares.GT(left.Shares) {
		return types.Holding{}, types.ErrInsufficientShares.Wrapf(
			"asked for %s, but %s has %s of %s in %s, not counting shares being redeemed or from before the fund was last emptied",
			shares, owner, left.Shares, fund.Ticker, fund.Denom)
	}
	taken := left
	taken.Shares, left.Shares = shares, left.Shares.Sub(shares)
	return taken, k.setHolding(ctx, owner, left)
}

func (k *Keeper) setHolding(ctx context.Context, owner sdk.AccAddress, h types.Holding) error {
	key := collections.Join(owner, collections.Join(h.Ticker, h.Denom))
	if h.Shares.IsZero() {
		return k.holdings.Remove(ctx, key)
	}
	return k.holdings.Set(ctx, key, h)
}
