package types

import (
	"slices"

	sdk "github.com/cosmos/cosmos-sdk/types"
)

const (
	// MaxFeeders bounds the cost of reading a price.
	MaxFeeders = 32
	// MaxFeederLength is the longest feeder address, in bytes of text.
	MaxFeederLength = 128
)

// DefaultParams lists no feeder, and lets prices go stale after a minute.
func DefaultParams() Params {
	return Params{MaxPriceAgeSeconds: 60}
}

// Validate requires canonical addresses, so that feeders can be compared as text.
func (p Params) Validate() error {
	if p.MaxPriceAgeSeconds < 0 {
		return ErrInvalidParams.Wrapf("max_price_age_seconds is %d, want 0 (never stale) or more", p.MaxPriceAgeSeconds)
	}
	if len(p.Feeders) > MaxFeeders {
		return ErrInvalidParams.Wrapf("%d feeders, want at most %d", len(p.Feeders), MaxFeeders)
	}
	for i, feeder := range p.Feeders {
		if len(feeder) > MaxFeederLength {
			return ErrInvalidParams.Wrapf("feeder %d has %d bytes, want at most %d", i+1, len(feeder), MaxFeederLength)
		}
		addr, err := sdk.AccAddressFromBech32(feeder)
		if err != nil {
			return ErrInvalidParams.Wrapf("feeder %q: %s", feeder, err)
		}
		if addr.String() != feeder {
			return ErrInvalidParams.Wrapf("feeder %q must be written %q", feeder, addr.String())
		}
		if slices.Contains(p.Feeders[:i], feeder) {
			return ErrInvalidParams.Wrapf("feeder %s is listed twice", feeder)
		}
	}
	return nil
}

// IsFeeder reports whether the canonical address is listed.
func (p Params) IsFeeder(address string) bool {
	return slices.Contains(p.Feeders, address)
}
