package model

import (
	"cmp"
	"slices"
)

// Reason says why an order ended.
type Reason string

const (
	filled              Reason = "FILLED"
	userCancelled       Reason = "USER_CANCELLED"
	expired             Reason = "EXPIRED"
	replaced            Reason = "REPLACED"
	undercollateralized Reason = "UNDERCOLLATERALIZED"
	selfTrade           Reason = "SELF_TRADE"
	wouldCross          Reason = "POST_ONLY_WOULD_CROSS"
	iocRest             Reason = "IOC_REST"
	fokUnfilled         Reason = "FOK_UNFILLED"
	reduceOnly          Reason = "REDUCE_ONLY"
	linkedOrderEnded    Reason = "LINKED_ORDER_ENDED"
	liquidated          Reason = "LIQUIDATED"
	marketClosed        Reason = "MARKET_CLOSED"
	fillLimit           Reason = "FILL_LIMIT"
	priceBand           Reason = "PRICE_BAND"
)

// Removal is the end of an order.
type Removal struct {
	ID     OrderID
	Reason Reason
	Filled int64
}

func (w *World) remove(o *Order, reason Reason) {
	if o == nil || !o.isLive() {
		return
	}
	o.Stage, w.Orders = "", slices.DeleteFunc(slices.Clone(w.Orders), func(other *Order) bool { return other == o })
	w.Log.Removals = append(w.Log.Removals, Removal{o.ID, reason, o.Filled})
	m := w.Market(o.ID.Market)
	if p := w.Position(o.ID.Sub, m); p.heldMargin != nil && o.holdsFunds() { // a cancel never takes more
		_, margin := w.needs(p.Sub, m, m.Quote)
		p.heldMargin = new(least(*p.heldMargin, margin))
	}
	switch o.ID.Kind {
	case Twap:
		w.remove(w.suborder(o), linkedOrderEnded)
	case Suborder:
		w.endTwapIfDone(w.order(o.ID.linked(Twap, 0)))
	}
	if reason != filled && reason != replaced {
		w.returnLeverage(o.ID.Sub, m)
	}
}

func (w *World) removeAll(orders []*Order, reason Reason) {
	for _, o := range orders {
		w.remove(o, reason)
	}
}

// Cancel cancels an order by its id or, if Nonce is set, by the hash that went with that nonce.
type Cancel struct {
	ID    OrderID
	Nonce uint64
}

func (c Cancel) subaccount() Sub { return c.ID.Sub }
func (c Cancel) checkForm() {
	need(c.Nonce == 0 || c.ID.Kind != ShortTerm, "a short-term order is cancelled by its id")
}

func (c Cancel) apply(w *World) {
	o := w.order(c.ID)
	w.spend(c.ID.Sub, o != nil && c.ID.Kind == ShortTerm)
	w.checkLane(c.ID)
	c.checkForm()
	if o == nil && w.inLane() {
		w.lane.earlyCancels = append(w.lane.earlyCancels, earlyCancel{c.ID, w.lane.timeout})
	}
	need(o != nil && (c.Nonce == 0 || c.Nonce == o.Nonce), "there is no such live order")
	need(o.Stage != PendingPrice, "only cancel-all removes an order that waits for a price")
	w.remove(o, userCancelled)
}

// CancelAll cancels a subaccount's orders in one market, or in all for 0.
type CancelAll struct {
	Sub    Sub
	Market uint32
}

// laterCancel is a stateful cancel-all, which reaches short-term orders when its turn in the block comes.
type laterCancel struct {
	CancelAll
	slot int64
}

func (c CancelAll) subaccount() Sub { return c.Sub }
func (c CancelAll) checkForm()      {}

func (c CancelAll) apply(w *World) {
	w.spend(c.Sub, len(w.shortTermOrders(c.Sub, c.Market)) > 0)
	if c.Market != 0 {
		w.known(c.Market)
	}
	w.removeAll(Filter(w.OrdersOf(c.Sub, c.Market), func(o *Order) bool { return (o.ID.Kind == ShortTerm) == w.inLane() }), userCancelled)
	if !w.inLane() {
		w.laterCancels = append(w.laterCancels, laterCancel{c, w.slot})
	}
}

func (w *World) finishCancels() {
	for _, c := range w.laterCancels {
		if c.slot == w.slot {
			w.removeAll(w.shortTermOrders(c.Sub, c.Market), userCancelled)
		}
	}
}

// Batch runs its actions in order: CancelAll, Cancel, Modify and then Place.
type Batch struct {
	Sub          Sub
	AllOrNothing bool
	Actions      []Msg
}

func (b Batch) subaccount() Sub { return b.Sub }
func (b Batch) checkForm()      { need(len(b.Actions) > 0, "the batch is empty") }

func (b Batch) apply(w *World) {
	for _, action := range b.Actions {
		b.applyOne(w, action)
	}
}

func (b Batch) applyOne(w *World, action Msg) {
	if action.(orderMsg).subaccount() != b.Sub {
		w.spend(b.Sub, false)
		need(false, "the order is another subaccount's")
	}
	action.apply(w)
}

func (w *World) runEach(b Batch, outOfReach map[int]bool) (refusals []string) {
	for i, action := range b.Actions {
		w.outOfReach = cmp.Or(outOfReach[i], outOfReach[-1])
		refusals = append(refusals, string(w.attempt(func() { b.applyOne(w, action) })))
	}
	return refusals
}
