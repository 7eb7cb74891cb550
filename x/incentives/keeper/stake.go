package keeper

import (
	"context"

	"cosmossdk.io/math"
	sdk "github.com/cosmos/cosmos-sdk/types"
	staking "github.com/cosmos/cosmos-sdk/x/staking/types"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/incentives/types"
	"github.com/clobchain/clobchain/x/internal/base"
)

// refreshStake reads the stake into the record if the record's is too old, and reports whether it did.
// The trader's own changes show at once, through StakingHooks. A slash shows when the reading expires.
func (k *Keeper) refreshStake(ctx context.Context, t *types.Trader) bool {
	if base.Now(ctx) < t.StakeExpiryTime {
		return false
	}
	stake := math.LegacyZeroDec()
	for _, d := range must.Get(k.with.Staking.GetDelegatorDelegations(ctx, sdk.MustAccAddressFromBech32(t.Owner), types.MaxDelegations)) {
		validator := must.Get(k.with.Staking.GetValidator(ctx, must.Get(sdk.ValAddressFromBech32(d.ValidatorAddress))))
		stake = stake.Add(validator.TokensFromShares(d.Shares))
	}
	// To the nearest unit, since the shares of a slashed validator are worth a hair less than was paid for them.
	t.Stake, _ = units.FromInt(stake.RoundInt())
	t.StakeExpiryTime = base.Now(ctx) + types.StakeLifeSeconds
	return true
}

// StakingHooks returns what x/staking must call.
func (k *Keeper) StakingHooks() staking.StakingHooks { return hooks{k: k} }

type hooks struct {
	// An empty list does nothing, for the hooks that do not matter here.
	staking.MultiStakingHooks
	k *Keeper
}

func (h hooks) AfterDelegationModified(ctx context.Context, delegator sdk.AccAddress, _ sdk.ValAddress) error {
	return h.expireStake(ctx, delegator)
}

func (h hooks) BeforeDelegationRemoved(ctx context.Context, delegator sdk.AccAddress, _ sdk.ValAddress) error {
	return h.expireStake(ctx, delegator)
}

func (h hooks) expireStake(ctx context.Context, delegator sdk.AccAddress) error {
	t := h.k.trader(ctx, delegator.String())
	if t.StakeExpiryTime == 0 {
		return nil
	}
	t.StakeExpiryTime = 0
	return h.k.traders.Set(ctx, t.Owner, *t)
}
