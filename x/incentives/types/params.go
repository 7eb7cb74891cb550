package types

import (
	"fmt"

	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/x/internal/check"
)

// DefaultParams returns the parameters of a new chain.
func DefaultParams() Params {
	return Params{FeeIntervalSeconds: 3600, FeeDenoms: []string{sdk.DefaultBondDenom, "uusdc"}, TradersPerBlock: 200}
}

// Validate checks each parameter's range.
func (p Params) Validate() error {
	return check.As(ErrInvalidParams,
		check.Range("fee_interval_seconds", p.FeeIntervalSeconds, MinPeriodSeconds, MaxPeriodSeconds),
		check.Range("traders_per_block", p.TradersPerBlock, 1, 10_000),
		checkList("fee_denoms", p.FeeDenoms, 0, MaxFeeDenoms, func(denom string) (string, error) { return denom, validateDenom(denom) }),
	)
}

func validateDenom(denom string) error {
	if sdk.ValidateDenom(denom) != nil {
		return fmt.Errorf("%.130q is not a denom", denom)
	}
	return nil
}
