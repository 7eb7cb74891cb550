package chain

import bank "github.com/cosmos/cosmos-sdk/x/bank/types"

// A denom's metadata could name any exponent, and no amount has more digits than this.
const maxDenomDecimals = 76

// DisplayDecimals returns the power of ten of base units in a whole token, if the metadata says.
func DisplayDecimals(m bank.Metadata) (decimals int, ok bool) {
	for _, unit := range m.DenomUnits {
		if unit.Denom == m.Display && unit.Exponent <= maxDenomDecimals {
			return int(unit.Exponent), true
		}
	}
	return 0, false
}
