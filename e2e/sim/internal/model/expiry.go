package model

import "cmp"

// Account is what a subaccount has besides money.
type Account struct {
	Sub      Sub
	Nonce    uint64
	Deadline int64
}

func (w *World) account(sub Sub) *Account {
	a := find(w.Accounts, func(a *Account) bool { return a.Sub == sub })
	if a == nil {
		a = &Account{Sub: sub}
		w.Accounts = append(w.Accounts, a)
	}
	return a
}

// ScheduleCancel sets the time at which all of a subaccount's orders are cancelled, or lifts it with 0.
type ScheduleCancel struct {
	Sub Sub
	At  int64
}

func (s ScheduleCancel) subaccount() Sub { return s.Sub }
func (s ScheduleCancel) checkForm()      {}

func (s ScheduleCancel) apply(w *World) {
	w.spend(s.Sub, false)
	a := w.account(s.Sub)
	need(!w.deadlinePassed(a), "a scheduled cancel is under way")
	need(s.At == 0 || s.At >= w.Now+5 && s.At <= w.Now+maxLifetime, "the deadline is out of range")
	a.Deadline = s.At
}

func (w *World) deadlinePassed(a *Account) bool { return a.Deadline != 0 && a.Deadline <= w.Now }

func (w *World) runDeadlines() {
	budget := w.Params.Orders.ItemsPerStep
	for _, a := range sorted(Filter(w.Accounts, w.deadlinePassed), func(a, b *Account) int {
		return cmp.Or(cmp.Compare(a.Deadline, b.Deadline), a.Sub.Compare(b.Sub))
	}) {
		if budget > 0 {
			orders := w.OrdersOf(a.Sub, 0)
			w.removeAll(orders, userCancelled)
			a.Deadline, budget = 0, budget-1-len(orders)
		}
	}
}

// isExpired spares a TWAP, which runs to its last leg, and a suborder that has not had its match.
func (w *World) isExpired(o *Order) bool {
	switch {
	case o.ID.Kind == ShortTerm:
		return w.Height > o.Until
	case o.ID.Kind == Twap || o.ID.Kind == Offer || o.ID.Kind == Suborder && o.Stage != Resting:
		return false
	}
	return w.Now >= o.Until
}

func (w *World) expireOrders() {
	w.removeAll(Filter(w.Orders, func(o *Order) bool { return o.ID.Kind == ShortTerm && w.isExpired(o) }), expired)
	due := sorted(Filter(w.Orders, w.isExpired), func(a, b *Order) int { return cmp.Or(cmp.Compare(a.Until, b.Until), byID(a, b)) })
	w.removeAll(first(due, w.Params.Orders.ItemsPerStep), expired)
}

// lapse says why an order may no longer act, though a capped step has not removed it yet.
func (w *World) lapse(o *Order) Reason {
	switch {
	case w.isExpired(o):
		return expired
	case w.deadlinePassed(w.account(o.ID.Sub)):
		return userCancelled
	}
	return ""
}

// mayAct removes an order that has lapsed.
func (w *World) mayAct(o *Order) bool {
	if reason := w.lapse(o); reason != "" {
		w.remove(o, reason)
	}
	return o.isLive()
}
