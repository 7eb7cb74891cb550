package keeper

import (
	"context"
	"errors"
	"slices"

	"cosmossdk.io/collections"

	"github.com/clobchain/clobchain/x/internal/base"
	"github.com/clobchain/clobchain/x/oracle/types"
)

// record stores a valid report and returns the feed that holds it.
func (t table) record(ctx context.Context, params types.Params, r types.Report) (feed, error) {
	f := feed{maxAge: params.MaxPriceAgeSeconds}
	bz, err := t.feeds.Get(ctx, r.Symbol)
	switch {
	case err == nil:
		f, err = decodeFeed(bz, nil)
	case errors.Is(err, collections.ErrNotFound):
		err = t.countSymbol(ctx, r.Symbol)
	}
	if err != nil {
		return feed{}, err
	}
	f.put(newReport(r.Feeder, r.Price, r.Time))
	return f, t.feeds.Set(ctx, r.Symbol, f.encode())
}

func (t table) countSymbol(ctx context.Context, symbol string) error {
	count, err := t.symbolCount.Peek(ctx)
	if err != nil {
		return err
	}
	if count >= types.MaxSymbols {
		return types.ErrTooManySymbols.Wrapf("%s is new, and the oracle already has its limit of %d", symbol, types.MaxSymbols)
	}
	return t.symbolCount.Set(ctx, count+1)
}

// setParams writes the parameters through to every feed, so that reads never need them.
func (k *Keeper) setParams(ctx context.Context, params types.Params) error {
	for _, t := range []table{k.feeders, k.validators} {
		iter, err := t.feeds.Iterate(ctx, nil)
		if err != nil {
			return err
		}
		feeds, err := iter.KeyValues()
		if err != nil {
			return err
		}
		for _, kv := range feeds {
			if err := k.applyParams(ctx, t, params, kv.Key, kv.Value); err != nil {
				return err
			}
		}
	}
	return k.params.Set(ctx, params)
}

func (k *Keeper) applyParams(ctx context.Context, t table, params types.Params, symbol string, stored []byte) error {
	f, err := decodeFeed(stored, nil)
	if err != nil {
		return err
	}
	now := base.Now(ctx)
	before := f.price(symbol, now)

	f.maxAge = params.MaxPriceAgeSeconds
	if t.kind == types.ORACLE_TYPE_FEEDER {
		f.reports = slices.DeleteFunc(f.reports, func(r report) bool { return !params.IsFeeder(string(r.feeder)) })
	}
	if len(f.reports) == 0 {
		// Open positions still need a last price to be valued at.
		f.put(newReport("", before.Price, before.Time))
	}
	if err := t.feeds.Set(ctx, symbol, f.encode()); err != nil {
		return err
	}

	after := f.price(symbol, now)
	if after.Price.Equal(before.Price) && after.Stale == before.Stale {
		return nil
	}
	return k.emitPrice(ctx, t.kind, after, "")
}

func (k *Keeper) emitPrice(ctx context.Context, kind types.OracleType, p types.Price, feeder string) error {
	return k.events.Emit(ctx, &types.EventPriceUpdate{
		OracleType: kind, Symbol: p.Symbol, Price: p.Price, Time: p.Time, Stale: p.Stale, Feeder: feeder,
	})
}
