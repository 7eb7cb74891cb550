package engine

import (
	"github.com/clobchain/clobchain/x/clob/internal/store"
	"github.com/clobchain/clobchain/x/clob/types"
	"github.com/clobchain/clobchain/x/internal/state"
)

const stepExpiry = "expiry"

// Expire is the block step that removes orders whose height or time has passed. Short-term orders have
// no cap, since their logs are deleted on a fixed schedule; the last 40 blocks bound their number.
func (s *Session) Expire() {
	for _, o := range s.mem.Expiring(s.Height) {
		s.forOrder(stepExpiry, o, func() { s.remove(o, types.REMOVAL_REASON_EXPIRED) })
	}
	for _, id := range s.store.DueOrders(store.Expiries, s.Now, int(s.params.MaxItemsPerStep)) {
		o := s.get(&id)
		s.forOrder(stepExpiry, o, func() { s.remove(o, types.REMOVAL_REASON_EXPIRED) })
	}
}

// CleanUp is the block step that deletes orders a day after they ended.
func (s *Session) CleanUp() {
	for _, id := range s.store.DueOrders(store.CleanUps, s.Now-types.FinishedOrderSeconds, cleanUpMultiple*int(s.params.MaxItemsPerStep)) {
		var finished types.OrderState
		s.store.Order(id, &finished)
		s.store.PutOrder(&finished, &types.OrderState{})
	}
}

// cleanUpMultiple lets deleting, which is cheap, keep up with the orders that full blocks end.
const cleanUpMultiple = 4

func (s *Session) deadlinePassed(a *state.Account) bool {
	return a.CancelTime != 0 && a.CancelTime <= s.Now
}

func errDeadlinePassed(a *state.Account) error {
	return types.ErrDeadlinePassed.Wrapf("the deadline of subaccount %d passed at %d; try again when its orders are gone", a.Id.Number, a.CancelTime)
}

func (s *Session) scheduleCancel(a *state.Account, at int64) error {
	if s.deadlinePassed(a) {
		return errDeadlinePassed(a)
	}
	if earliest, latest := s.Now+types.MinScheduledCancelSeconds, s.Now+types.MaxStatefulSeconds; at != 0 && (at < earliest || at > latest) {
		return types.ErrInvalidDeadline.Wrapf("the time is %d, and must be from %d to %d (5 seconds to 95 days ahead), or 0 to lift it", at, earliest, latest)
	}
	s.setDeadline(a, at)
	if event := (&types.EventCancelScheduled{Subaccount: a.Id, CancelTime: at}); s.lane == nil {
		s.Announce(event)
	} else {
		s.Emit(event)
	}
	return nil
}

func (s *Session) setDeadline(a *state.Account, at int64) {
	was := a.CancelTime
	s.Edit(a)
	a.CancelTime = at
	s.Defer(func() { s.store.MoveDeadline(a.Id, was, at) })
}

// RunScheduledCancels is the block step that empties the subaccounts whose deadline has passed, each whole.
func (s *Session) RunScheduledCancels() {
	budget := int(s.params.MaxItemsPerStep)
	for _, id := range s.store.DueDeadlines(s.Now, budget) {
		if budget <= 0 {
			return
		}
		s.Item("scheduled cancel", id.Name, func() {
			a := s.Account(id)
			orders := s.allOrders(a, 0)
			budget -= 1 + len(orders)
			s.removeAll(orders, types.REMOVAL_REASON_USER_CANCELLED)
			s.setDeadline(a, 0)
			s.Announce(&types.EventScheduledCancelDone{Subaccount: id})
		})
	}
}
