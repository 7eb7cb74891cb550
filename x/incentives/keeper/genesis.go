package keeper

import (
	"cmp"
	"fmt"

	sdk "github.com/cosmos/cosmos-sdk/types"
	authtypes "github.com/cosmos/cosmos-sdk/x/auth/types"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/x/incentives/types"
)

// InitGenesis writes a genesis, and refuses one whose money does not add up. The bank must be there already.
func (k *Keeper) InitGenesis(ctx sdk.Context, genesis *types.GenesisState) error {
	if err := genesis.Validate(); err != nil {
		return err
	}
	// Made now, before a trading key or a grant can put an ordinary account at its address.
	k.with.Accounts.GetModuleAccount(ctx, types.ModuleName)
	progress := genesis.Progress
	progress.LastFeeTime = cmp.Or(progress.LastFeeTime, max(now(ctx), 0))
	if genesis.Schedule != nil && progress.Cycle.Number == 0 {
		progress.Cycle = types.Cycle{Number: 1, StartTime: now(ctx)}
	}
	must.Do(k.params.Set(ctx, genesis.Params))
	must.Do(k.progress.Set(ctx, progress))
	setOrRemove(ctx, k.schedule, genesis.Schedule)
	setOrRemove(ctx, k.campaign, genesis.Campaign)
	for _, t := range genesis.Traders {
		must.Do(k.traders.Set(ctx, t.Owner, t))
	}
	if err := k.CheckBalance(ctx); err != nil {
		return types.ErrInvalidGenesis.Wrap(err.Error())
	}
	return nil
}

// ExportGenesis returns the whole state.
func (k *Keeper) ExportGenesis(ctx sdk.Context) *types.GenesisState {
	return &types.GenesisState{
		Params:   must.Get(k.params.Get(ctx)),
		Schedule: orNil(k.schedule.Get(ctx)),
		Campaign: orNil(k.campaign.Get(ctx)),
		Progress: must.Get(k.progress.Get(ctx)),
		Traders:  must.Get(must.Get(k.traders.Iterate(ctx, nil)).Values()),
	}
}

// CheckBalance is the invariant that the module's account holds what is left of the payouts, exactly.
func (k *Keeper) CheckBalance(ctx sdk.Context) error {
	var left sdk.Coins
	for _, payout := range must.Get(k.progress.Get(ctx)).Payouts {
		left = left.Add(payout.Left...)
	}
	if held := k.with.Bank.GetAllBalances(ctx, authtypes.NewModuleAddress(types.ModuleName)); !held.Equal(left) {
		return fmt.Errorf("the module's account holds %q, and %q is left of the payouts", held, left)
	}
	return nil
}

// CheckPoints is the invariant that traders' points add up to those of their pools, and that each payout
// can pay its own. It reads the whole state.
func (k *Keeper) CheckPoints(ctx sdk.Context) error { return k.ExportGenesis(ctx).Validate() }
