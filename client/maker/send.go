package maker

import (
	"cmp"
	"errors"
	"slices"
	"time"

	errorsmod "cosmossdk.io/errors"
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/client/tracker"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

const (
	// txBlocks is how long a transaction may take. One that is lost holds its levels for so long.
	txBlocks = 6
	// maxOrphans leaves room in a batch for the largest grid.
	maxOrphans = 200
)

func (m *Maker) timeInForce() clob.TimeInForce {
	if m.config.AllowTaking {
		return clob.TIME_IN_FORCE_GTC
	}
	return client.PostOnly
}

// send runs then with the outcome of a transaction. It is sent once: by the time a link is back, its quotes
// would rest on an old price and position.
func (m *Maker) send(then func(*client.Result, error), msgs ...sdk.Msg) {
	m.inFlight++
	height := m.height
	m.start(func() func() {
		var res *client.Result
		pending, err := m.trader.SubmitOnce(m.life, height, txBlocks, msgs...)
		if err == nil {
			res, err = pending.Wait(m.life)
		}
		return func() {
			m.inFlight--
			m.refusal = err
			switch {
			case errors.Is(err, clob.ErrUnauthorized):
				m.fatal = err
			case errors.Is(err, client.ErrOutcomeUnknown):
				m.reconciled = time.Time{}
			case errors.Is(err, client.ErrExpired):
				m.needed = max(m.needed, height+txBlocks)
			case res != nil:
				// The reply may tell of an order's end before the stream tells of its fill.
				m.needed = max(m.needed, res.Height)
			}
			then(res, err)
		}
	})
}

func (m *Maker) scheduleCancel(at int64) sdk.Msg {
	return &clob.MsgScheduleCancel{Sender: m.trader.Address(), Subaccount: m.trader.Subaccount, CancelTime: at, ShortTerm: true}
}

// arm moves the scheduled cancel once a third of its time has gone.
func (m *Maker) arm() {
	seconds := int64(m.config.CancelAfter / time.Second)
	if m.arming || m.armed && m.deadline-m.time > seconds*2/3 {
		return
	}
	m.arming = true
	m.send(func(_ *client.Result, err error) { m.arming, m.armed = false, m.armed || err == nil }, m.scheduleCancel(m.time+seconds))
}

// leave cancels the quotes and lifts the scheduled cancel, once nothing that was sent can still land.
func (m *Maker) leave() {
	if m.inFlight > 0 || m.cancelled {
		return
	}
	all := &clob.MsgCancelAll{Sender: m.trader.Address(), Subaccount: m.trader.Subaccount, MarketIds: []uint32{m.Market.Id}, ShortTerm: true}
	m.send(func(_ *client.Result, err error) {
		// Only a cancel with nothing to cancel needs quota, as does the lifting, which therefore goes alone.
		if err == nil || errors.Is(err, clob.ErrRateLimited) && len(m.orders.Orders()) == 0 {
			m.send(func(*client.Result, error) { m.cancelled = true }, m.scheduleCancel(0))
		}
	}, all)
}

// quote sends what differs between the orders and the grid, or no grid at all.
func (m *Maker) quote(wantsGrid bool) {
	b := batch{msg: &clob.MsgBatchUpdateOrders{Sender: m.trader.Address(), Subaccount: m.trader.Subaccount, ShortTerm: true}}
	for _, id := range m.orders.TakeOrphans(maxOrphans) {
		b.cancel(id, tracker.Request{})
	}
	m.beyondBand = nil
	for _, side := range []exchange.Side{client.Buy, client.Sell} {
		var wanted []tracker.Quote
		room := m.inventory.room(side)
		if wantsGrid {
			var leftOut error
			wanted, leftOut = m.band.trim(m.Market, m.price, m.plan.grid.quotes(side, m.middle(), room))
			m.beyondBand = cmp.Or(m.beyondBand, leftOut)
		}
		orders := slices.DeleteFunc(m.orders.Orders(), func(o tracker.Order) bool { return o.Side != side })
		if m.fatal = m.add(&b, diff(m.plan.grid.market, orders, wanted, room, m.height)); m.fatal != nil {
			return
		}
	}
	if b.msg.Actions() > 0 {
		m.send(func(res *client.Result, err error) {
			m.settle(slices.Concat(b.cancels, b.modifies, b.places), res, err)
		}, b.msg)
	}
}

// batch is a message, with the tracker's request for each action.
type batch struct {
	msg                       *clob.MsgBatchUpdateOrders
	cancels, modifies, places []tracker.Request
}

func (b *batch) cancel(id clob.OrderId, r tracker.Request) {
	b.msg.Cancels, b.cancels = append(b.msg.Cancels, clob.OrderRef{OrderId: id}), append(b.cancels, r)
}

// add tells the tracker of the actions and puts them in the batch. The tracker refuses none that the differ makes.
func (m *Maker) add(b *batch, a actions) (failed error) {
	for _, id := range a.cancels {
		r, err := m.orders.Cancel(id)
		failed = cmp.Or(failed, err)
		b.cancel(id, r)
	}
	for _, c := range a.modifies {
		r, err := m.orders.Modify(c.id, c.to)
		failed, b.modifies = cmp.Or(failed, err), append(b.modifies, r)
		b.msg.Modifies = append(b.msg.Modifies, clob.OrderChange{OrderId: c.id, Quantums: c.to.Quantums, Subticks: c.to.Subticks, GoodTilHeight: c.to.GoodTilHeight})
	}
	for _, q := range a.places {
		r, err := m.orders.Place(m.trader.NextClientID(), q)
		failed, b.places = cmp.Or(failed, err), append(b.places, r)
		b.msg.Orders = append(b.msg.Orders, clob.Order{
			Id: r.ID, Side: q.Side, Quantums: q.Quantums, Subticks: q.Subticks, GoodTilHeight: q.GoodTilHeight, TimeInForce: m.timeInForce(),
		})
	}
	return failed
}

func (m *Maker) settle(requests []tracker.Request, res *client.Result, err error) {
	var outcomes []clob.Outcome
	var refusals []error
	if err == nil {
		if outcomes, refusals, err = res.Batch(0); err != nil || len(outcomes) != len(requests) {
			m.fatal = errors.Join(errors.New("the node's reply does not match the batch"), err)
			return
		}
	}
	for i, r := range requests {
		switch {
		case err != nil:
			m.orders.Failed(r, err)
		case refusals[i] == nil:
			m.orders.Done(r, res.Height, outcomes[i].OrderHash)
		default:
			m.orders.Failed(r, refusals[i])
			m.refused(refusals[i])
		}
	}
}

func (m *Maker) refused(err error) {
	switch {
	case errorsmod.IsOf(err, clob.ErrCannotModify, clob.ErrShortTermOrderDoesNotExist):
		return // that a fill came first is nothing to report
	case errorsmod.IsOf(err, clob.ErrInvalidPrice, clob.ErrInvalidSize, clob.ErrValueTooSmall):
		m.reconciled = time.Time{} // the grid makes no such order, unless the market's terms have changed
	}
	m.refusal = err
}
