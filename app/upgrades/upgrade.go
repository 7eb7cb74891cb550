// Package upgrades says what an upgrade is. Each has a folder here, with the name that governance schedules.
package upgrades

import (
	"context"

	storetypes "cosmossdk.io/store/types"
	upgradetypes "cosmossdk.io/x/upgrade/types"
	"github.com/cosmos/cosmos-sdk/types/module"
)

// Upgrade is all that changes in consensus from one release to the next. It must raise the
// ConsensusVersion of at least one module, because that is how a node knows old state.
type Upgrade struct {
	// Name is that of the plan, and of the release.
	Name string
	// Previous is the release that runs the blocks before it.
	Previous string
	// Stores are those that the release adds, renames or deletes. They change only under a plan of governance.
	Stores storetypes.StoreUpgrades
}

// Migrate returns the handler of an upgrade. It runs the migrations of each module whose version has risen.
func Migrate(modules *module.Manager, configurator module.Configurator) upgradetypes.UpgradeHandler {
	return func(ctx context.Context, _ upgradetypes.Plan, from module.VersionMap) (module.VersionMap, error) {
		return modules.RunMigrations(ctx, configurator, from)
	}
}
