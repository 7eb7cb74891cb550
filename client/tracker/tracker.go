// Package tracker is a market maker's record of its short-term orders in one market. It is a pure state
// machine, with no clock, network or goroutine. Replies and stream events may come in any order and any
// number of times, and leave the same record.
package tracker

import (
	"cmp"
	"errors"
	"maps"
	"slices"

	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// Why a request must not be sent.
var (
	ErrSlotTaken  = errors.New("the slot has an order, or is reserved for one")
	ErrIDInUse    = errors.New("the client id is in use")
	ErrNotResting = errors.New("the order is not known, or has a request in flight")
)

// Tracker is not safe for concurrent use.
type Tracker struct {
	subaccount exchange.SubaccountId
	marketID   uint32

	byID   map[clob.OrderId]*entry
	byHash map[clob.OrderHash]*entry
	bySlot map[Slot]*entry
	serial uint64

	trades        recent[uint64]
	deleveragings recent[deleveraging]
	ended         recent[clob.OrderHash]
	orphans       map[clob.OrderId]clob.OrderHash
}

// New returns an empty record of a subaccount's orders in a market.
func New(subaccount exchange.SubaccountId, marketID uint32) *Tracker {
	return &Tracker{
		subaccount: subaccount, marketID: marketID, orphans: map[clob.OrderId]clob.OrderHash{},
		byID: map[clob.OrderId]*entry{}, byHash: map[clob.OrderHash]*entry{}, bySlot: map[Slot]*entry{},
	}
}

// Orders returns a snapshot, by side and level.
func (t *Tracker) Orders() []Order {
	orders := make([]Order, 0, len(t.byID))
	for _, e := range t.byID {
		orders = append(orders, e.Order)
	}
	slices.SortFunc(orders, func(a, b Order) int { return cmp.Or(cmp.Compare(a.Side, b.Side), cmp.Compare(a.Level, b.Level)) })
	return orders
}

// ByHash returns the order that has a hash now.
func (t *Tracker) ByHash(hash clob.OrderHash) (Order, bool) { return t.byHash[hash].order() }

// BySlot returns the order that is in a slot, or on its way there.
func (t *Tracker) BySlot(slot Slot) (Order, bool) { return t.bySlot[slot].order() }

func (e *entry) order() (Order, bool) {
	if e == nil {
		return Order{}, false
	}
	return e.Order, true
}

// TakeOrphans returns at most limit orders that are on the exchange and not here, for the caller to cancel.
// One that survives is found again by Reconcile.
func (t *Tracker) TakeOrphans(limit int) []clob.OrderId {
	ids := slices.SortedFunc(maps.Keys(t.orphans), clob.OrderId.Compare)
	ids = ids[:min(len(ids), limit)]
	for _, id := range ids {
		delete(t.orphans, id)
	}
	return ids
}

// Place notes an order that is about to be sent. Its client id must never have been used.
func (t *Tracker) Place(clientID uint64, quote Quote) (Request, error) {
	id := clob.OrderId{Subaccount: t.subaccount, MarketId: t.marketID, ClientId: clientID, Kind: clob.ORDER_KIND_SHORT_TERM}
	switch {
	case t.byID[id] != nil:
		return Request{}, ErrIDInUse
	case t.bySlot[quote.Slot] != nil:
		return Request{}, ErrSlotTaken
	}
	e := &entry{Order: Order{ID: id, Quote: quote}}
	t.byID[id], t.bySlot[quote.Slot] = e, e
	return t.begin(e, PendingPlace), nil
}

// Modify notes new terms that are about to be sent, perhaps for another level of the order's side.
func (t *Tracker) Modify(id clob.OrderId, next Quote) (Request, error) {
	e := t.byID[id]
	if e == nil || e.Status != Resting {
		return Request{}, ErrNotResting
	}
	next.Side = e.Side
	if other := t.bySlot[next.Slot]; other != nil && other != e {
		return Request{}, ErrSlotTaken
	}
	e.Next, t.bySlot[next.Slot] = next, e
	return t.begin(e, PendingModify), nil
}

// Cancel notes a cancel that is about to be sent.
func (t *Tracker) Cancel(id clob.OrderId) (Request, error) {
	e := t.byID[id]
	if e == nil || e.Status != Resting {
		return Request{}, ErrNotResting
	}
	return t.begin(e, PendingCancel), nil
}

func (t *Tracker) begin(e *entry, status Status) Request {
	t.serial++
	e.Status, e.request = status, t.serial
	return Request{e.ID, t.serial}
}

// Done takes the reply to a request that a block carried out, with the hash that the order had afterwards.
func (t *Tracker) Done(r Request, height int64, hash clob.OrderHash) {
	switch e := t.byID[r.ID]; {
	case e == nil || e.request != r.serial:
	case e.Status == PendingCancel:
		t.remove(e)
	case hash == e.Hash:
		t.lowered(e, height)
	default:
		t.rekey(e, height, hash)
	}
}

// Failed takes the reply to a request that was refused, or never ran.
func (t *Tracker) Failed(r Request, err error) {
	switch e := t.byID[r.ID]; {
	case e == nil || e.request != r.serial:
	case e.Status == PendingPlace, errors.Is(err, clob.ErrCannotModify), errors.Is(err, clob.ErrShortTermOrderDoesNotExist):
		t.remove(e)
	default:
		t.rest(e)
	}
}

// rest ends the request in flight, and leaves the order's terms as they are.
func (t *Tracker) rest(e *entry) {
	if e.Status == PendingModify && e.Next.Slot != e.Slot {
		delete(t.bySlot, e.Next.Slot)
	}
	e.Status, e.request, e.Next = Resting, 0, Quote{}
}

// lowered settles a modify that kept the hash.
func (t *Tracker) lowered(e *entry, height int64) {
	e.lowerTo(cmp.Or(e.Next.Quantums, e.Quantums))
	e.since = height
	t.rest(e)
}

// rekey gives the order a new hash, and with it the terms that were asked for.
func (t *Tracker) rekey(e *entry, height int64, hash clob.OrderHash) {
	t.retire(e)
	if e.Status == PendingModify {
		delete(t.bySlot, e.Slot)
		e.Next.Quantums = cmp.Or(e.Next.Quantums, e.Quantums)
		e.Quote, t.bySlot[e.Next.Slot] = e.Next, e
	}
	if e.Status != PendingCancel {
		t.rest(e)
	}
	e.Hash, e.since, e.total, e.filled, e.counted = hash, height, 0, 0, 0
	t.byHash[hash] = e
}

func (t *Tracker) retire(e *entry) {
	if e.Status != PendingPlace {
		t.ended.add(e.Hash)
		delete(t.byHash, e.Hash)
	}
}

func (t *Tracker) remove(e *entry) {
	t.retire(e)
	t.rest(e)
	delete(t.byID, e.ID)
	delete(t.bySlot, e.Slot)
}
