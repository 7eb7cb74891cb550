package pricevotes

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/x/oracle/types"
)

func TestLargestVotesFitTheirBound(t *testing.T) {
	vote := types.SignedPriceVote{Validator: make([]byte, 20), Power: 1 << 60, Extension: make([]byte, types.MaxVoteBytes), Signature: make([]byte, 64)}
	var votes []types.SignedPriceVote
	for range 3 {
		votes = append(votes, vote)
		decoded, err := decode(Encode(votes), len(votes))
		require.NoError(t, err)
		require.Equal(t, votes, decoded)
	}
}

func FuzzDecode(f *testing.F) {
	valid := Encode([]types.SignedPriceVote{{Validator: []byte("v"), Power: 1, Extension: []byte("e"), Signature: []byte("s")}})
	for _, seed := range [][]byte{{}, Encode(nil), valid, valid[:len(valid)-1], valid[:20], append(valid[:len(valid):len(valid)], 0x1a, 0)} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, raw []byte) {
		tx, rest := Cut([][]byte{raw})
		require.Equal(t, tx == nil, len(rest) == 1)
		if votes, err := decode(tx, 4); tx != nil && err == nil {
			require.Equal(t, raw, Encode(votes))
		}
	})
}
