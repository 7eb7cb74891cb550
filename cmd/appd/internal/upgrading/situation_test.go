package upgrading

import (
	"testing"

	upgradetypes "cosmossdk.io/x/upgrade/types"
	"github.com/cometbft/cometbft/crypto/ed25519"
	cmttypes "github.com/cometbft/cometbft/types"
	"github.com/stretchr/testify/require"
)

func TestWhoMayUpgradeInTheNextBlock(t *testing.T) {
	plan := func(name string, height int64) *upgradetypes.Plan {
		return &upgradetypes.Plan{Name: name, Height: height}
	}
	// The state is at height 100. An empty refusal means that block 101 upgrades it.
	for name, c := range map[string]struct {
		situation
		refusal string
	}{
		"the plan is due":                    {situation{plan: plan("v2", 101)}, ""},
		"the plan is due, whatever is given": {situation{plan: plan("v2", 101), given: 7}, ""},
		"the plan is ahead":                  {situation{plan: plan("v2", 102), decidesAlone: true, given: 101}, "scheduled it for height 102"},
		"another plan is due":                {situation{plan: plan("other", 101), decidesAlone: true}, "--unsafe-skip-upgrades 101"},
		"another plan is ahead":              {situation{plan: plan("other", 102), decidesAlone: true}, ""},
		"others must agree":                  {situation{}, "--upgrade-height H"},
		"alone":                              {situation{decidesAlone: true, reached: 100}, ""},
		"alone, and behind its own blocks":   {situation{decidesAlone: true, reached: 101}, "already run up to block 101"},
		"behind, at the recorded height":     {situation{reached: 105, recorded: 101}, ""},
		"before the recorded height":         {situation{decidesAlone: true, recorded: 103}, "--halt-height 103"},
		"past the recorded height":           {situation{recorded: 100}, "--upgrade-height H"},
		"alone, past the recorded height":    {situation{decidesAlone: true, recorded: 100}, ""},
		"the next block is given":            {situation{given: 101}, ""},
		"a later block is given":             {situation{given: 102, decidesAlone: true, recorded: 101}, "--halt-height 102"},
		"the last block is given":            {situation{given: 100}, "appd rollback"},
		"an earlier block is given":          {situation{given: 99}, "is in the past"},
	} {
		t.Run(name, func(t *testing.T) {
			c.height = 100
			if c.refusal == "" {
				require.NoError(t, c.check())
				return
			}
			require.ErrorContains(t, c.check(), c.refusal)
			require.NotContains(t, c.check().Error(), "%!")
		})
	}
}

func TestWhoControlsAChain(t *testing.T) {
	own, other := ed25519.GenPrivKey().PubKey(), ed25519.GenPrivKey().PubKey()
	alone := cmttypes.NewValidatorSet([]*cmttypes.Validator{cmttypes.NewValidator(own, 1)})
	shared := func(ownPower int64) *cmttypes.ValidatorSet {
		return cmttypes.NewValidatorSet([]*cmttypes.Validator{cmttypes.NewValidator(own, ownPower), cmttypes.NewValidator(other, 1)})
	}
	for name, c := range map[string]struct {
		now, next     *cmttypes.ValidatorSet
		address       cmttypes.Address
		only, control bool
	}{
		"the only validator":     {alone, alone, own.Address(), true, true},
		"a follower":             {alone, alone, other.Address(), false, false},
		"a node with no key":     {alone, alone, nil, false, false},
		"a large one joins":      {alone, shared(1), own.Address(), false, false},
		"exactly two thirds":     {shared(2), shared(2), own.Address(), false, false},
		"over two thirds":        {shared(3), shared(3), own.Address(), false, true},
		"CometBFT has no record": {nil, nil, own.Address(), false, false},
	} {
		node := comet{validators: []*cmttypes.ValidatorSet{c.now, c.next}, address: c.address}
		require.Equal(t, []bool{c.only, c.control}, []bool{node.isOnlyValidator(), node.controlledBy(c.address)}, name)
	}
}
