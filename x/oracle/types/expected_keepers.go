package types

import (
	"context"

	"github.com/cosmos/gogoproto/proto"
)

// EventRecorder emits a typed ABCI event and adds it to the block's event list.
type EventRecorder interface {
	Emit(ctx context.Context, event proto.Message) error
}
