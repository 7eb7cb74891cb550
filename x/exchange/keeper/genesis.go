package keeper

import (
	"errors"

	"cosmossdk.io/collections"
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/base"
)

// InitGenesis writes a genesis, and refuses one whose money does not add up. The bank, the proposals and
// the insurance funds must be there already.
func (k *Keeper) InitGenesis(ctx sdk.Context, genesis *types.GenesisState) error {
	if err := genesis.Validate(); err != nil {
		return err
	}
	// Made now, before a trading key or a grant can put an ordinary account at its address.
	k.with.Accounts.GetModuleAccount(ctx, types.ModuleName)
	k.env.Invalidate()
	params := genesis.Params
	params.Clearing = params.Clearing.OrDefault()
	must.Do(k.store.Params.Set(ctx, params))
	must.Do(k.store.Watchlist.Set(ctx, genesis.Watchlist))
	states := map[uint32]*types.MarketState{}
	for i, standing := range genesis.MarketStates {
		states[standing.MarketId] = &genesis.MarketStates[i]
	}
	l := k.read(ctx)
	for _, m := range genesis.Markets {
		standing := giveTerms(&m, states[m.Id], params.Clearing)
		if err := l.AddMarket(m, standing); err != nil {
			return err
		}
	}
	for _, subaccount := range genesis.Subaccounts {
		l.Import(subaccount)
	}
	for _, claim := range genesis.Claims {
		must.Do(k.store.Claims.Set(ctx, collections.Join(claim.MarketId, claim.Id), claim))
	}
	for _, fee := range genesis.Fees {
		amount, err := types.CoinAmount(fee)
		if err != nil {
			return err
		}
		k.store.SetFee(ctx, fee.Denom, amount)
	}
	for _, shortage := range genesis.Shortages {
		amount, err := types.CoinAmount(shortage)
		if err != nil {
			return err
		}
		k.store.SetShortage(ctx, shortage.Denom, amount)
	}
	if err := errors.Join(k.checkBank(ctx), k.checkMarkets(ctx), k.checkBareDebts(ctx)); err != nil {
		return types.ErrInvalidGenesis.Wrap(err.Error())
	}
	return k.noteOpenProposals(ctx)
}

// ExportGenesis returns the whole state.
func (k *Keeper) ExportGenesis(ctx sdk.Context) *types.GenesisState {
	return &types.GenesisState{
		Params:       k.Params(ctx),
		Markets:      base.Values(ctx, k.store.Markets),
		MarketStates: base.Values(ctx, k.store.MarketStates),
		Subaccounts:  base.Values(ctx, k.store.Subaccounts),
		Claims:       base.Values(ctx, k.store.Claims),
		Fees:         k.Fees(ctx),
		Shortages:    k.Shortages(ctx),
		Watchlist:    must.Get(k.store.Watchlist.Get(ctx)),
	}
}
