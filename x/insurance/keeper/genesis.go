package keeper

import (
	"errors"

	"cosmossdk.io/collections"
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/x/insurance/types"
	"github.com/clobchain/clobchain/x/internal/base"
)

// InitGenesis validates the state and writes it to an empty store. It must run after the bank's.
func (k *Keeper) InitGenesis(ctx sdk.Context, state *types.GenesisState) error {
	if err := state.Validate(); err != nil {
		return err
	}
	if err := k.checkBank(ctx, state.Funds); err != nil {
		return types.ErrInvalidGenesis.Wrap(err.Error())
	}
	// This creates the account, before anything can put an ordinary one at its address.
	k.accounts.GetModuleAccount(ctx, types.ModuleName)

	for _, fund := range state.Funds {
		if err := k.funds.Set(ctx, collections.Join(fund.Ticker, fund.Denom), fund); err != nil {
			return err
		}
	}
	for _, h := range state.Holdings {
		if err := k.setHolding(ctx, sdk.MustAccAddressFromBech32(h.Owner), h); err != nil {
			return err
		}
	}
	for _, r := range state.Redemptions {
		if err := k.enqueue(ctx, sdk.MustAccAddressFromBech32(r.Holding.Owner), r); err != nil {
			return err
		}
	}
	return errors.Join(k.params.Set(ctx, state.Params), k.lastRedemptionID.Set(ctx, state.LastRedemptionId))
}

// ExportGenesis lists everything in the order of its keys.
func (k *Keeper) ExportGenesis(ctx sdk.Context) *types.GenesisState {
	return &types.GenesisState{
		Params:           k.Params(ctx),
		Funds:            base.Values(ctx, k.funds),
		Holdings:         base.Values(ctx, k.holdings),
		Redemptions:      base.Values(ctx, k.redemptions),
		LastRedemptionId: must.Get(k.lastRedemptionID.Peek(ctx)),
	}
}
