package types

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/clobchain/clobchain/units"
)

// Validate checks what needs no state. No schedule is a valid one.
func (s *FeeDiscountSchedule) Validate() error {
	if s == nil {
		return nil
	}
	return wrap(ErrInvalidSchedule, cmp.Or(
		within("bucket_count", s.BucketCount, 1, MaxBuckets),
		within("bucket_duration_seconds", s.BucketDurationSeconds, MinPeriodSeconds, MaxPeriodSeconds),
		s.Scope.validate(),
		s.validateTiers(),
	))
}

func (s *FeeDiscountSchedule) validateTiers() error {
	if err := within("the number of tiers", len(s.Tiers), 1, MaxTiers); err != nil {
		return err
	}
	for i, tier := range s.Tiers {
		err := cmp.Or(
			checkTotal("stake", tier.Stake),
			checkTotal("volume", tier.Volume),
			within("maker_discount_ppm", tier.MakerDiscountPpm, 0, units.OneMillion),
			within("taker_discount_ppm", tier.TakerDiscountPpm, 0, units.OneMillion),
		)
		if err == nil && i > 0 {
			err = tier.checkAbove(s.Tiers[i-1])
		}
		if err != nil {
			return fmt.Errorf("tier %d: %w", i+1, err)
		}
	}
	return nil
}

// checkAbove sees to it that the last tier which a trader reaches is also the best.
func (t Tier) checkAbove(lower Tier) error {
	switch {
	case t.Stake.LT(lower.Stake) || t.Volume.LT(lower.Volume) || t.Stake == lower.Stake && t.Volume == lower.Volume:
		return errors.New("it must need more stake or volume than the tier before it, and less of neither")
	case t.MakerDiscountPpm < lower.MakerDiscountPpm || t.TakerDiscountPpm < lower.TakerDiscountPpm:
		return fmt.Errorf("its discounts must be at least those of the tier before it, %s and %s", lower.MakerDiscountPpm.Percent(), lower.TakerDiscountPpm.Percent())
	}
	return nil
}

// KeepsBucketsOf reports whether the volume that was counted under the old schedule still counts.
func (s *FeeDiscountSchedule) KeepsBucketsOf(old *FeeDiscountSchedule) bool {
	return old != nil && s.BucketCount == old.BucketCount && s.BucketDurationSeconds == old.BucketDurationSeconds && s.Scope.hasSameDenoms(&old.Scope)
}

// Window is the buckets that count at some time.
type Window struct {
	Cycle       uint64
	First, Last int64
}

// WindowAt returns the running bucket and those before it.
func (s *FeeDiscountSchedule) WindowAt(cycle Cycle, now int64) Window {
	running := max(now-cycle.StartTime, 0) / s.BucketDurationSeconds
	return Window{Cycle: cycle.Number, First: running - int64(s.BucketCount) + 1, Last: running}
}

// TierOf returns the best tier that a trader reaches, and its number from 1. It asks for the stake only
// where that decides.
func (s *FeeDiscountSchedule) TierOf(volume units.Amount, stake func() units.Amount) (number uint32, reached Tier) {
	for _, tier := range s.Tiers {
		if volume.LT(tier.Volume) || tier.Stake.IsPositive() && stake().LT(tier.Stake) {
			break
		}
		number, reached = number+1, tier
	}
	return number, reached
}
