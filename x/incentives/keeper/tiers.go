package keeper

import (
	"slices"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/incentives/types"
)

// keepsBuckets reports whether the volume that was counted under the old schedule still counts.
func keepsBuckets(s, old *types.FeeDiscountSchedule) bool {
	return old != nil && s.BucketCount == old.BucketCount && s.BucketDurationSeconds == old.BucketDurationSeconds && hasSameDenoms(&s.Scope, &old.Scope)
}

// window is the buckets that count at some time.
type window struct {
	Cycle       uint64
	First, Last int64
}

// windowAt returns the running bucket and those before it.
func windowAt(s *types.FeeDiscountSchedule, cycle types.Cycle, now int64) window {
	running := max(now-cycle.StartTime, 0) / s.BucketDurationSeconds
	return window{Cycle: cycle.Number, First: running - int64(s.BucketCount) + 1, Last: running}
}

// tierOf returns the best tier that a trader reaches, and its number from 1. It asks for the stake only
// where that decides.
func tierOf(s *types.FeeDiscountSchedule, volume units.Amount, stake func() units.Amount) (number uint32, reached types.Tier) {
	for _, tier := range s.Tiers {
		if volume.LT(tier.Volume) || tier.Stake.IsPositive() && stake().LT(tier.Stake) {
			break
		}
		number, reached = number+1, tier
	}
	return number, reached
}

func hasSameDenoms(s, other *types.Scope) bool {
	return len(s.QuoteDenoms) == len(other.QuoteDenoms) &&
		!slices.ContainsFunc(s.QuoteDenoms, func(q types.QuoteDenom) bool { return !slices.Contains(other.QuoteDenoms, q) })
}
