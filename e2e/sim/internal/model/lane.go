package model

import "slices"

const shortTermBlocks = 40

// lane is what the short-term lane remembers, also of transactions that failed.
type lane struct {
	seen         []string
	earlyCancels []earlyCancel
	quotas       []*quota
	// offers are this block's short-term orders that could have rested.
	offers []Terms
	// timeout is that of the running short-term transaction, or 0.
	timeout int64
	signer  string
}

type earlyCancel struct {
	id      OrderID
	timeout int64
}

// quota counts an owner's actions in a block against the equity of the subaccounts that have acted.
type quota struct {
	owner         string
	numbers       []uint32
	equity        Int
	used, cancels int
}

func (w *World) inShortTermRange(height int64) bool {
	return w.Height <= height && height < w.Height+shortTermBlocks
}

func (w *World) runShortTerm(tx Tx) Verdict {
	if why := w.attempt(func() {
		for _, msg := range tx.Msgs {
			msg.(orderMsg).checkForm()
		}
		need(w.inShortTermRange(tx.Timeout), "the timeout is out of range")
		need(!slices.Contains(w.lane.seen, tx.Digest), "it has run before")
	}); why != "" {
		return Verdict{Refused: string(why)}
	}
	w.lane.seen, w.lane.timeout = append(w.lane.seen, tx.Digest), tx.Timeout
	defer func() { w.lane.timeout = 0 }()
	return w.run(tx)
}

func (w *World) inLane() bool { return w.lane.timeout != 0 }

// spend counts a short-term action. Cancels of live orders have an allowance of their own.
func (w *World) spend(sub Sub, cancelsLiveOrder bool) {
	if !w.inLane() {
		return
	}
	q, params := find(w.lane.quotas, func(q *quota) bool { return q.owner == sub.Owner }), w.Params.Orders
	if q == nil {
		q = &quota{owner: sub.Owner}
		w.lane.quotas = append(w.lane.quotas, q)
	}
	if !slices.Contains(q.numbers, sub.Number) {
		q.numbers, q.equity = append(q.numbers, sub.Number), q.equity.Add(w.netWorth(sub, params.QuotaDenom))
		q.cancels += len(w.shortTermOrders(sub, 0))
	}
	if cancelsLiveOrder && q.cancels > 0 {
		q.cancels--
		return
	}
	need(q.used < params.ActionsPerOwner && N(int64(q.used)).Less(q.equity.Floor(params.EquityPerAction)), "no quota is left")
	q.used, q.cancels = q.used+1, q.cancels+1
}

func (w *World) shortTermOrders(sub Sub, market uint32) []*Order {
	return Filter(w.OrdersOf(sub, market), func(o *Order) bool { return o.ID.Kind == ShortTerm })
}
