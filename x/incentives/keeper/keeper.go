// Package keeper gives fee discounts, counts and pays trading rewards, and passes fees on to stakers.
package keeper

import (
	"context"
	"errors"

	"cosmossdk.io/collections"
	"cosmossdk.io/core/store"
	"github.com/cosmos/cosmos-sdk/codec"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/x/incentives/types"
)

// Modules are the others that the Keeper works with.
type Modules struct {
	Accounts types.AccountKeeper
	Bank     types.BankKeeper
	Staking  types.StakingKeeper
	FeePool  types.FeePool
	Exchange types.ExchangeKeeper
	Events   types.EventRecorder
}

// Keeper owns the incentives store and module account.
type Keeper struct {
	with      Modules
	authority string

	params   collections.Item[types.Params]
	schedule collections.Item[types.FeeDiscountSchedule]
	campaign collections.Item[types.Campaign]
	progress collections.Item[types.Progress]
	traders  collections.Map[string, types.Trader]
}

// NewKeeper returns the module. The app must give x/auth the module account types.ModuleName, have
// x/bank refuse sends to it, and give x/staking the Keeper's StakingHooks.
func NewKeeper(cdc codec.BinaryCodec, service store.KVStoreService, with Modules, authority string) *Keeper {
	b, prefix := collections.NewSchemaBuilder(service), collections.NewPrefix[int]
	k := &Keeper{
		with: with, authority: authority,

		params:   collections.NewItem(b, prefix(0), "params", codec.CollValue[types.Params](cdc)),
		schedule: collections.NewItem(b, prefix(1), "schedule", codec.CollValue[types.FeeDiscountSchedule](cdc)),
		campaign: collections.NewItem(b, prefix(2), "campaign", codec.CollValue[types.Campaign](cdc)),
		progress: collections.NewItem(b, prefix(3), "progress", codec.CollValue[types.Progress](cdc)),
		traders:  collections.NewMap(b, prefix(4), "traders", collections.StringKey, codec.CollValue[types.Trader](cdc)),
	}
	must.Get(b.Build())
	return k
}

// Params returns the parameters.
func (k *Keeper) Params(ctx context.Context) types.Params { return must.Get(k.params.Get(ctx)) }

// orNil turns what the store does not have into nil.
func orNil[T any](value T, err error) *T {
	if errors.Is(err, collections.ErrNotFound) {
		return nil
	}
	must.Do(err)
	return &value
}

func setOrRemove[T any](ctx context.Context, item collections.Item[T], value *T) {
	if value == nil {
		must.Do(item.Remove(ctx))
	} else {
		must.Do(item.Set(ctx, *value))
	}
}

// setCampaign ends a campaign that has no pools left, which makes room for another.
func (k *Keeper) setCampaign(ctx context.Context, campaign *types.Campaign) {
	if len(campaign.Pools) == 0 {
		campaign = nil
	}
	setOrRemove(ctx, k.campaign, campaign)
}

func (k *Keeper) trader(ctx context.Context, owner string) *types.Trader {
	if t := orNil(k.traders.Get(ctx, owner)); t != nil {
		return t
	}
	return &types.Trader{Owner: owner}
}
