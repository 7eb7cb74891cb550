package model

import (
	"cmp"
	"slices"
)

// leastSteps is what the least close-out costs: its own position and one on the other side.
const leastSteps = 2

// closeOut gives each market an even share of what is left of the budget, and goes round until nothing changes.
// It reports whether none of the chosen backings is left below its level.
func (w *World) closeOut(chosen func(*trouble) bool) (done bool) {
	for acted := true; ; {
		lanes := w.lanes(Filter(w.troubles(), chosen), func(t *trouble) uint32 { return t.closeOutIn })
		if len(lanes) > 0 && w.closeOutSteps <= 0 {
			w.note(CloseOutsDeferred)
		}
		if !acted || len(lanes) == 0 || w.closeOutSteps <= 0 {
			return len(lanes) == 0
		}
		acted = false
		for i, lane := range lanes {
			share := min(max(w.closeOutSteps/(len(lanes)-i), leastSteps), w.closeOutSteps)
			acted = w.closeOutLane(lane, share) || acted
		}
	}
}

// closeOutLane works in batches. In each, debts go first, and among those the backings with one position.
func (w *World) closeOutLane(lane []*trouble, share int) (acted bool) {
	group := func(t *trouble) int {
		return slices.Index([]bool{t.debts != nil && t.positions == 1, t.debts != nil, true}, true)
	}
	for batch := range slices.Chunk(lane, max(share/(2*leastSteps), 1)) {
		for _, listed := range sorted(batch, func(a, b *trouble) int { return cmp.Compare(group(a), group(b)) }) {
			t := w.troubleOf(listed.backing)
			if share <= 0 || t == nil || t.closeOutIn == 0 {
				continue
			}
			j := &job{World: w, b: t.backing, closeOut: true, steps: 1, maxOrders: share - 1, maxCounterparties: share - 1}
			j.debts, j.before = w.waitingDebts(), w.copyPositions()
			j.runCloseOut(w.Market(t.closeOutIn))
			if j.acted {
				w.answer(t.backing, "")
			}
			share, w.closeOutSteps, acted = share-j.steps, w.closeOutSteps-j.steps, acted || j.acted || j.steps > 1
		}
	}
	return acted
}

func (j *job) mayCloseOutIn(m *Market) bool { return m.Risk.closesOut() && j.canClose(m) }

func (j *job) runCloseOut(largest *Market) {
	if !j.prepare(largest) {
		return
	}
	if !j.b.isCross() {
		j.counting(func() {
			paid := j.collect(j.b, largest, j.health(j.b).debt())
			j.handOver(j.b, largest, paid)
			j.acted = paid.Sign() > 0
		})
	}
	if shares := j.shareDebt(j.b, j.health(j.b).debt()); shares != nil {
		j.closeDebts(shares)
		return
	}
	j.liquidate()
	for _, m := range j.largestFirst(j.b, j.mayCloseOutIn) {
		if equity := j.health(j.b).equity; equity.Sign() < 0 || !equity.Less(j.sum(j.b, (*Market).closeOutLevel)) {
			return
		}
		j.prepare(m)
		// The price is the bankruptcy price, but no further from the mark than three times the fee's rate.
		c := j.startClosure(j.b, m)
		j.deleverage(c, least(c.share, m.notional(c.position, marks).ppmFloor(3*m.Risk.Fee)).Neg())
		j.settleCloseOut(c, Int{})
	}
}

func (j *job) closeDebts(shares debts) {
	if j.b.isCross() {
		j.counting(func() { j.freeFunds(j.b) })
	}
	for _, m := range j.largestFirst(j.b, j.mayCloseOutIn) {
		// A good price for an earlier position may have paid more than its share.
		if debt := least(shares[m.ID], j.health(j.b).debt()); debt.Sign() > 0 {
			j.prepare(m)
			j.closeDebt(j.startClosure(j.b, m), debt)
		}
	}
}

// haircut is the part of a debt that the price puts on the other side. The fund pays the same fraction of
// each of the market's debts, and the price never goes past the cleared mark.
func (j *job) haircut(c *closure, debt Int) Int {
	m, size := c.market, c.position.Size
	unpaid := debt.Sub(proRata(debt, j.fundOf(m).Balance, most(j.debts[m.ID], debt))).gain()
	if m.ClearedMark.Sign() == 0 {
		return unpaid
	}
	return least(unpaid, m.valueAt(size, m.ClearedMark).Sub(m.valueAt(size, m.Mark)).gain())
}

func (j *job) closeDebt(c *closure, debt Int) {
	m, whole, equity, haircut := c.market, N(abs(c.position.Size)), c.equity(), j.haircut(c, debt)
	unpaid := func() Int { return debt.Add(equity).Sub(c.equity()).gain() }
	stillOpen := func(amount Int) Int { return proRata(amount, N(abs(c.position.Size)), whole) }
	if j.canTrade(m) {
		j.closeAgainstBook(c, c.onTick(c.priceFor(haircut)), func(int64) int64 { return abs(c.position.Size) })
	}
	if c.position.Size != 0 {
		j.deleverage(c, least(stillOpen(haircut), unpaid()))
	}
	j.settleCloseOut(c, unpaid().Sub(stillOpen(debt)).gain())
}

// settleCloseOut hands over the payout, with what others pay of the debt of the size that has closed.
func (j *job) settleCloseOut(c *closure, relief Int) {
	if c.Size != 0 {
		debt := relief.Add(j.handOver(j.b, c.market, c.Payout.Add(relief)))
		c.TraderPaid = c.Payout.Add(debt).loss()
		j.finish(c, debt)
	}
}
