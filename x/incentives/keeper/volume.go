package keeper

import (
	"slices"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/incentives/types"
)

// roll drops the buckets that no longer count. It is done when a record is read, so that neither a new
// bucket nor a new cycle costs a block anything.
func roll(t *types.Trader, w window) {
	t.Buckets = slices.DeleteFunc(t.Buckets, func(b types.Bucket) bool { return t.CycleNumber != w.Cycle || b.Index < w.First })
	t.CycleNumber = w.Cycle
}

// volumeOf returns the sum of the buckets.
func volumeOf(t *types.Trader) (volume units.Amount) {
	for _, b := range t.Buckets {
		volume = volume.Add(b.Volume)
	}
	return volume
}

// addVolume adds to the running bucket.
func addVolume(t *types.Trader, bucket int64, volume units.Amount) {
	if n := len(t.Buckets); n == 0 || t.Buckets[n-1].Index < bucket {
		t.Buckets = append(t.Buckets, types.Bucket{Index: bucket})
	}
	last := &t.Buckets[len(t.Buckets)-1]
	last.Volume = last.Volume.Add(volume)
}

// quoteIn returns the entry of a market's quote denom, or nil if the market takes no part.
func quoteIn(s *types.Scope, marketID uint32, denom string) *types.QuoteDenom {
	i := slices.IndexFunc(s.QuoteDenoms, func(q types.QuoteDenom) bool { return q.Denom == denom })
	if i < 0 || slices.Contains(s.ExcludedMarketIds, marketID) {
		return nil
	}
	return &s.QuoteDenoms[i]
}

// volumeFloor returns quote units as a volume. The decimals are governance's and not the market's,
// since anyone may launch a market.
func volumeFloor(q *types.QuoteDenom, value units.Amount) units.Amount {
	if q.Decimals > types.VolumeDecimals {
		return value.DivFloor(units.Pow10(int(q.Decimals) - types.VolumeDecimals))
	}
	return value.Mul(units.Pow10(types.VolumeDecimals - int(q.Decimals)))
}
