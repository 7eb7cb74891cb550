package types

import (
	"strconv"

	errorsmod "cosmossdk.io/errors"
	abci "github.com/cometbft/cometbft/abci/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
)

// EventTypeActionRefused is the ABCI event that carries the text of a batch's refused action. Its
// attributes are "action", the index of its outcome, "error", and the SDK's "msg_index".
const EventTypeActionRefused = "action_refused"

const (
	attributeAction = "action"
	attributeError  = "error"
	attributeMsg    = "msg_index"
)

// Refusal returns the outcome and the event for an action of a batch that failed.
func Refusal(action int, err error) (Outcome, sdk.Event) {
	codespace, code, text := errorsmod.ABCIInfo(err, false)
	return Outcome{Code: code, Codespace: codespace}, sdk.NewEvent(EventTypeActionRefused,
		sdk.NewAttribute(attributeAction, strconv.Itoa(action)), sdk.NewAttribute(attributeError, text))
}

// OfMessage marks an event as that of a transaction's message, as the SDK does.
func OfMessage(event sdk.Event, msgIndex int) sdk.Event {
	return event.AppendAttributes(sdk.NewAttribute(attributeMsg, strconv.Itoa(msgIndex)))
}

// Errors returns, for each action of the batch that is message msgIndex of a transaction with these
// events, its error or nil. The errors have the chain's text, and work with errors.Is.
func (r *MsgBatchUpdateOrdersResponse) Errors(events []abci.Event, msgIndex int) []error {
	texts := map[string]string{}
	for _, event := range events {
		if event.Type != EventTypeActionRefused {
			continue
		}
		values := map[string]string{}
		for _, a := range event.Attributes {
			values[a.Key] = a.Value
		}
		if values[attributeMsg] == strconv.Itoa(msgIndex) {
			texts[values[attributeAction]] = values[attributeError]
		}
	}
	errs := make([]error, len(r.Outcomes))
	for i, outcome := range r.Outcomes {
		if outcome.Code != 0 {
			errs[i] = refusedAction{errorsmod.ABCIError(outcome.Codespace, outcome.Code, "refused"), texts[strconv.Itoa(i)]}
		}
	}
	return errs
}

type refusedAction struct {
	kind error
	text string
}

func (r refusedAction) Unwrap() error { return r.kind }

func (r refusedAction) Error() string {
	if r.text == "" {
		return r.kind.Error()
	}
	return r.text
}
