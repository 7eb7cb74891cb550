// Package isolate keeps one item of a block step from harming the others, or stopping the chain.
package isolate

import (
	errorsmod "cosmossdk.io/errors"
	sdk "github.com/cosmos/cosmos-sdk/types"
)

// Run keeps the writes and events of step only if it neither fails nor panics.
func Run(ctx sdk.Context, step func(sdk.Context) error) (err error) {
	defer errorsmod.Recover(&err)
	branch, write := ctx.CacheContext()
	if err := step(branch); err != nil {
		return err
	}
	write()
	return nil
}
