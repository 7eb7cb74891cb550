package release_test

import (
	"testing"

	"github.com/stretchr/testify/require"
)

// CometBFT ends its process at the Nth of certain points, if FAIL_TEST_INDEX is N. A sole validator
// passes these in each block, counted from its start.
const (
	afterPrevote        = 0
	afterPrecommit      = 1
	afterBlockIsStored  = 3
	afterFinalizeBlock  = 5
	afterResultIsStored = 6
	afterCommit         = 7
	pointsInABlock      = 11
)

func (h home) crashAt(point int) {
	h.t.Helper()
	h.LaunchWithEnv([]string{"FAIL_TEST_INDEX=" + itoa(int64(point))}, "start")
	h.awaitExit()
	require.Contains(h.t, h.Log(), "fail-test "+itoa(int64(point)))
}

func TestTheUpgradeFollowsACrashOfTheRelease(t *testing.T) {
	begin(t)
	// The release dies in block 3. If it has not committed that block, the upgrade runs in it.
	for name, c := range map[string]struct {
		point  int
		height int64
	}{
		"with its proposal in the WAL":   {afterPrevote, 3},
		"with its precommit signed":      {afterPrecommit, 3},
		"with the block stored":          {afterBlockIsStored, 3},
		"with the block's result stored": {afterResultIsStored, 3},
		"with the block committed":       {afterCommit, 4},
	} {
		t.Run(name, func(t *testing.T) {
			h := releasedChain(t, 1)[0]
			h.crashAt(2*pointsInABlock + c.point)
			h.current().Start()
			require.Equal(t, c.height, h.loggedHeight())
			h.requireUpgradedAt(c.height)
		})
	}
}

func TestACrashInTheUpgradesBlockChangesNothing(t *testing.T) {
	begin(t)
	const height = 3
	released := releasedChain(t, 1)[0]
	released.crashAt(2*pointsInABlock - 1)
	for name, point := range map[string]int{"before the commit": afterFinalizeBlock, "after the commit": afterCommit} {
		t.Run(name, func(t *testing.T) {
			h := released.clone(t).current()
			h.crashAt(point)
			h.Start()
			h.requireUpgradedAt(height)
		})
	}
	t.Run("and nor does a rollback", func(t *testing.T) {
		h := released.clone(t).current()
		h.crashAt(pointsInABlock + afterPrevote)
		require.Contains(t, h.run("rollback"), "to height "+itoa(height-1))
		h.Start()
		h.requireUpgradedAt(height)
	})
}
