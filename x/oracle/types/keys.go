// Package types holds the oracle's messages, parameters and errors.
package types

import (
	"context"

	"github.com/cosmos/gogoproto/proto"
)

const (
	// ModuleName is the module's name in genesis and in error codes.
	ModuleName = "oracle"
	// StoreKey names the module's store.
	StoreKey = ModuleName
)

// EventRecorder emits a typed ABCI event and adds it to the block's event list.
type EventRecorder interface {
	Emit(ctx context.Context, event proto.Message) error
}
