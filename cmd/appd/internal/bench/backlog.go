package bench

import (
	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

const (
	// The backlog rests on the load's own price levels, but past those that trade.
	backlogNearest, backlogSpread = 200, 550
	// One waiting order in so many is a TWAP.
	twapEvery  = 10
	backlogGas = 100_000
	// backlogBatch keeps a transaction's gas far below a block's.
	backlogBatch = 100
)

// backlog returns the blocks that fill the state with resting long-term orders, and with conditional
// orders and TWAPs that will not be due.
func (l *load) backlog(resting, waiting int) (blocks [][][]byte) {
	gasLeft := 0
	for _, t := range l.traders[:owners] {
		share := func(total int) int { return (total + owners - 1 - t.index) / owners }
		var orders []clob.Order
		for range share(resting) {
			orders = append(orders, l.farOrder(t))
		}
		for i := range share(waiting) {
			orders = append(orders, l.waitingOrder(t, (i+t.index)%twapEvery == 0))
		}
		for len(orders) > 0 {
			n := min(len(orders), backlogBatch)
			gas := batchGas(n)
			gasLeft -= gas
			if gasLeft < 0 {
				blocks, gasLeft = append(blocks, nil), app.BlockMaxGas-gas
			}
			blocks[len(blocks)-1], orders = append(blocks[len(blocks)-1], t.signBatch(orders[:n]...)), orders[n:]
		}
	}
	return blocks
}

func batchGas(orders int) int { return statefulGas + orders*backlogGas }

// signBatch returns a transaction that places all of some stateful orders, or fails.
func (t *trader) signBatch(orders ...clob.Order) []byte {
	msg := &clob.MsgBatchUpdateOrders{Sender: t.Address(), Subaccount: t.subaccount(), AllOrNothing: true, Orders: orders}
	return t.signOrdinary(uint64(batchGas(len(orders))), msg)
}

func (l *load) farOrder(t *trader) clob.Order {
	ticks := backlogNearest + l.mix.below(backlogSpread)
	return l.order(t, quote{price: loadMid + away(t.index)*ticks, size: 2 + l.mix.below(99)})
}

func (l *load) waitingOrder(t *trader, twap bool) clob.Order {
	order := l.farOrder(t)
	if twap {
		order.Id.Kind, order.Twap = clob.ORDER_KIND_TWAP, &clob.TwapParameters{DurationSeconds: 7200, IntervalSeconds: 3600}
		return order
	}
	order.Id.Kind = clob.ORDER_KIND_CONDITIONAL
	order.Condition = &clob.Condition{Type: clob.CONDITION_TYPE_TAKE_PROFIT, TriggerSubticks: order.Subticks}
	if l.mix.below(2) == 0 { // as far from the mid on its other side
		order.Subticks = units.Subticks(2*loadMid)*loadMarket.TickSubticks - order.Subticks
		order.Condition = &clob.Condition{Type: clob.CONDITION_TYPE_STOP_LOSS, TriggerSubticks: order.Subticks}
	}
	return order
}
