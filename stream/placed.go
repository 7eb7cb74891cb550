package stream

import (
	"github.com/cosmos/gogoproto/proto"

	clob "github.com/clobchain/clobchain/x/clob/types"
)

// PlacedBy returns the order that an event says was accepted, with its terms, hash and status. It
// reports false for any other event.
func PlacedBy(event proto.Message) (placed clob.OrderState, ok bool) {
	placed.Status = clob.ORDER_STATUS_ACTIVE
	switch e := event.(type) {
	case *clob.EventShortTermOrderPlaced:
		placed.Order, placed.Hash = e.Order, e.OrderHash
	case *clob.EventLongTermOrderPlaced:
		placed.Order, placed.Hash = e.Order, e.OrderHash
	case *clob.EventConditionalOrderPlaced:
		if placed.Order, placed.Hash = e.Order, e.OrderHash; e.PendingPrice {
			placed.Status = clob.ORDER_STATUS_PENDING_PRICE
		}
	case *clob.EventTwapOrderPlaced:
		placed.Order, placed.Hash = e.Order, e.OrderHash
	case *clob.EventTwapSuborderPlaced:
		placed.Order, placed.Hash = e.Order, e.OrderHash
	case *clob.EventLiquidatorOrderPlaced:
		placed.Order, placed.Hash = e.Order, e.OrderHash
	default:
		return clob.OrderState{}, false
	}
	return placed, true
}
