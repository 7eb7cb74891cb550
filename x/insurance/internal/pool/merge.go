package pool

import (
	"cosmossdk.io/math"

	"github.com/clobchain/clobchain/x/insurance/types"
)

// mergeShares keeps the shares that a base unit buys below 10^36, however often losses have diluted
// them, so that no deposit can take the total to 2^256. A unit still buys 10^18 afterwards, so the
// fraction of a share that a holder loses is worth nothing. The total rounds up and stays enough for all.
func mergeShares(f *types.Fund) {
	for f.TotalShares.Quo(f.Balance).QuoRaw(types.MergeRatio).GTE(math.NewInt(types.SharesPerUnit)) {
		f.TotalShares = f.TotalShares.SubRaw(1).QuoRaw(types.MergeRatio).AddRaw(1)
		f.OwnShares = f.OwnShares.QuoRaw(types.MergeRatio)
		f.Merges++
	}
}
