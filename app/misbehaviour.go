package app

import (
	"time"

	"cosmossdk.io/core/comet"
	abci "github.com/cometbft/cometbft/abci/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	stakingtypes "github.com/cosmos/cosmos-sdk/x/staking/types"
)

// jailedForever is the last second that a protobuf timestamp can hold.
var jailedForever = time.Date(9999, time.December, 31, 23, 59, 59, 0, time.UTC)

// punishMisbehaviour acts on the block's reports of double signing. CometBFT has
// verified them and dropped those that are too old. One that fails is undone alone.
func (app *App) punishMisbehaviour(ctx sdk.Context) []abci.Event {
	var events []abci.Event
	reports := ctx.CometInfo().GetEvidence()
	for i := range reports.Len() {
		report := reports.Get(i)
		if report.Type() != comet.DuplicateVote && report.Type() != comet.LightClientAttack {
			continue
		}
		branch, write := ctx.CacheContext()
		if err := app.punishDoubleSign(branch, report); err != nil {
			ctx.Logger().Error("could not punish a double sign",
				"validator", sdk.ConsAddress(report.Validator().Address()), "err", err)
			continue
		}
		write()
		events = append(events, branch.EventManager().ABCIEvents()...)
	}
	return events
}

// punishDoubleSign slashes the validator once and bars it for good.
func (app *App) punishDoubleSign(ctx sdk.Context, report comet.Evidence) error {
	slashing, address := app.SlashingKeeper, sdk.ConsAddress(report.Validator().Address())
	validator, err := app.StakingKeeper.GetValidatorByConsAddr(ctx, address)
	if err != nil {
		return err
	}
	if validator.IsUnbonded() || slashing.IsTombstoned(ctx, address) {
		return nil
	}
	fraction, err := slashing.SlashFractionDoubleSign(ctx)
	if err != nil {
		return err
	}
	// The stake behind a vote is that of an earlier block: validator updates take effect late.
	stakeHeight := report.Height() - sdk.ValidatorUpdateDelay
	if err := slashing.SlashWithInfractionReason(ctx, address, fraction, report.Validator().Power(), stakeHeight,
		stakingtypes.Infraction_INFRACTION_DOUBLE_SIGN); err != nil {
		return err
	}
	if !validator.IsJailed() {
		if err := slashing.Jail(ctx, address); err != nil {
			return err
		}
	}
	if err := slashing.JailUntil(ctx, address, jailedForever); err != nil {
		return err
	}
	return slashing.Tombstone(ctx, address)
}
