package keeper

import (
	sdk "github.com/cosmos/cosmos-sdk/types"
	authtypes "github.com/cosmos/cosmos-sdk/x/auth/types"

	"github.com/clobchain/clobchain/internal/isolate"
	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/x/incentives/types"
	"github.com/clobchain/clobchain/x/internal/base"
)

// BeginBlock runs the block steps. It comes before any fill, so no fill counts for a pool that has ended.
// A step that fails is undone alone, and tried again in the next block.
func (k *Keeper) BeginBlock(ctx sdk.Context) {
	params, progress, campaign := k.Params(ctx), must.Get(k.progress.Get(ctx)), orNil(k.campaign.Get(ctx))
	poolEnded := campaign != nil && campaign.HasEnded(campaign.Pools[0], base.Now(ctx))
	if poolEnded {
		k.step(ctx, "end pools", func(ctx sdk.Context, p *types.Progress) error { return k.endPools(ctx, p, campaign) })
	}
	if poolEnded || len(progress.Payouts) > 0 {
		k.step(ctx, "pay rewards", func(ctx sdk.Context, p *types.Progress) error {
			return k.payRewards(ctx, p, int(params.TradersPerBlock))
		})
	}
	if base.Now(ctx) >= progress.LastFeeTime+params.FeeIntervalSeconds {
		k.step(ctx, "pay stakers", func(ctx sdk.Context, p *types.Progress) error { return k.payStakers(ctx, p, params.FeeDenoms) })
	}
}

func (k *Keeper) step(ctx sdk.Context, name string, work func(sdk.Context, *types.Progress) error) {
	err := isolate.Run(ctx, func(ctx sdk.Context) error {
		progress := must.Get(k.progress.Get(ctx))
		if err := work(ctx, &progress); err != nil {
			return err
		}
		return k.progress.Set(ctx, progress)
	})
	if err != nil {
		ctx.Logger().Error("a block step was rolled back", "module", types.ModuleName, "step", name, "err", err)
	}
}

// payStakers hands fees to the fee collector, which x/distribution empties in each block.
func (k *Keeper) payStakers(ctx sdk.Context, progress *types.Progress, denoms []string) error {
	progress.LastFeeTime = base.Now(ctx)
	paid, err := k.with.Exchange.PayOutFees(ctx, authtypes.FeeCollectorName, denoms)
	if err != nil || paid.IsZero() {
		return err
	}
	return k.with.Events.Emit(ctx, &types.EventFeesPaidToStakers{Amount: paid})
}
