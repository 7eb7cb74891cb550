// Package types holds the exchange's messages and state, and what a client needs to work with them:
// validation, values and fees, and the reading and writing of prices and sizes as decimal text.
package types

import "github.com/clobchain/clobchain/units"

const (
	// ModuleName names the module, its store and its bank account.
	ModuleName = "exchange"
	// StoreKey names the module's store.
	StoreKey = ModuleName
	// TransientStoreKey names the store that holds this block's liquidation requests.
	TransientStoreKey = "transient_" + ModuleName
)

// These limits keep every product of sizes, prices and rates inside an Amount, and every subaccount
// small enough to be read and written as one value.
const (
	// MaxQuantums is the greatest size of an order or a position.
	MaxQuantums units.Quantums = 1 << 62
	// MaxValueBits bounds an order's value and the exchange's holdings of a denom, as a power of two.
	MaxValueBits = 120
	// MaxDenoms is the most denoms that a subaccount's own deposits and orders may bring it to.
	MaxDenoms = 64
	// MaxGiftedDenoms is the most that other people's transfers may, so that they cannot use up the rest.
	MaxGiftedDenoms = 32
	// MaxPositions is the most derivative markets in which a subaccount has a position, an order or a setting.
	MaxPositions = 64
)

// MaxValue is 2^MaxValueBits.
var MaxValue = units.Pow2(MaxValueBits)
