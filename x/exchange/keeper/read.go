package keeper

import (
	"context"
	"iter"

	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/clearing"
	"github.com/clobchain/clobchain/x/internal/state"
)

// Params returns the parameters.
func (k *Keeper) Params(ctx context.Context) types.Params { return must.Get(k.store.Params.Get(ctx)) }

// HasMarket reports whether a market has this id.
func (k *Keeper) HasMarket(ctx context.Context, id uint32) bool {
	return must.Get(k.store.Markets.Has(ctx, id))
}

// Market returns a market's terms, state and price, or ErrMarketNotFound.
func (k *Keeper) Market(ctx context.Context, id uint32) (types.MarketInfo, error) {
	l := k.read(ctx)
	m, err := l.Market(id)
	if err != nil {
		return types.MarketInfo{}, err
	}
	return clearing.MarketInfo(l, m), nil
}

// MarketID returns the id of the newest market with this ticker, which must be in upper case, or ErrMarketNotFound.
func (k *Keeper) MarketID(ctx context.Context, ticker string) (uint32, error) {
	id, err := k.store.Tickers.Get(ctx, ticker)
	if err != nil {
		return 0, types.ErrMarketNotFound.Wrapf("no market has the ticker %.40q", ticker)
	}
	return id, nil
}

// Marks yields each market's id and mark price, in order of id.
func (k *Keeper) Marks(ctx context.Context) iter.Seq2[uint32, types.Mark] {
	return func(yield func(uint32, types.Mark) bool) {
		l := k.read(ctx)
		for _, id := range must.Get(must.Get(k.store.Markets.Iterate(ctx, nil)).Keys()) {
			if !yield(id, l.KnownMarket(id).Mark) {
				return
			}
		}
	}
}

// Subaccount returns a subaccount's balances and positions. One that was never used is empty.
func (k *Keeper) Subaccount(ctx context.Context, id types.SubaccountId) types.Subaccount {
	return k.read(ctx).Account(id).Subaccount
}

// Fees returns what the fee account holds.
func (k *Keeper) Fees(ctx context.Context) (fees sdk.Coins) {
	for _, denom := range must.Get(must.Get(k.store.Fees.Iterate(ctx, nil)).Keys()) {
		if amount := k.store.Fee(ctx, denom); !amount.IsZero() {
			fees = append(fees, sdk.Coin{Denom: denom, Amount: amount.Int()})
		}
	}
	return fees
}

// Shortages returns what each denom's pool is short of.
func (k *Keeper) Shortages(ctx context.Context) (shortages sdk.Coins) {
	for _, denom := range must.Get(must.Get(k.store.Shortages.Iterate(ctx, nil)).Keys()) {
		shortages = append(shortages, sdk.Coin{Denom: denom, Amount: k.store.Shortage(ctx, denom).Int()})
	}
	return shortages
}

// HoldsRedemptions reports whether a fund must pay no redemption now: while a debt waits in its market, the
// market is being settled, or its positions have no fresh price.
func (k *Keeper) HoldsRedemptions(ctx context.Context, ticker, denom string) bool {
	id, listed := state.Found(k.store.Tickers.Get(ctx, ticker))
	if !listed {
		return false
	}
	m := k.read(ctx).KnownMarket(id)
	return m.QuoteDenom == denom && clearing.HoldsRedemptions(m)
}
