package state

import (
	"context"
	"errors"

	"cosmossdk.io/collections"
	"cosmossdk.io/core/store"
	"github.com/cosmos/cosmos-sdk/codec"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
)

// AccountKey is a subaccount's owner and number as a store key.
type AccountKey = collections.Pair[string, uint32]

// KeyOf returns a subaccount's store key.
func KeyOf(id types.SubaccountId) AccountKey { return collections.Join(id.Owner, id.Number) }

// IDOf returns the subaccount of a store key.
func IDOf(key AccountKey) types.SubaccountId {
	return types.SubaccountId{Owner: key.K1(), Number: key.K2()}
}

// Store is the exchange's state. Read it freely, but change it through a Ledger, which keeps the
// indexes and the sums right.
type Store struct {
	Params       collections.Item[types.Params]
	Markets      collections.Map[uint32, types.Market]
	MarketStates collections.Map[uint32, types.MarketState]
	Subaccounts  collections.Map[AccountKey, types.Subaccount]
	Claims       collections.Map[collections.Pair[uint32, uint64], types.Claim]
	Fees         collections.Map[string, []byte]
	Shortages    collections.Map[string, []byte]
	Watchlist    collections.Item[types.Watchlist]

	// Tickers finds a market's id: the newest, if governance has listed the ticker again.
	Tickers collections.Map[string, uint32]
	// Pairs finds the spot market of a base and a quote: the open one, if there are demolished ones too.
	Pairs collections.Map[string, uint32]
	// Proposed has the tickers and pairs that open proposals would launch, and ProposalNames the same by proposal.
	Proposed      collections.KeySet[collections.Pair[string, uint64]]
	ProposalNames collections.KeySet[collections.Pair[uint64, string]]
	// Updating has the markets whose orders are being brought in line with new terms, and how far that has come.
	Updating collections.Map[uint32, []byte]
	// Schedule has each market under the time of its next funding or expiry step.
	Schedule collections.KeySet[collections.Pair[int64, uint32]]
	// Busy has the markets that are being settled, or have claims that can be paid or cut.
	Busy collections.KeySet[uint32]
	// Exposed has the subaccounts with a position of any size.
	Exposed collections.KeySet[AccountKey]
	// Holders has those subaccounts by market.
	Holders collections.KeySet[collections.Pair[uint32, AccountKey]]

	// Requests are this block's liquidation messages, in the transient store.
	Requests collections.Vec[types.MsgLiquidatePosition]
	// Updates are this block's changes to markets, there too.
	Updates collections.Map[uint32, types.ScheduledUpdate]
	// Moved has the subaccounts whose equity this block has changed, there too. See TakeMoved.
	Moved collections.KeySet[AccountKey]
}

