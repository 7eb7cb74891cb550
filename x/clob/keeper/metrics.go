package keeper

import (
	"errors"

	"github.com/cosmos/gogoproto/proto"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"

	"github.com/clobchain/clobchain/x/clob/types"
)

// Metrics are only ever written: no result depends on one. Placements and removals are counted from
// the block's event list, by the events module.
var (
	waitingOrders = promauto.NewGauge(prometheus.GaugeOpts{
		Name: "clobchain_waiting_orders", Help: "Conditional orders that have not fired, and TWAPs that have not ended.",
	})
	lateCancels = promauto.NewCounter(prometheus.CounterOpts{
		Name: "clobchain_late_cancels_total", Help: "Cancels of stateful orders that their block had already removed.",
	})
)

// countLateCancels takes what a message came to: its error, or the outcomes of a batch.
func countLateCancels(reply proto.Message, err error) {
	late := types.ErrStatefulOrderCancellationFailedForAlreadyRemovedOrder
	if errors.Is(err, late) {
		lateCancels.Inc()
	} else if batch, ok := reply.(*types.MsgBatchUpdateOrdersResponse); ok {
		for _, outcome := range batch.Outcomes {
			if outcome.Code == late.ABCICode() && outcome.Codespace == late.Codespace() {
				lateCancels.Inc()
			}
		}
	}
}
