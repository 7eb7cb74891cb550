package keeper

import (
	"context"

	sdk "github.com/cosmos/cosmos-sdk/types"
	distribution "github.com/cosmos/cosmos-sdk/x/distribution/types"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/x/incentives/types"
)

// affordable returns as much of each reward as the community pool has.
func (k *Keeper) affordable(ctx context.Context, rewards sdk.Coins) sdk.Coins {
	whole, _ := must.Get(k.with.FeePool.Get(ctx)).CommunityPool.TruncateDecimal()
	return rewards.Min(whole)
}

func (k *Keeper) takeFromCommunityPool(ctx context.Context, amount sdk.Coins) error {
	return k.moveCommunityFunds(ctx, distribution.ModuleName, types.ModuleName, amount, sdk.DecCoins.Sub)
}

func (k *Keeper) returnToCommunityPool(ctx context.Context, amount sdk.Coins) error {
	return k.moveCommunityFunds(ctx, types.ModuleName, distribution.ModuleName, amount, func(pool, moved sdk.DecCoins) sdk.DecCoins {
		return pool.Add(moved...)
	})
}

func (k *Keeper) moveCommunityFunds(ctx context.Context, from, to string, amount sdk.Coins, book func(pool, moved sdk.DecCoins) sdk.DecCoins) error {
	if amount.IsZero() {
		return nil
	}
	pool := must.Get(k.with.FeePool.Get(ctx))
	pool.CommunityPool = book(pool.CommunityPool, sdk.NewDecCoinsFromCoins(amount...))
	must.Do(k.with.FeePool.Set(ctx, pool))
	return k.with.Bank.SendCoinsFromModuleToModule(ctx, from, to, amount)
}
