// Package upgrading decides what a node does when it starts on the state of an earlier release: upgrade
// it in the next block, or refuse to start and say what to do.
package upgrading

import (
	"fmt"

	"github.com/cosmos/cosmos-sdk/server"
	"github.com/spf13/cast"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/internal/devnet"
)

// FlagHeight is the flag of "appd start" that gives the height of an upgrade which governance did not schedule.
const FlagHeight = "upgrade-height"

// Prepare is the part of a start that comes before the node opens its databases.
func Prepare(serverCtx *server.Context) error {
	given, err := givenHeight(serverCtx)
	if err != nil || given != 0 || !runsComet(serverCtx) {
		return err
	}
	return AlignDevnet(serverCtx.Config.RootDir)
}

// Arrange tells a starting app in which block to upgrade, or returns why it must not start.
func Arrange(a *app.App, serverCtx *server.Context) (Replay, error) {
	given, err := givenHeight(serverCtx)
	if err != nil {
		return Replay{}, err
	}
	if a.LastBlockHeight() == 0 {
		a.UpgradeAt(given) // state sync may bring the state from just before it
		return fromGenesis(serverCtx, given)
	}
	if !a.NeedsUpgrade() {
		return Replay{}, nil
	}
	return Replay{}, arrangeUpgrade(a, serverCtx, given)
}

func arrangeUpgrade(a *app.App, serverCtx *server.Context, given int64) error {
	upgrade, config := app.LatestUpgrade(), serverCtx.Config
	if serverCtx.Viper.GetBool("grpc-only") {
		return fmt.Errorf("this node's state is from before the upgrade %s, and --grpc-only runs no block that could upgrade it: serve it with the %s binary",
			upgrade.Name, upgrade.Previous)
	}
	s, err := situationOf(a, config.RootDir)
	if err != nil {
		return err
	}
	s.given = given
	if runsComet(serverCtx) {
		comet, err := readComet(config)
		if err != nil {
			return err
		}
		nodes, _ := devnet.Find(config.RootDir) // Prepare has reported any fault
		s.reached = comet.reached
		s.decidesAlone = comet.isOnlyValidator() || len(nodes) == 1 && comet.controlledBy(comet.address)
	}
	if err := s.check(); err != nil {
		return err
	}

	height := s.next()
	if s.plan != nil && s.plan.Name == upgrade.Name {
		serverCtx.Logger.Warn(fmt.Sprintf("upgrading to %s at height %d, as governance has scheduled", upgrade.Name, height))
		return nil
	}
	if given == 0 {
		err = recordHeight(config.RootDir, height)
	}
	a.UpgradeAt(height)
	// A devnet's log shows nothing below a warning.
	serverCtx.Logger.Warn(fmt.Sprintf("upgrading to %s at height %d: start any other node of this chain with --%s %[2]d", upgrade.Name, height, FlagHeight))
	return err
}

func givenHeight(serverCtx *server.Context) (int64, error) {
	value := serverCtx.Viper.Get(FlagHeight)
	height, err := cast.ToInt64E(value)
	if err != nil || height < 0 {
		return 0, fmt.Errorf("--%s is %v: give the height of the block that upgrades the chain", FlagHeight, value)
	}
	return height, nil
}

// runsComet is false where CometBFT is off, or is another process that holds its databases.
func runsComet(serverCtx *server.Context) bool {
	return serverCtx.Viper.GetBool("with-comet") && !serverCtx.Viper.GetBool("grpc-only")
}
