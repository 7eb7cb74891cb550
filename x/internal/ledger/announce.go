package ledger

import (
	"github.com/cosmos/gogoproto/proto"

	"github.com/clobchain/clobchain/internal/typedevent"
)

// AnnounceUnlisted emits only the typed ABCI event, for a caller that gives the block's list a fuller one.
func (l *Ledger) AnnounceUnlisted(event proto.Message) {
	l.announced = append(l.announced, typedevent.New(event))
}
