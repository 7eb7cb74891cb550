// Package keeper moves the insurance funds' money and keeps their shares.
package keeper

import (
	"context"

	"cosmossdk.io/collections"
	"cosmossdk.io/core/store"
	"github.com/cosmos/cosmos-sdk/codec"
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/x/insurance/types"
)

type (
	fundKey    = collections.Pair[string, string]          // ticker, denom
	holdingKey = collections.Pair[sdk.AccAddress, fundKey] // owner, fund
	dueKey     = collections.Pair[int64, uint64]           // due time, redemption id
	ownerKey   = collections.Pair[sdk.AccAddress, uint64]  // owner, redemption id
)

// Modules are the others that the Keeper works with.
type Modules struct {
	Accounts types.AccountKeeper
	Bank     types.BankKeeper
	Events   types.EventRecorder
}

// Keeper owns the insurance store and module account.
type Keeper struct {
	accounts  types.AccountKeeper
	bank      types.BankKeeper
	events    types.EventRecorder
	authority string
	// holds may be nil.
	holds func(ctx context.Context, ticker, denom string) bool

	params           collections.Item[types.Params]
	funds            collections.Map[fundKey, types.Fund]
	holdings         collections.Map[holdingKey, types.Holding]
	redemptions      collections.Map[uint64, types.Redemption]
	byDueTime        collections.KeySet[dueKey]
	byOwner          collections.KeySet[ownerKey]
	lastRedemptionID collections.Sequence
}

// NewKeeper returns the module. authority is the address that may change its parameters. The app must
// give x/auth the module account types.ModuleName, and have x/bank refuse sends to it.
func NewKeeper(cdc codec.BinaryCodec, service store.KVStoreService, with Modules, authority string) *Keeper {
	if with.Accounts.GetModuleAddress(types.ModuleName) == nil {
		panic("x/auth has no module account named " + types.ModuleName)
	}
	sb := collections.NewSchemaBuilder(service)
	fundCodec := collections.PairKeyCodec(collections.StringKey, collections.StringKey)
	k := &Keeper{
		accounts: with.Accounts, bank: with.Bank, events: with.Events, authority: authority,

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
	must.Get(sb.Build())
	return k
}

// SetRedemptionHold has a fund pay no redemption while holds says so, as when it is about to pay a loss.
func (k *Keeper) SetRedemptionHold(holds func(ctx context.Context, ticker, denom string) bool) {
	k.holds = holds
}

// Params returns the parameters.
func (k *Keeper) Params(ctx context.Context) types.Params { return must.Get(k.params.Get(ctx)) }
