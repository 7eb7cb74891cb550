// Package check holds the checks that all modules make, so that they refuse in the same words.
package check

import (
	"fmt"

	errorsmod "cosmossdk.io/errors"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
)

// Range refuses a number that is not from least to most.
func Range[T ~int | ~int32 | ~uint32 | ~int64](name string, value T, least, most int64) error {
	if int64(value) < least || int64(value) > most {
		return fmt.Errorf("%s is %d, and must be from %d to %d", name, value, least, most)
	}
	return nil
}

// As returns the first of errs that is not nil, as a registered error.
func As(kind *errorsmod.Error, errs ...error) error {
	for _, err := range errs {
		if err != nil {
			return kind.Wrap(err.Error())
		}
	}
	return nil
}

// Authority refuses a message that only governance may send, unless governance signed it.
func Authority(authority, signer string) error {
	if signer != authority {
		return sdkerrors.ErrUnauthorized.Wrapf("only governance (%s) may do this, not %.100s", authority, signer)
	}
	return nil
}
