package types

import sdk "github.com/cosmos/cosmos-sdk/types"

// Invariant is something that holds after every block. Checking it reads the whole state, so no block does.
type Invariant struct {
	Name  string
	Check func(sdk.Context) error
}
