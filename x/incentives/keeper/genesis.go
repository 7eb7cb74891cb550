package keeper

import (
	"cmp"

	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/x/incentives/types"
	"github.com/clobchain/clobchain/x/internal/base"
)

// InitGenesis writes a genesis, and refuses one whose money does not add up. The bank must be there already.
func (k *Keeper) InitGenesis(ctx sdk.Context, genesis *types.GenesisState) error {
	if err := genesis.Validate(); err != nil {
		return err
	}
	// Made now, before a trading key or a grant can put an ordinary account at its address.
	k.with.Accounts.GetModuleAccount(ctx, types.ModuleName)
	progress := genesis.Progress
	progress.LastFeeTime = cmp.Or(progress.LastFeeTime, max(base.Now(ctx), 0))
	if genesis.Schedule != nil && progress.Cycle.Number == 0 {
		progress.Cycle = types.Cycle{Number: 1, StartTime: base.Now(ctx)}
	}
	must.Do(k.params.Set(ctx, genesis.Params))
	must.Do(k.progress.Set(ctx, progress))
	setOrRemove(ctx, k.schedule, genesis.Schedule)
	setOrRemove(ctx, k.campaign, genesis.Campaign)
	for _, t := range genesis.Traders {
		must.Do(k.traders.Set(ctx, t.Owner, t))
	}
	if err := k.checkBalance(ctx); err != nil {
		return types.ErrInvalidGenesis.Wrap(err.Error())
	}
	return nil
}

// ExportGenesis returns the whole state.
func (k *Keeper) ExportGenesis(ctx sdk.Context) *types.GenesisState {
	return &types.GenesisState{
		Params:   k.Params(ctx),
		Schedule: orNil(k.schedule.Get(ctx)),
		Campaign: orNil(k.campaign.Get(ctx)),
		Progress: must.Get(k.progress.Get(ctx)),
		Traders:  base.Values(ctx, k.traders),
	}
}
