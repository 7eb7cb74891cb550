package testutil

import (
	sdk "github.com/cosmos/cosmos-sdk/types"

	clob "github.com/clobchain/clobchain/x/clob/types"
)

// PlacementGuard sees each order after its funds are held, and may refuse it.
type PlacementGuard func(sdk.Context, *clob.Order) error

// WithPlacementGuard sets the guard on every replica, each time that it is opened.
func WithPlacementGuard(guard PlacementGuard) Option {
	return func(c *config) { c.guard = guard }
}
