// Package keeper stores the prices that feeders report and that validators vote for.
package keeper

import (
	"context"
	"errors"

	"cosmossdk.io/collections"
	"cosmossdk.io/core/store"
	"cosmossdk.io/math"
	"github.com/cosmos/cosmos-sdk/codec"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/x/internal/base"
	"github.com/clobchain/clobchain/x/oracle/types"
)

// Modules are the others that the Keeper works with.
type Modules struct {
	Events types.EventRecorder
}

// Keeper owns the oracle's store.
type Keeper struct {
	events    types.EventRecorder
	authority string

	params              collections.Item[types.Params]
	feeders, validators table
}

// A table holds the prices of one oracle type.
type table struct {
	kind        types.OracleType
	feeds       collections.Map[string, []byte]
	symbolCount collections.Sequence
}

func newTable(sb *collections.SchemaBuilder, kind types.OracleType, name string, prefix int) table {
	return table{
		kind:        kind,
		feeds:       collections.NewMap(sb, collections.NewPrefix(prefix), name+"_feeds", collections.StringKey, collections.BytesValue),
		symbolCount: collections.NewSequence(sb, collections.NewPrefix(prefix+1), name+"_symbol_count"),
	}
}

func (k *Keeper) table(kind types.OracleType) table {
	if kind == types.ORACLE_TYPE_VALIDATOR {
		return k.validators
	}
	return k.feeders
}

// NewKeeper returns the module. authority is the address that may change its parameters.
func NewKeeper(cdc codec.BinaryCodec, service store.KVStoreService, with Modules, authority string) *Keeper {
	sb := collections.NewSchemaBuilder(service)
	k := &Keeper{
		events:     with.Events,
		authority:  authority,
		params:     collections.NewItem(sb, collections.NewPrefix(0), "params", codec.CollValue[types.Params](cdc)),
		feeders:    newTable(sb, types.ORACLE_TYPE_FEEDER, "feeder", 1),
		validators: newTable(sb, types.ORACLE_TYPE_VALIDATOR, "validator", 3),
	}
	must.Get(sb.Build())
	return k
}

// Params returns the parameters.
func (k *Keeper) Params(ctx context.Context) types.Params { return must.Get(k.params.Get(ctx)) }

// Price returns a symbol's price in USD, with one store read. A stale price is no error: the caller
// decides what it is good for. A symbol that never had a price gives types.ErrPriceNotFound.
func (k *Keeper) Price(ctx context.Context, kind types.OracleType, symbol string) (types.Price, error) {
	if err := kind.Validate(); err != nil {
		return types.Price{}, err
	}
	if symbol == types.SymbolUSD {
		return types.Price{Symbol: symbol, Price: math.LegacyOneDec(), Time: base.Now(ctx)}, nil
	}
	bz, err := k.table(kind).feeds.Get(ctx, symbol)
	if errors.Is(err, collections.ErrNotFound) {
		if kind == types.ORACLE_TYPE_VALIDATOR {
			return types.Price{}, types.ErrPriceNotFound.Wrapf("validators with over two thirds of the stake have not reported %s", symbol)
		}
		return types.Price{}, types.ErrPriceNotFound.Wrapf("no feeder has reported %s", symbol)
	} else if err != nil {
		return types.Price{}, err
	}
	f, err := decodeFeed(bz, make([]report, 0, types.MaxFeeders))
	if err != nil {
		return types.Price{}, err
	}
	return f.price(symbol, base.Now(ctx)), nil
}
