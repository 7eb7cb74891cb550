package types

import banktypes "github.com/cosmos/cosmos-sdk/x/bank/types"

// A denom's metadata could name any exponent, and no amount has more digits than this.
const maxAmountDigits = 76

// DisplayDecimals returns the power of ten of base units in a whole token, or 0 if the metadata does not
// say. usable is false then, and also if no amount could have so many decimals.
func DisplayDecimals(metadata banktypes.Metadata) (decimals uint32, usable bool) {
	for _, unit := range metadata.DenomUnits {
		if unit.Denom == metadata.Display {
			return unit.Exponent, unit.Exponent <= maxAmountDigits
		}
	}
	return 0, false
}
