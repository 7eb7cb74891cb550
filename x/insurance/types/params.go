package types

import "github.com/clobchain/clobchain/x/internal/check"

const (
	secondsPerDay = 24 * 60 * 60

	// MaxRedemptionDelaySeconds keeps a mistyped parameter from locking shares for good.
	MaxRedemptionDelaySeconds = 365 * secondsPerDay
	// MaxRedemptionsPerBlock bounds the block step. The rest wait, in order.
	MaxRedemptionsPerBlock = 100
)

// DefaultParams pays redemptions after 14 days.
func DefaultParams() Params {
	return Params{RedemptionDelaySeconds: 14 * secondsPerDay}
}

// Validate accepts a delay of up to a year.
func (p Params) Validate() error {
	return check.As(ErrInvalidParams, check.Range("redemption_delay_seconds", p.RedemptionDelaySeconds, 0, MaxRedemptionDelaySeconds))
}