// NewStore lays the state out in the module's store and its transient store.
func NewStore(cdc codec.BinaryCodec, service store.KVStoreService, transient store.TransientStoreService) *Store {
	b := collections.NewSchemaBuilder(service)
	t := collections.NewSchemaBuilderFromAccessor(transient.OpenTransientStore)
	prefix, id := collections.NewPrefix[int], collections.Uint32Key
	account := collections.PairKeyCodec(collections.StringKey, id)
	s := &Store{
		Params:       collections.NewItem(b, prefix(0), "params", codec.CollValue[types.Params](cdc)),
		Markets:      collections.NewMap(b, prefix(1), "markets", id, codec.CollValue[types.Market](cdc)),
		MarketStates: collections.NewMap(b, prefix(2), "market_states", id, codec.CollValue[types.MarketState](cdc)),
		Subaccounts:  collections.NewMap(b, prefix(3), "subaccounts", account, codec.CollValue[types.Subaccount](cdc)),
		Claims:       collections.NewMap(b, prefix(4), "claims", collections.PairKeyCodec(id, collections.Uint64Key), codec.CollValue[types.Claim](cdc)),
		Fees:         collections.NewMap(b, prefix(5), "fees", collections.StringKey, collections.BytesValue),
		Watchlist:    collections.NewItem(b, prefix(6), "watchlist", codec.CollValue[types.Watchlist](cdc)),
		Shortages:    collections.NewMap(b, prefix(7), "shortages", collections.StringKey, collections.BytesValue),
		Tickers:      collections.NewMap(b, prefix(16), "tickers", collections.StringKey, collections.Uint32Value),
		Schedule:     collections.NewKeySet(b, prefix(17), "schedule", collections.PairKeyCodec(collections.Int64Key, id)),
		Busy:         collections.NewKeySet(b, prefix(18), "busy", id),
		Exposed:      collections.NewKeySet(b, prefix(19), "exposed", account),
		Holders:      collections.NewKeySet(b, prefix(20), "holders", collections.PairKeyCodec(id, account)),
		Requests:     collections.NewVec(t, prefix(0), "requests", codec.CollValue[types.MsgLiquidatePosition](cdc)),

		Pairs:         collections.NewMap(b, prefix(32), "pairs", collections.StringKey, collections.Uint32Value),
		Proposed:      collections.NewKeySet(b, prefix(33), "proposed", collections.PairKeyCodec(collections.StringKey, collections.Uint64Key)),
		ProposalNames: collections.NewKeySet(b, prefix(34), "proposal_names", collections.PairKeyCodec(collections.Uint64Key, collections.StringKey)),
		Updating:      collections.NewMap(b, prefix(35), "updating", id, collections.BytesValue),
		Updates:       collections.NewMap(t, prefix(8), "updates", id, codec.CollValue[types.ScheduledUpdate](cdc)),
		Moved:         collections.NewKeySet(t, prefix(9), "moved", account),
	}
	must.Get(b.Build())
	must.Get(t.Build())
	return s
}

// Fee returns what the fee account holds of a denom.
func (s *Store) Fee(ctx context.Context, denom string) (amount units.Amount) {
	text, _ := Found(s.Fees.Get(ctx, denom))
	must.Do(amount.Unmarshal(text))
	return amount
}

// SetFee sets what the fee account holds of a denom.
func (s *Store) SetFee(ctx context.Context, denom string, amount units.Amount) {
	must.Do(s.Fees.Set(ctx, denom, must.Get(amount.Marshal())))
}

// Shortage returns what a denom's pool is short of.
func (s *Store) Shortage(ctx context.Context, denom string) (amount units.Amount) {
	text, _ := Found(s.Shortages.Get(ctx, denom))
	must.Do(amount.Unmarshal(text))
	return amount
}

// SetShortage sets what a denom's pool is short of.
func (s *Store) SetShortage(ctx context.Context, denom string, amount units.Amount) {
	if amount.IsZero() {
		must.Do(s.Shortages.Remove(ctx, denom))
	} else {
		must.Do(s.Shortages.Set(ctx, denom, must.Get(amount.Marshal())))
	}
}

// Found turns a read of a key that is not there into false, and panics on any other error.
func Found[T any](value T, err error) (T, bool) {
	if errors.Is(err, collections.ErrNotFound) {
		return value, false
	}
	return must.Get(value, err), true
}

// FirstKeys reads at most limit keys, and closes the iterator so that the store can be written.
func FirstKeys[K any](ctx context.Context, set collections.KeySet[K], within collections.Ranger[K], limit int) (keys []K) {
	if limit > 0 {
		must.Do(set.Walk(ctx, within, func(key K) (bool, error) {
			keys = append(keys, key)
			return len(keys) == limit, nil
		}))
	}
	return keys
}

func setMember[K any](ctx context.Context, set collections.KeySet[K], key K, was, is bool) {
	switch {
	case is && !was:
		must.Do(set.Set(ctx, key))
	case was && !is:
		must.Do(set.Remove(ctx, key))
	}
}
