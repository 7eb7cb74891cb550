package engine

import (
	"bytes"

	"github.com/clobchain/clobchain/x/clob/internal/store"
	"github.com/clobchain/clobchain/x/clob/types"
	"github.com/clobchain/clobchain/x/internal/clearing"
	"github.com/clobchain/clobchain/x/internal/state"
)

// remove is the only way in which an order ends. Removing one that has ended does nothing.
func (s *Session) remove(o *Order, reason types.RemovalReason) {
	if !o.IsLive() {
		return
	}
	s.change(o, func() {
		o.Status = o.StatusAfter(reason)
		o.Stage, o.Reason, o.EndHeight, o.EndTime, o.NextLegTime = types.ORDER_STAGE_UNSPECIFIED, reason, s.Height, s.Now, 0
	})
	id := &o.Order.Id
	event := &s.removed
	*event = types.EventOrderRemoved{OrderId: *id, OrderHash: o.Hash, Status: o.Status, Reason: reason, FilledQuantums: o.FilledQuantums}
	if id.Kind.IsStateful() {
		s.AnnounceUnlisted(event)
	}
	if id.Kind != types.ORDER_KIND_SHORT_TERM || o.FilledQuantums != 0 {
		event.State = &o.OrderState
	}
	s.Emit(event)

	switch id.Kind {
	case types.ORDER_KIND_TWAP:
		last := o.LastSuborderID()
		s.remove(s.get(&last), types.REMOVAL_REASON_LINKED_ORDER_ENDED)
	case types.ORDER_KIND_TWAP_SUBORDER:
		s.endTwapIfDone(s.parentOf(o))
	}
	if reason != types.REMOVAL_REASON_FILLED && reason != types.REMOVAL_REASON_REPLACED {
		clearing.ReturnLeverage(s.Ledger, s.Account(id.Subaccount), s.KnownMarket(id.MarketId))
	}
}

func (s *Session) removeAll(orders []*Order, reason types.RemovalReason) {
	for _, o := range orders {
		s.remove(o, reason)
	}
}

// cancel ends an order that its trader names.
func (s *Session) cancel(a *state.Account, id *types.OrderId, hash []byte) (*Order, error) {
	if len(hash) != 0 {
		found, err := s.idOfHash(a, hash)
		if err != nil {
			return nil, err
		}
		id = found
	}
	o := s.get(id)
	switch {
	case o.Status == types.ORDER_STATUS_PENDING_PRICE:
		return nil, types.ErrPendingPrice.Wrapf("%s is PENDING_PRICE; cancel-all for its market removes it", id.Name())
	case o.IsLive():
		s.remove(o, types.REMOVAL_REASON_USER_CANCELLED)
		return o, nil
	case id.Kind == types.ORDER_KIND_SHORT_TERM:
		s.lane.earlyCancels = append(s.lane.earlyCancels, *id)
		return nil, errNoShortTermOrder
	case s.endedInThisBlock(o):
		return nil, types.ErrStatefulOrderCancellationFailedForAlreadyRemovedOrder.Wrapf("%s ended with %s", id.Name(), o.Reason)
	case o.Reason != types.REMOVAL_REASON_UNSPECIFIED:
		return nil, types.ErrStatefulOrderDoesNotExist.Wrapf("%s ended at height %d with %s", id.Name(), o.EndHeight, o.Reason)
	}
	return nil, types.ErrStatefulOrderDoesNotExist.Wrap(id.Name())
}

// A market maker's cancels often come after the fill, so this refusal is made once and names no order.
var errNoShortTermOrder = types.ErrShortTermOrderDoesNotExist.Wrap("it has ended or has not arrived; if it arrives it will be refused")

// idOfHash finds an order by its hash. There is no index for that: it would cost every order two writes,
// and a subaccount has few orders.
func (s *Session) idOfHash(a *state.Account, hash []byte) (*types.OrderId, error) {
	for _, o := range s.statefulOrders(a, 0) {
		if bytes.Equal(o.Hash[:], hash) {
			return &o.Order.Id, nil
		}
	}
	// One that this block removed gets the answer that a cancel by id would.
	for id := range s.store.EndedAt(a.Id, s.Now) {
		if o := s.get(&id); s.endedInThisBlock(o) && bytes.Equal(o.Hash[:], hash) {
			return &id, nil
		}
	}
	return nil, types.ErrStatefulOrderDoesNotExist.Wrapf("subaccount %d has none with hash %x", a.Id.Number, hash)
}

// cancelAll cancels a subaccount's orders in a market, or in all for 0. A stateful message cannot reach
// the short-term ones, so it leaves a note and EndBlock cancels them, in block order.
func (s *Session) cancelAll(a *state.Account, marketID uint32) {
	if s.mem != nil {
		s.removeAll(s.shortTermOrders(a, marketID), types.REMOVAL_REASON_USER_CANCELLED)
		return
	}
	s.removeAll(s.statefulOrders(a, marketID), types.REMOVAL_REASON_USER_CANCELLED)
	s.Defer(func() {
		s.notes.Add(store.Note{Tx: s.tx, Kind: store.NoteCancelAll, ID: types.OrderId{Subaccount: a.Id, MarketId: marketID}})
	})
}
