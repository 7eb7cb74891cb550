package proposal_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	cmttypes "github.com/cometbft/cometbft/types"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app/internal/proposal"
)

// waiting makes candidates of 10 bytes each, with the block's overhead. In a name such as "Sap1",
// S or O is the lane, a is the signer, and p, c or x says that it places, cancels or does neither.
func waiting(names string) (candidates []proposal.Candidate) {
	effects := map[byte]proposal.Effect{'p': proposal.Places, 'c': proposal.Cancels, 'x': proposal.Other}
	for name := range strings.FieldsSeq(names) {
		s := proposal.Summary{ShortTerm: name[0] == 'S', Signers: []string{name[1:2]}, Effect: effects[name[2]], Gas: 1}
		if s.ShortTerm {
			s.Gas, s.Actions = 0, 1
		}
		candidates = append(candidates, proposal.Candidate{Tx: fmt.Appendf(nil, "%-8s", name), Summary: s})
	}
	return candidates
}

func TestSelect(t *testing.T) {
	room := func(txs int64) proposal.Limits { return proposal.Limits{Bytes: 10 * txs, Gas: 100, Actions: 100} }
	for name, c := range map[string]struct {
		limits        proposal.Limits
		waiting, want string
	}{
		"all that fits, in order":              {room(3), "Sap1 Obx1 Sac2", "Sap1 Obx1 Sac2"},
		"signers take turns":                   {room(4), "Sap1 Sap2 Sap3 Sap4 Sbp1 Sbp2", "Sap1 Sap2 Sbp1 Sbp2"},
		"cancels first":                        {room(2), "Sap1 Sbp1 Scc1 Scc2", "Scc1 Scc2"},
		"a cancel stays behind its placement":  {room(1), "Sap1 Sac2", "Sap1"},
		"ordinary ones keep half":              {room(4), "Sac1 Sbc1 Scc1 Sdc1 Oex1 Oex2 Oex3", "Sac1 Sbc1 Oex1 Oex2"},
		"the lane keeps half":                  {room(4), "Oac1 Obc1 Occ1 Odc1 Sep1 Sep2 Sep3", "Oac1 Obc1 Sep1 Sep2"},
		"a lane takes what the other leaves":   {room(4), "Oax1 Oax2 Oax3 Oax4 Sbp1", "Oax1 Oax2 Oax3 Sbp1"},
		"gas and actions bound their own lane": {proposal.Limits{Bytes: 100, Gas: 1, Actions: 2}, "Oax1 Oax2 Sbp1 Sbp2 Sbp3", "Oax1 Sbp1 Sbp2"},
		"no new orders": {
			proposal.Limits{Bytes: 100, Gas: 100, Actions: 100, NoNewOrders: true},
			"Oac1 Oap2 Oac3 Obx1 Sap1 Sac2", "Oac1 Obx1 Sac2",
		},
	} {
		t.Run(name, func(t *testing.T) {
			var got []string
			for _, tx := range proposal.Select(waiting(c.waiting), c.limits) {
				got = append(got, strings.TrimSpace(string(tx)))
			}
			require.Equal(t, c.want, strings.Join(got, " "))
		})
	}
}

func TestAskingForABlocksGasDoesNotKeepOthersOut(t *testing.T) {
	candidates := waiting("Oax1 Oax2 Obx1")
	candidates[0].Gas, candidates[1].Gas = 100, 100
	require.Equal(t, [][]byte{candidates[2].Tx}, proposal.Select(candidates, proposal.Limits{Bytes: 1000, Gas: 100}))
}

func TestAProposalKeepsItsLimitsAndEverySignersOrder(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		limits := proposal.Limits{Bytes: random.Int64N(8000), Gas: random.Uint64N(1500), Actions: random.IntN(1500)}
		candidates := make([]proposal.Candidate, 60)
		for i := range candidates {
			s := proposal.Summary{ShortTerm: random.IntN(2) == 0, Effect: proposal.Effect(random.IntN(3))}
			for range 1 + random.IntN(2) {
				s.Signers = append(s.Signers, fmt.Sprint(s.ShortTerm, random.IntN(8)))
			}
			if s.ShortTerm {
				s.Actions = random.IntN(100)
			} else {
				s.Gas = random.Uint64N(100)
			}
			candidates[i] = proposal.Candidate{Tx: append([]byte{byte(i)}, make([]byte, random.IntN(300))...), Summary: s}
		}

		txs := proposal.Select(candidates, limits)
		require.NoError(t, cmttypes.ToTxs(txs).Validate(limits.Bytes), "seed %d", seed)
		var gas uint64
		var actions int
		var skipped []string
		for i, c := range candidates {
			if len(txs) == 0 || int(txs[0][0]) != i {
				skipped = append(skipped, c.Signers...)
				continue
			}
			txs, gas, actions = txs[1:], gas+c.Gas, actions+c.Actions
			for _, signer := range c.Signers {
				require.False(t, slices.Contains(skipped, signer), "seed %d: %d went before its signer's earlier one", seed, i)
			}
		}
		require.Empty(t, txs, "seed %d: out of order", seed)
		require.LessOrEqual(t, gas, limits.Gas, "seed %d", seed)
		require.LessOrEqual(t, actions, limits.Actions, "seed %d", seed)
	}
}
