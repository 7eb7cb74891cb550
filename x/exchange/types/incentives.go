package types

import (
	"context"

	"github.com/clobchain/clobchain/units"
)

// IncentivesKeeper gives fee discounts and counts fills.
type IncentivesKeeper interface {
	// OpenTally is called at a block's first fill. It returns nil if nothing is discounted or counted.
	OpenTally(ctx context.Context) Tally
}

// Tally serves the fills of one block.
type Tally interface {
	// Discounts returns what is taken off an owner's fees in a market, in ppm of the fee.
	Discounts(m *Market, owner string) (maker, taker units.Ppm)
	// Count notes a fill that can no longer be undone.
	Count(fill Fill)
	// Flush writes what has been counted.
	Flush()
}

// Fill is one side of a trade.
type Fill struct {
	Market *Market
	Owner  string
	Maker  bool
	// Value is in quote units.
	Value units.Amount
	// RelayedPpm is the part of its fee that goes to a relayer.
	RelayedPpm units.Ppm
}
