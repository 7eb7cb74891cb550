package keeper

import (
	"context"
	"errors"

	"cosmossdk.io/collections"
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/x/exchange/types"
)

// InitGenesis writes a genesis, and refuses one whose money does not add up. The bank and the insurance
// funds must be there already.
func (k *Keeper) InitGenesis(ctx sdk.Context, genesis *types.GenesisState) error {
	if err := genesis.Validate(); err != nil {
		return err
	}
	// Made now, before a trading key or a grant can put an ordinary account at its address.
	k.accounts.GetModuleAccount(ctx, types.ModuleName)
	must.Do(k.Store.Params.Set(ctx, genesis.Params))
	must.Do(k.Store.Watchlist.Set(ctx, genesis.Watchlist))
	states := map[uint32]*types.MarketState{}
	for i, state := range genesis.MarketStates {
		states[state.MarketId] = &genesis.MarketStates[i]
	}
	l := k.Open(ctx)
	for _, m := range genesis.Markets {
		if err := l.AddMarket(m, states[m.Id]); err != nil {
			return err
		}
	}
	for _, subaccount := range genesis.Subaccounts {
		l.Import(subaccount)
	}
	for _, claim := range genesis.Claims {
		must.Do(k.Store.Claims.Set(ctx, collections.Join(claim.MarketId, claim.Id), claim))
	}
	for _, fee := range genesis.Fees {
		amount, err := types.CoinAmount(fee)
		if err != nil {
			return err
		}
		k.Store.SetFee(ctx, fee.Denom, amount)
	}
	if err := errors.Join(k.checkBank(ctx), k.checkMarkets(ctx)); err != nil {
		return types.ErrInvalidGenesis.Wrap(err.Error())
	}
	return nil
}

// ExportGenesis returns the whole state.
func (k *Keeper) ExportGenesis(ctx sdk.Context) *types.GenesisState {
	return &types.GenesisState{
		Params:       must.Get(k.Store.Params.Get(ctx)),
		Markets:      values(ctx, k.Store.Markets),
		MarketStates: values(ctx, k.Store.MarketStates),
		Subaccounts:  values(ctx, k.Store.Subaccounts),
		Claims:       values(ctx, k.Store.Claims),
		Fees:         k.fees(ctx),
		Watchlist:    must.Get(k.Store.Watchlist.Get(ctx)),
	}
}

func values[K, V any](ctx context.Context, m collections.Map[K, V]) []V {
	return must.Get(must.Get(m.Iterate(ctx, nil)).Values())
}

func (k *Keeper) fees(ctx context.Context) (fees sdk.Coins) {
	for _, denom := range must.Get(must.Get(k.Store.Fees.Iterate(ctx, nil)).Keys()) {
		if amount := k.Store.Fee(ctx, denom); !amount.IsZero() {
			fees = append(fees, sdk.Coin{Denom: denom, Amount: amount.Int()})
		}
	}
	return fees
}
