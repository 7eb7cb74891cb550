package app

import (
	"errors"
	"fmt"
	"slices"

	sdk "github.com/cosmos/cosmos-sdk/types"
	distrtypes "github.com/cosmos/cosmos-sdk/x/distribution/types"
	slashingtypes "github.com/cosmos/cosmos-sdk/x/slashing/types"
	stakingtypes "github.com/cosmos/cosmos-sdk/x/staking/types"

	clobtypes "github.com/clobchain/clobchain/x/clob/types"
	exchangetypes "github.com/clobchain/clobchain/x/exchange/types"
)

// resetHeights clears every block height that the stock modules remember.
func (app *App) resetHeights(ctx sdk.Context, jailAllowed []string) error {
	if err := app.restartRewards(ctx); err != nil {
		return err
	}
	if err := app.resetValidators(ctx, jailAllowed); err != nil {
		return err
	}
	return app.resetEntries(ctx)
}

// restartRewards pays out all rewards, since their periods are tied to heights, and starts them again.
func (app *App) restartRewards(ctx sdk.Context) error {
	distr := app.DistributionKeeper
	validators, err := app.StakingKeeper.GetAllValidators(ctx)
	if err != nil {
		return err
	}
	delegations, err := app.StakingKeeper.GetAllDelegations(ctx)
	if err != nil {
		return err
	}
	eachDelegation := func(do func(sdk.AccAddress, sdk.ValAddress) error) error {
		for _, d := range delegations {
			operator, err := sdk.ValAddressFromBech32(d.ValidatorAddress)
			if err != nil {
				return err
			}
			if err := do(sdk.MustAccAddressFromBech32(d.DelegatorAddress), operator); err != nil {
				return err
			}
		}
		return nil
	}

	if err := eachDelegation(func(delegator sdk.AccAddress, operator sdk.ValAddress) error {
		_, err := distr.WithdrawDelegationRewards(ctx, delegator, operator)
		return err
	}); err != nil {
		return err
	}
	distr.DeleteAllValidatorSlashEvents(ctx)
	distr.DeleteAllValidatorHistoricalRewards(ctx)

	ctx = ctx.WithBlockHeight(0)
	for _, validator := range validators {
		if err := app.restartValidatorRewards(ctx, validator); err != nil {
			return err
		}
	}
	return eachDelegation(func(delegator sdk.AccAddress, operator sdk.ValAddress) error {
		if err := distr.Hooks().BeforeDelegationCreated(ctx, delegator, operator); err != nil {
			return err
		}
		return distr.Hooks().AfterDelegationModified(ctx, delegator, operator)
	})
}

// restartValidatorRewards pays the commission and gives the fractions left over to the community pool.
func (app *App) restartValidatorRewards(ctx sdk.Context, validator stakingtypes.Validator) error {
	distr := app.DistributionKeeper
	operator, err := sdk.ValAddressFromBech32(validator.OperatorAddress)
	if err != nil {
		return err
	}
	if _, err := distr.WithdrawValidatorCommission(ctx, operator); err != nil && !errors.Is(err, distrtypes.ErrNoValidatorCommission) {
		return err
	}
	fractions, err := distr.GetValidatorOutstandingRewardsCoins(ctx, operator)
	if err != nil {
		return err
	}
	pool, err := distr.FeePool.Get(ctx)
	if err != nil {
		return err
	}
	pool.CommunityPool = pool.CommunityPool.Add(fractions...)
	if err := distr.FeePool.Set(ctx, pool); err != nil {
		return err
	}
	return distr.Hooks().AfterValidatorCreated(ctx, operator)
}

func (app *App) resetValidators(ctx sdk.Context, jailAllowed []string) error {
	staking := app.StakingKeeper
	validators, err := staking.GetAllValidators(ctx)
	if err != nil {
		return err
	}
	for _, operator := range jailAllowed {
		if !slices.ContainsFunc(validators, func(v stakingtypes.Validator) bool { return v.OperatorAddress == operator }) {
			return fmt.Errorf("%q is not the operator address of a validator", operator)
		}
	}
	// A validator that the update below unbonds takes its unbonding height from ctx.
	ctx = ctx.WithBlockHeight(0)
	for _, validator := range validators {
		validator.UnbondingHeight = 0
		if len(jailAllowed) > 0 && !slices.Contains(jailAllowed, validator.OperatorAddress) {
			validator.Jailed = true
			if err := staking.DeleteValidatorByPowerIndex(ctx, validator); err != nil {
				return err
			}
		}
		if err := staking.SetValidator(ctx, validator); err != nil {
			return err
		}
	}
	_, err = staking.ApplyAndReturnValidatorSetUpdates(ctx)
	return err
}

// resetEntries clears the heights in unbondings, redelegations and signing records.
func (app *App) resetEntries(ctx sdk.Context) error {
	staking, slashing := app.StakingKeeper, app.SlashingKeeper
	var errs []error
	unbondings := staking.IterateUnbondingDelegations(ctx, func(_ int64, u stakingtypes.UnbondingDelegation) bool {
		for i := range u.Entries {
			u.Entries[i].CreationHeight = 0
		}
		errs = append(errs, staking.SetUnbondingDelegation(ctx, u))
		return false
	})
	redelegations := staking.IterateRedelegations(ctx, func(_ int64, r stakingtypes.Redelegation) bool {
		for i := range r.Entries {
			r.Entries[i].CreationHeight = 0
		}
		errs = append(errs, staking.SetRedelegation(ctx, r))
		return false
	})
	signing := slashing.IterateValidatorSigningInfos(ctx, func(address sdk.ConsAddress, info slashingtypes.ValidatorSigningInfo) bool {
		info.StartHeight = 0
		errs = append(errs, slashing.SetValidatorSigningInfo(ctx, address, info))
		return false
	})
	return errors.Join(append(errs, unbondings, redelegations, signing)...)
}

// restartExchangeHeights is the exchange's part of an export for zero height.
func (app *App) restartExchangeHeights(genesis GenesisState, height int64) {
	for module, state := range map[string]interface {
		sdk.Msg
		RestartHeights(int64)
	}{clobtypes.ModuleName: &clobtypes.GenesisState{}, exchangetypes.ModuleName: &exchangetypes.GenesisState{}} {
		if raw := genesis[module]; raw != nil {
			app.encoding.Codec.MustUnmarshalJSON(raw, state)
			state.RestartHeights(height)
			genesis[module] = app.encoding.Codec.MustMarshalJSON(state)
		}
	}
}
