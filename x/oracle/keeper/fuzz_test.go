package keeper

import (
	"testing"

	"cosmossdk.io/math"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/internal/testkit/fuzz"
	"github.com/clobchain/clobchain/x/oracle/types"
)

func FuzzFeed(f *testing.F) {
	seed := feed{maxAge: 60, reports: []report{newReport("feeder", math.LegacyNewDec(20_000), 5), newReport("", math.LegacyOneDec(), 9)}}
	fuzz.Run(f, 1000, [][]byte{seed.encode()}, func(t *testing.T, data []byte) {
		decoded, err := decodeFeed(data, nil)
		if err != nil {
			require.ErrorIs(t, err, types.ErrCorruptState)
			return
		}
		require.Equal(t, data, decoded.encode())
	})
}
