package types

import (
	"cmp"

	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/chain"
	"github.com/clobchain/clobchain/units"
)

const (
	secondsPerDay = 86_400
	// maxStepItems keeps governance from setting a block step to an amount of work that no block can do.
	maxStepItems = 100_000
)

// DefaultParams returns the parameters of a new chain.
func DefaultParams() Params {
	return Params{
		SpotEnabled:             true,
		DerivativesEnabled:      true,
		DefaultLeverage:         10,
		FundingIntervalSeconds:  3600,
		FundingInterestPpm:      100,
		FundingCapPpm:           625,
		HealthChecksPerBlock:    1000,
		LiquidationDelayBlocks:  2,
		LiquidationsPerBlock:    500,
		SettlementStepsPerBlock: 1000,

		SpotListingFee:              sdk.NewInt64Coin(chain.StakingDenom, 100_000_000),
		DerivativeListingFee:        sdk.NewInt64Coin(chain.StakingDenom, 500_000_000),
		DefaultMakerFeePpm:          100,
		DefaultTakerFeePpm:          500,
		DefaultRelayerSharePpm:      400_000,
		InstantInitialMarginPpm:     100_000,
		InstantMaintenanceMarginPpm: 50_000,
	}
}

// Bound is a number with the range that it must lie in.
type Bound struct {
	Name            string
	Value, Min, Max int64
}

// CheckBounds returns an error, made by wrapf, for the first number that is out of its range.
func CheckBounds(wrapf func(string, ...any) error, bounds ...Bound) error {
	for _, b := range bounds {
		if b.Value < b.Min || b.Value > b.Max {
			return wrapf("%s is %d, and must be from %d to %d", b.Name, b.Value, b.Min, b.Max)
		}
	}
	return nil
}

// Validate checks each parameter's range.
func (p Params) Validate() error {
	return cmp.Or(p.validateListing(), CheckBounds(ErrInvalidParams.Wrapf,
		Bound{"default_leverage", int64(p.DefaultLeverage), 1, 1000},
		Bound{"funding_interval_seconds", p.FundingIntervalSeconds, 60, secondsPerDay},
		Bound{"funding_interest_ppm", int64(p.FundingInterestPpm), -units.OneMillion / 10, units.OneMillion / 10},
		Bound{"funding_cap_ppm", int64(p.FundingCapPpm), 0, units.OneMillion / 10},
		Bound{"health_checks_per_block", int64(p.HealthChecksPerBlock), 0, maxStepItems},
		Bound{"liquidation_delay_blocks", int64(p.LiquidationDelayBlocks), 0, 1000},
		Bound{"liquidations_per_block", int64(p.LiquidationsPerBlock), 1, maxStepItems},
		Bound{"settlement_steps_per_block", int64(p.SettlementStepsPerBlock), 1, maxStepItems},
	))
}

// validateListing sees to it that a launch with every default is a valid market.
func (p Params) validateListing() error {
	for _, fee := range []sdk.Coin{p.SpotListingFee, p.DerivativeListingFee} {
		if err := fee.Validate(); err != nil {
			return ErrInvalidParams.Wrapf("a listing fee needs a denom and an amount of 0 or more: %.200s", err.Error())
		}
	}
	defaults := Market{MakerFeePpm: p.DefaultMakerFeePpm, TakerFeePpm: p.DefaultTakerFeePpm, RelayerSharePpm: p.DefaultRelayerSharePpm}
	if err := defaults.validateFees(); err != nil {
		return ErrInvalidParams.Wrapf("the default fees: %s", err)
	}
	return CheckBounds(ErrInvalidParams.Wrapf,
		Bound{"instant_initial_margin_ppm", int64(p.InstantInitialMarginPpm), minInitialMarginPpm, units.OneMillion},
		Bound{"instant_maintenance_margin_ppm", int64(p.InstantMaintenanceMarginPpm), 1, int64(p.InstantInitialMarginPpm) - 1},
	)
}

// ListingFee returns what an instant launch of a kind of market costs.
func (p Params) ListingFee(kind MarketKind) sdk.Coin {
	if kind == MARKET_KIND_SPOT {
		return p.SpotListingFee
	}
	return p.DerivativeListingFee
}
