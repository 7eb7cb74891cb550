package app

import (
	"context"
	"fmt"

	storetypes "cosmossdk.io/store/types"
	upgradetypes "cosmossdk.io/x/upgrade/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/cosmos-sdk/types/module"
)

// upgradePlan is a plan that governance can schedule, and that this release carries out.
type upgradePlan struct {
	// name is the plan's name.
	name string
	// stores are those that the release adds, renames or deletes.
	stores storetypes.StoreUpgrades
}

// upgrades has one entry for each release that changed a block's result or the state's form. A node
// refuses to run without the entry of the chain's latest upgrade, so none is ever removed.
var upgrades []upgradePlan

// initUpgrades has each upgrade run the migrations of the modules whose ConsensusVersion has risen.
// It must come before the stores are loaded.
func (app *App) initUpgrades(configurator module.Configurator) error {
	for _, u := range upgrades {
		app.UpgradeKeeper.SetUpgradeHandler(u.name, func(ctx context.Context, _ upgradetypes.Plan, from module.VersionMap) (module.VersionMap, error) {
			return app.modules.RunMigrations(ctx, configurator, from)
		})
		// The release before this one wrote the plan there when it halted.
		due, err := app.UpgradeKeeper.ReadUpgradeInfoFromDisk()
		if err != nil {
			return fmt.Errorf("read %s: %w", upgradetypes.UpgradeInfoFilename, err)
		}
		if due.Name == u.name && !app.UpgradeKeeper.IsSkipHeight(due.Height) {
			app.SetStoreLoader(upgradetypes.UpgradeStoreLoader(due.Height, &u.stores))
		}
	}
	return nil
}

func (app *App) upgradeDue(ctx sdk.Context) bool {
	plan, err := app.UpgradeKeeper.GetUpgradePlan(ctx)
	return err == nil && plan.ShouldExecute(ctx.BlockHeight())
}
