// Package typedevent makes the SDK's typed ABCI events several times faster than the SDK does, which
// renders a message as JSON and parses that again.
package typedevent

import (
	"reflect"
	"slices"
	"strings"
	"sync"

	abci "github.com/cometbft/cometbft/abci/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/gogoproto/proto"

	"github.com/clobchain/clobchain/internal/must"
)

// plans has the fields of each message type, by name, or nil for a type that is left to the SDK.
var plans sync.Map

// New returns what sdk.TypedEventToEvent does.
func New(message proto.Message) sdk.Event {
	value := reflect.ValueOf(message).Elem()
	fields := planOf(value.Type())
	if fields == nil {
		return must.Get(sdk.TypedEventToEvent(message))
	}
	event := sdk.Event{Type: proto.MessageName(message), Attributes: make([]abci.EventAttribute, len(fields))}
	text := make([]byte, 0, 512)
	for i, f := range fields {
		text = f.write(text[:0], value.Field(f.index))
		event.Attributes[i] = abci.EventAttribute{Key: f.name, Value: string(text)}
	}
	return event
}

func planOf(t reflect.Type) []field {
	if plan, ok := plans.Load(t); ok {
		return plan.([]field)
	}
	fields := fieldsOf(t)
	slices.SortFunc(fields, func(x, y field) int { return strings.Compare(x.name, y.name) })
	plans.Store(t, fields)
	return fields
}
