package testutil

import (
	"github.com/cosmos/cosmos-sdk/types/query"
	"github.com/cosmos/gogoproto/proto"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/internal/paging"
	clob "github.com/clobchain/clobchain/x/clob/types"
	events "github.com/clobchain/clobchain/x/events/types"
)

// EventsAt returns a block's event list, or the part of it that has one type:
//
//	EventsAt[*clob.EventFill](c, 5)
//	EventsAt[proto.Message](c, 5)
func EventsAt[T proto.Message](c *Chain, height int64) (list []T) {
	c.t.Helper()
	for request := (&events.QueryBlockEventsRequest{Height: height, Pagination: &query.PageRequest{Limit: paging.MaxLimit}}); ; {
		page, err := events.NewQueryClient(c.Conn()).BlockEvents(c.t.Context(), request)
		require.NoError(c.t, err)
		for i := range page.Events {
			if event, ok := page.Events[i].Message().(T); ok {
				list = append(list, event)
			}
		}
		if request.Pagination.Key = page.Pagination.NextKey; len(request.Pagination.Key) == 0 {
			return list
		}
	}
}

// Events is EventsAt for the last block.
func Events[T proto.Message](c *Chain) []T {
	c.t.Helper()
	return EventsAt[T](c, c.height)
}

// Removal returns why the last block ended an order, or REMOVAL_REASON_UNSPECIFIED if it did not.
func (c *Chain) Removal(placed *clob.MsgPlaceOrder) (reason clob.RemovalReason) {
	c.t.Helper()
	for _, event := range Events[*clob.EventOrderRemoved](c) {
		if event.OrderId == placed.Order.Id {
			reason = event.Reason
		}
	}
	return reason
}
