package types_test

import (
	"testing"

	"cosmossdk.io/math"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/x/oracle/types"
)

func encode(prices ...types.SymbolPrice) []byte {
	return must.Get((&types.PriceVote{Prices: prices}).Marshal())
}

func at(symbol string, price int64) types.SymbolPrice {
	return types.SymbolPrice{Symbol: symbol, Price: math.LegacyNewDec(price)}
}

func TestExactlyTwoThirdsIsNoQuorum(t *testing.T) {
	votes := []types.SignedPriceVote{{Power: 200, Extension: encode(at("BTC", 100))}}
	require.Empty(t, types.Tally(votes, 300))
	require.Equal(t, []types.SymbolPrice{at("BTC", 100)}, types.Tally(votes, 299))
}

func TestUnderAThirdOfTheStakeCannotLeaveTheHonestRange(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var votes []types.SignedPriceVote
		var honest int64
		for _, power := range rapid.SliceOfN(rapid.Int64Range(3, 1<<50), 1, 20).Draw(t, "powers") {
			if honest += power; rapid.IntRange(0, 3).Draw(t, "left out") > 0 {
				votes = append(votes, types.SignedPriceVote{Power: power, Extension: encode(at("BTC", rapid.Int64Range(100, 110).Draw(t, "price")))})
			}
		}
		liar := types.SignedPriceVote{Power: (honest - 1) / 2, Extension: encode(at("BTC", rapid.SampledFrom([]int64{1, 1e9}).Draw(t, "lie")))}
		for _, p := range types.Tally(append(votes, liar), honest+liar.Power) {
			require.InDelta(t, 105, p.Price.TruncateInt64(), 5)
		}
	})
}

// A vote that is read could have been an honest one, and never counts twice for a symbol.
func FuzzDecodeVote(f *testing.F) {
	for _, seed := range [][]byte{
		nil,
		{0xff},
		{0x0a, 0x00},
		{0x0a, 0x05, 0x0a, 0x01, 'A', 0x12, 0x00},
		encode(at("BTC", 1), at("ETH", 2)),
		encode(at("BTC", 1), at("BTC", 2)), encode(at("USD", 2)), encode(at("BTC", -1)), encode(at("btc", 1)),
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, extension []byte) {
		if prices, err := types.DecodeVote(extension); err == nil && len(prices) > 0 {
			seen := map[string]bool{}
			for _, p := range prices {
				require.NoError(t, p.Validate())
				require.False(t, seen[p.Symbol])
				seen[p.Symbol] = true
			}
		}
		require.Empty(t, types.Tally([]types.SignedPriceVote{{Power: 1, Extension: extension}}, 2))
	})
}
