package app

import (
	"errors"
	"fmt"

	upgradetypes "cosmossdk.io/x/upgrade/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/cosmos-sdk/types/module"

	"github.com/clobchain/clobchain/app/upgrades"
	v2 "github.com/clobchain/clobchain/app/upgrades/v2"
)

// allUpgrades has one entry for each release that changed a block's result or the state's form, oldest
// first. A node refuses to run without the entry of the chain's latest upgrade, so none is ever removed.
var allUpgrades = []upgrades.Upgrade{v2.Upgrade}

// LatestUpgrade returns the upgrade that brings a chain to this release's rules.
func LatestUpgrade() upgrades.Upgrade { return allUpgrades[len(allUpgrades)-1] }

// initUpgrades must come before the stores are loaded.
func (app *App) initUpgrades(configurator module.Configurator) error {
	// The release before this one wrote the plan there when it halted.
	due, err := app.UpgradeKeeper.ReadUpgradeInfoFromDisk()
	if err != nil {
		return fmt.Errorf("read %s: %w", upgradetypes.UpgradeInfoFilename, err)
	}
	for _, u := range allUpgrades {
		app.UpgradeKeeper.SetUpgradeHandler(u.Name, upgrades.Migrate(app.modules, configurator))
		if due.Name == u.Name && !app.UpgradeKeeper.IsSkipHeight(due.Height) {
			app.SetStoreLoader(upgradetypes.UpgradeStoreLoader(due.Height, &u.Stores))
		}
	}
	return nil
}

// UpgradeAt has the block at this height run the latest upgrade if the state has not had it, though
// governance has not scheduled it. Every node of the chain must be given the same height. Call it
// before the app is served.
func (app *App) UpgradeAt(height int64) { app.upgradeHeight = height }

// applyLatestUpgrade migrates the state in ctx, and records the upgrade as done at this height.
func (app *App) applyLatestUpgrade(ctx sdk.Context, height int64) error {
	info := ctx.HeaderInfo()
	info.Height = height
	return app.UpgradeKeeper.ApplyUpgrade(ctx.WithHeaderInfo(info), upgradetypes.Plan{Name: LatestUpgrade().Name, Height: height})
}

// upgradeWithoutPlan runs the upgrade of UpgradeAt. x/upgrade ends any upgrade by clearing the
// plan, so a plan for a later release is put back.
func (app *App) upgradeWithoutPlan(ctx sdk.Context) error {
	keeper := app.UpgradeKeeper
	later, err := keeper.GetUpgradePlan(ctx)
	if errors.Is(err, upgradetypes.ErrNoUpgradePlanFound) {
		return app.applyLatestUpgrade(ctx, ctx.BlockHeight())
	}
	if err != nil {
		return err
	}
	ibcClient, _ := keeper.GetUpgradedClient(ctx, later.Height) // most plans have none
	if err := app.applyLatestUpgrade(ctx, ctx.BlockHeight()); err != nil {
		return err
	}
	if err := keeper.ScheduleUpgrade(ctx, later); err != nil || ibcClient == nil {
		return err
	}
	return keeper.SetUpgradedClient(ctx, later.Height, ibcClient)
}

// runPreBlockers runs the modules' first step, which includes an upgrade that is due. It fails
// if the rest of the block would run on old state.
func (app *App) runPreBlockers(ctx sdk.Context) (*sdk.ResponsePreBlock, error) {
	if !app.oldState {
		return app.modules.PreBlock(ctx)
	}
	app.ClobKeeper.Invalidate()
	res, err := app.modules.PreBlock(ctx)
	if err != nil || !app.isOld(ctx) {
		return res, err
	}
	if ctx.BlockHeight() != app.upgradeHeight {
		u := LatestUpgrade()
		return nil, fmt.Errorf("block %d cannot run, because the state has not had the upgrade %s and that is not due: "+
			"run the %s binary until the upgrade's height", ctx.BlockHeight(), u.Name, u.Previous)
	}
	return &sdk.ResponsePreBlock{ConsensusParamsChanged: true}, app.upgradeWithoutPlan(ctx)
}
