// Package keeper moves the insurance funds' money and keeps their shares.
package keeper

import (
	"context"

	"cosmossdk.io/collections"
	"cosmossdk.io/core/store"
	"github.com/cosmos/cosmos-sdk/codec"
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/x/insurance/types"
)

type (
	fundKey    = collections.Pair[string, string]          // ticker, denom
	holdingKey = collections.Pair[sdk.AccAddress, fundKey] // owner, fund
	dueKey     = collections.Pair[int64, uint64]           // due time, redemption id
	ownerKey   = collections.Pair[sdk.AccAddress, uint64]  // owner, redemption id
)

// Keeper owns the insurance store and module account.
type Keeper struct {
	accounts  types.AccountKeeper
	bank      types.BankKeeper
	events    types.EventRecorder
	clock     func(context.Context) int64
	authority string

	params           collections.Item[types.Params]
	funds            collections.Map[fundKey, types.Fund]
	holdings         collections.Map[holdingKey, types.Holding]
	redemptions      collections.Map[uint64, types.Redemption]
	byDueTime        collections.KeySet[dueKey]
	byOwner          collections.KeySet[ownerKey]
	lastRedemptionID collections.Sequence
}

// NewKeeper takes a clock that gives the current or last block's time in Unix seconds. The app must
// give x/auth the module account types.ModuleName, and have x/bank refuse sends to it.
func NewKeeper(
	cdc codec.BinaryCodec,
	storeService store.KVStoreService,
	accounts types.AccountKeeper,
	bank types.BankKeeper,
	events types.EventRecorder,
	clock func(context.Context) int64,
	authority string,
) Keeper {
	if accounts.GetModuleAddress(types.ModuleName) == nil {
		panic("x/auth has no module account named " + types.ModuleName)
	}
	sb := collections.NewSchemaBuilder(storeService)
	fundCodec := collections.PairKeyCodec(collections.StringKey, collections.StringKey)
	k := Keeper{
		accounts: accounts, bank: bank, events: events, clock: clock, authority: authority,

		params: collections.NewItem(sb, collections.NewPrefix(0), "params", codec.CollValue[types.Params](cdc)),
		funds:  collections.NewMap(sb, collections.NewPrefix(1), "funds", fundCodec, codec.CollValue[types.Fund](cdc)),
		holdings: collections.NewMap(sb, collections.NewPrefix(2), "holdings",
			collections.PairKeyCodec(sdk.AccAddressKey, fundCodec), codec.CollValue[types.Holding](cdc)),
		redemptions: collections.NewMap(sb, collections.NewPrefix(3), "redemptions",
			collections.Uint64Key, codec.CollValue[types.Redemption](cdc)),
		byDueTime: collections.NewKeySet(sb, collections.NewPrefix(4), "redemptions_by_due_time",
			collections.PairKeyCodec(collections.Int64Key, collections.Uint64Key)),
		byOwner: collections.NewKeySet(sb, collections.NewPrefix(5), "redemptions_by_owner",
			collections.PairKeyCodec(sdk.AccAddressKey, collections.Uint64Key)),
		lastRedemptionID: collections.NewSequence(sb, collections.NewPrefix(6), "last_redemption_id"),
	}
	if _, err := sb.Build(); err != nil {
		panic(err)
	}
	return k
}

// Params returns the current parameters.
func (k Keeper) Params(ctx context.Context) (types.Params, error) {
	return k.params.Get(ctx)
}
