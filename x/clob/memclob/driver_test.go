package memclob_test

import (
	"fmt"
	"slices"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/clob/memclob"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

// Some makers turn out unable to fill, as they do on a chain.
func hasLapsed(id clob.OrderId) bool { return id.ClientId%13 == 0 }
func isBroke(id clob.OrderId) bool   { return id.ClientId%17 == 0 }

func removalText(id clob.OrderId, reason clob.RemovalReason) string {
	return fmt.Sprint(id.ClientId, " ends: ", reason)
}

func fillText(taker, maker clob.OrderId, size units.Quantums) string {
	return fmt.Sprint(taker.ClientId, " takes ", size, " from ", maker.ClientId)
}

// driver works a MemClob as the engine does, with no money: it changes states, syncs, and undoes backwards.
type driver struct {
	*memclob.MemClob
	sequence uint64
	history  []string
	undo     []func()
}

func (d *driver) change(o *memclob.Order, edit func()) {
	was := o.OrderState
	d.undo = append(d.undo, func() {
		o.OrderState = was
		d.Sync(o)
	})
	edit()
	d.Sync(o)
}

func (d *driver) add(o *memclob.Order, state clob.OrderState) {
	d.sequence++
	state.Sequence = d.sequence
	d.change(o, func() { o.OrderState = state })
}

func (d *driver) drop(o *memclob.Order, reason clob.RemovalReason) {
	d.change(o, func() { o.Status, o.Stage, o.Reason = o.StatusAfter(reason), clob.ORDER_STAGE_UNSPECIFIED, reason })
}

func (d *driver) Remove(o *memclob.Order, reason clob.RemovalReason) {
	d.history = append(d.history, removalText(o.Order.Id, reason))
	d.drop(o, reason)
}

func (d *driver) Vet(maker *memclob.Order) bool {
	if hasLapsed(maker.Order.Id) {
		d.Remove(maker, clob.REMOVAL_REASON_EXPIRED)
	}
	return maker.IsLive()
}

func (d *driver) Fill(taker, maker *memclob.Order, size units.Quantums) {
	if isBroke(maker.Order.Id) {
		d.Remove(maker, clob.REMOVAL_REASON_UNDERCOLLATERALIZED)
		return
	}
	d.history = append(d.history, fillText(taker.Order.Id, maker.Order.Id, size))
	for _, o := range []*memclob.Order{maker, taker} {
		if d.change(o, func() { o.FilledQuantums += size }); o.Open() == 0 {
			d.Remove(o, clob.REMOVAL_REASON_FILLED)
		}
	}
}

func (d *driver) Rest(o *memclob.Order) {
	d.sequence++
	d.change(o, func() { o.Stage, o.Sequence = clob.ORDER_STAGE_RESTING, d.sequence })
}

func (d *driver) AllOrNothing(work func() bool) bool {
	savepoint, told := len(d.undo), len(d.history)
	if work() {
		return true
	}
	for _, undo := range slices.Backward(d.undo[savepoint:]) {
		undo()
	}
	d.undo, d.history = d.undo[:savepoint], d.history[:told]
	return false
}
