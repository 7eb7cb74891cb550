package types

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/internal/check"
)

// Validate checks what needs no state. No schedule is a valid one.
func (s *FeeDiscountSchedule) Validate() error {
	if s == nil {
		return nil
	}
	return check.As(ErrInvalidSchedule,
		check.Range("bucket_count", s.BucketCount, 1, MaxBuckets),
		check.Range("bucket_duration_seconds", s.BucketDurationSeconds, MinPeriodSeconds, MaxPeriodSeconds),
		s.Scope.validate(),
		s.validateTiers(),
	)
}

func (s *FeeDiscountSchedule) validateTiers() error {
	if err := check.Range("the number of tiers", len(s.Tiers), 1, MaxTiers); err != nil {
		return err
	}
	for i, tier := range s.Tiers {
		err := cmp.Or(
			checkTotal("stake", tier.Stake),
			checkTotal("volume", tier.Volume),
			check.Range("maker_discount_ppm", tier.MakerDiscountPpm, 0, units.OneMillion),
			check.Range("taker_discount_ppm", tier.TakerDiscountPpm, 0, units.OneMillion),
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
