package upgrading

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	upgradetypes "cosmossdk.io/x/upgrade/types"
	"github.com/cometbft/cometbft/libs/tempfile"

	"github.com/clobchain/clobchain/app"
)

// situation is what a node with old state knows at its start.
type situation struct {
	// height is that of the application's state.
	height int64
	// reached is the last block whose result the node has built on. It is above height after a rollback, or
	// if the application's database has lost writes. A block that was decided but not committed does not
	// count: nothing depends on its result yet, so it can be the upgrade's block.
	reached int64
	// plan is what governance has scheduled, if anything.
	plan *upgradetypes.Plan
	// given is the height of the flag, and recorded the one that an earlier start chose. Either may be 0.
	given, recorded int64
	// decidesAlone is set if no other operator has to agree on a height.
	decidesAlone bool
}

func situationOf(a *app.App, home string) (s situation, err error) {
	s.height = a.LastBlockHeight()
	plan, err := a.UpgradeKeeper.GetUpgradePlan(a.CheckContext())
	if err == nil {
		s.plan = &plan
	} else if !errors.Is(err, upgradetypes.ErrNoUpgradePlanFound) {
		return s, err
	}
	s.recorded, err = recordedHeight(home)
	return s, err
}

func (s situation) next() int64 { return s.height + 1 }

// check returns nil if the next block is the upgrade's, and otherwise what the operator must do.
func (s situation) check() error {
	upgrade := app.LatestUpgrade()
	refuse := func(format string, args ...any) error {
		return fmt.Errorf("this node's state, at height %d, has not had the upgrade %s. %s", s.height, upgrade.Name, fmt.Sprintf(format, args...))
	}
	if s.plan != nil {
		due := s.plan.ShouldExecute(s.next())
		switch {
		case s.plan.Name == upgrade.Name && due:
			return nil
		case s.plan.Name == upgrade.Name:
			return refuse("Governance has scheduled it for height %d: run the %s binary until it halts there, and then start this one",
				s.plan.Height, upgrade.Previous)
		case due:
			return refuse("The chain has halted for the upgrade %q, which this binary does not have: to drop that plan, every node runs the %s binary with --unsafe-skip-upgrades %d",
				s.plan.Name, upgrade.Previous, s.next())
		}
	}

	chosen := s.given
	// A record below the next block is from a start after which the operator went back to the old binary.
	if chosen == 0 && s.recorded >= s.next() {
		chosen = s.recorded
	}
	switch {
	case chosen == s.next():
		return nil
	case chosen > s.next():
		return refuse("That is at height %d, and the blocks before it need the %s binary: run that with --halt-height %[1]d until it halts, and then start this one again",
			chosen, upgrade.Previous)
	case chosen == s.height:
		return refuse(`The %s binary has run block %d, which is the upgrade's: undo it with "appd rollback", and then start this one again`, upgrade.Previous, chosen)
	case chosen != 0:
		return refuse("--%s %d is in the past, so the chain did not upgrade there: check the height with \"appd query upgrade applied %s\" on a node that has upgraded",
			FlagHeight, chosen, upgrade.Name)
	case !s.decidesAlone:
		return refuse("Run the %s binary until the chain halts for it, which governance schedules with \"appd tx upgrade software-upgrade %s\". "+
			"If the validators have chosen a height H by themselves, run the %[1]s binary with --halt-height H, and then this one with --%[3]s H",
			upgrade.Previous, upgrade.Name, FlagHeight)
	case s.reached > s.height:
		return refuse("The chain has already run up to block %d: start the %s binary until it has caught up, and then start this one again", s.reached, upgrade.Previous)
	}
	return nil
}

// heightFile keeps a height that a node chose by itself, so that a crash or a rollback cannot lead to another.
func heightFile(home string) string { return filepath.Join(home, "data", "upgrade-height") }

func recordHeight(home string, height int64) error {
	return tempfile.WriteFileAtomic(heightFile(home), fmt.Appendln(nil, height), 0o600)
}

func recordedHeight(home string) (int64, error) {
	text, err := os.ReadFile(heightFile(home))
	if errors.Is(err, fs.ErrNotExist) {
		return 0, nil
	}
	if err != nil {
		return 0, err
	}
	height, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64)
	if err != nil {
		return 0, fmt.Errorf("%s should hold the height of an upgrade: %w", heightFile(home), err)
	}
	return height, nil
}
