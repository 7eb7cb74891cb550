package types

import (
	"cmp"

	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/internal/check"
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

		SpotListingFee:              sdk.NewInt64Coin(sdk.DefaultBondDenom, 100_000_000),
		DerivativeListingFee:        sdk.NewInt64Coin(sdk.DefaultBondDenom, 500_000_000),
		DefaultMakerFeePpm:          100,
		DefaultTakerFeePpm:          500,
		DefaultRelayerSharePpm:      400_000,
		InstantInitialMarginPpm:     100_000,
		InstantMaintenanceMarginPpm: 50_000,

		Clearing: DefaultClearingParams(),
	}
}

// Validate checks each parameter's range.
func (p Params) Validate() error {
	return cmp.Or(p.validateListing(), p.Clearing.validate(), check.As(ErrInvalidParams,
		check.Range("default_leverage", p.DefaultLeverage, 1, 1000),
		check.Range("funding_interval_seconds", p.FundingIntervalSeconds, 60, secondsPerDay),
		check.Range("funding_interest_ppm", p.FundingInterestPpm, -units.OneMillion/10, units.OneMillion/10),
		check.Range("funding_cap_ppm", p.FundingCapPpm, 0, units.OneMillion/10),
		check.Range("health_checks_per_block", p.HealthChecksPerBlock, 0, maxStepItems),
		check.Range("liquidation_delay_blocks", p.LiquidationDelayBlocks, 0, 1000),
		check.Range("liquidations_per_block", p.LiquidationsPerBlock, 1, maxStepItems),
		check.Range("settlement_steps_per_block", p.SettlementStepsPerBlock, 1, maxStepItems),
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
	return check.As(ErrInvalidParams,
		check.Range("instant_initial_margin_ppm", p.InstantInitialMarginPpm, minInitialMarginPpm, units.OneMillion),
		check.Range("instant_maintenance_margin_ppm", p.InstantMaintenanceMarginPpm, 1, int64(p.InstantInitialMarginPpm)-1),
	)
}

// ListingFee returns what an instant launch of a kind of market costs.
func (p Params) ListingFee(kind MarketKind) sdk.Coin {
	if kind == MARKET_KIND_SPOT {
		return p.SpotListingFee
	}
	return p.DerivativeListingFee
}
