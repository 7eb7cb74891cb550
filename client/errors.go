package client

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"sync"

	errorsmod "cosmossdk.io/errors"
	sdk "github.com/cosmos/cosmos-sdk/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"

	"github.com/clobchain/clobchain/stream"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	incentives "github.com/clobchain/clobchain/x/incentives/types"
	insurance "github.com/clobchain/clobchain/x/insurance/types"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

// ErrOutcomeUnknown means that a transaction may have reached the node, and may still run.
var ErrOutcomeUnknown = errors.New("the transaction's outcome is not known")

// ErrExpired means that a transaction did not run and now cannot, so it is safe to send another.
var ErrExpired = errors.New("the transaction expired without running")

// ErrNoNode means that nothing listens at the address given to Dial.
var ErrNoNode = errors.New("no node answers gRPC")

// textError keeps its own words, and works with errors.Is.
type textError struct {
	text  string
	kinds []error
}

func (e *textError) Error() string   { return e.text }
func (e *textError) Unwrap() []error { return e.kinds }

func errorOf(kind error, format string, args ...any) error {
	return &textError{fmt.Sprintf(format, args...), []error{kind}}
}

// What gRPC and the SDK wrap around a module's words.
var wrapping = regexp.MustCompile(`rpc error: code = \w+ desc = |failed to execute message; message index: \d+: | \[[^\]\s]+\.go:\d+\]| with gas used: '\d+'|: unknown request$`)

// TxError returns why a transaction was refused, or nil. errors.Is finds the module's error in it.
func TxError(res *sdk.TxResponse) error {
	if res.Code == 0 {
		return nil
	}
	kind, _ := errors.AsType[*errorsmod.Error](errorsmod.ABCIError(res.Codespace, res.Code, ""))
	text := wrapping.ReplaceAllString(res.RawLog, "")
	if text == "" {
		text = kind.Error()
	}
	return &textError{text, []error{kind}}
}

// Typed makes the error of a query or a simulation work with errors.Is. These carry no ABCI code, so
// the module's error is known by the words that end the text.
func Typed(err error) error {
	if err == nil {
		return nil
	}
	typed := &textError{wrapping.ReplaceAllString(err.Error(), ""), []error{err}}
	// An ABCI query adds one of these after the service's own words.
	text := ": " + strings.TrimSuffix(strings.TrimSuffix(typed.text, ": key not found"), ": invalid request")
	for _, kind := range registeredErrors() {
		if words := ": " + kind.Error(); strings.HasSuffix(text, words) || strings.HasSuffix(typed.text, words) {
			typed.kinds = append(typed.kinds, kind)
		}
	}
	return typed
}

var registeredErrors = sync.OnceValue(func() (all []error) {
	const lastCode = 99
	for _, codespace := range []string{
		clob.ModuleName, exchange.ModuleName, oracle.ModuleName, insurance.ModuleName, incentives.ModuleName, stream.Codespace, sdkerrors.RootCodespace,
	} {
		for code := uint32(2); code <= lastCode; code++ {
			if kind, ok := errors.AsType[*errorsmod.Error](errorsmod.ABCIError(codespace, code, "")); ok && kind.Error() != "unknown" {
				all = append(all, kind)
			}
		}
	}
	return all
})
