package proposal_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app/internal/proposal"
)

// signed makes candidates from names such as "a3b4", which a signs with sequence 3 and b with 4.
// "a" alone is a short-term transaction.
func signed(names string) (candidates []proposal.Candidate) {
	for name := range strings.FieldsSeq(names) {
		s := proposal.Summary{ShortTerm: len(name) == 1}
		for i := 0; i < len(name); i += 2 {
			s.Signers = append(s.Signers, name[i:i+1])
			if !s.ShortTerm {
				s.Sequences = append(s.Sequences, uint64(name[i+1]-'0'))
			}
		}
		candidates = append(candidates, proposal.Candidate{Tx: []byte(name), Summary: s})
	}
	return candidates
}

func TestInSequence(t *testing.T) {
	for name, c := range map[string]struct{ waiting, want string }{
		"in order":                    {"a3 b3 a a4 b", "a3 b3 a a4 b"},
		"swapped":                     {"a4 a5 b3 a3 b4 a6", "b3 a3 a4 a5 b4 a6"},
		"reversed":                    {"a6 a5 a4 a3", "a3 a4 a5 a6"},
		"a gap stops its signer":      {"a3 a5 a6 b3 a", "a3 b3 a"},
		"a used sequence":             {"a2 a3 a3 a4", "a3 a4"},
		"rivals for an awaited turn":  {"a4 a4b3 a3 b3", "a3 a4 b3"},
		"two signers wait for both":   {"a4b4 b5 a3 c3 b3", "a3 c3 b3 a4b4 b5"},
		"a gap stops a fellow signer": {"a3b4 a4 c3", "c3"},
	} {
		t.Run(name, func(t *testing.T) {
			asked := map[string]bool{}
			var got []string
			for _, candidate := range proposal.InSequence(signed(c.waiting), func(signer string) uint64 {
				require.False(t, asked[signer], "asked twice for %s", signer)
				asked[signer] = true
				return 3
			}) {
				got = append(got, string(candidate.Tx))
			}
			require.Equal(t, c.want, strings.Join(got, " "))
		})
	}
}
