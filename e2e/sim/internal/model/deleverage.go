package model

import (
	"cmp"
	"slices"
)

// Deleveraging is a size of Sub's position that was closed against Other's, for a value.
type Deleveraging struct {
	Sub, Other Sub
	Market     uint32
	Size       int64
	Value      Int
}

func (w *World) copyPositions() (copies []Position) {
	for _, p := range w.OpenPositions() {
		copies = append(copies, *p)
	}
	return copies
}

// deleveragingQueue returns whom a trade of this side would shrink: the best entry price first, and then by id.
func deleveragingQueue(positions []Position, m *Market, side Side) (queue []Sub) {
	entry := func(p Position) Int { return p.Cost.Abs().Mul(m.DustPerUnit()).Floor(m.up.times(abs(p.Size))) }
	positions = Filter(positions, func(p Position) bool { return p.Market == m.ID && p.ClosingSide() == side })
	for _, p := range sorted(positions, func(a, b Position) int { return cmp.Or(int(side)*entry(b).cmp(entry(a)), a.Sub.Compare(b.Sub)) }) {
		queue = append(queue, p.Sub)
	}
	return queue
}

// DeleveragingPlace returns an open position's place in its queue, from 1, and the length of that.
func (w *World) DeleveragingPlace(p *Position) (at, of int) {
	queue := deleveragingQueue(w.copyPositions(), w.Market(p.Market), p.ClosingSide())
	return slices.Index(queue, p.Sub) + 1, len(queue)
}

// deleverage closes what is left of a position against opposite ones, for its value at the mark and a gain.
func (j *job) deleverage(c *closure, gain Int) {
	m := c.market
	j.fundBeforeTrade(m)
	value := c.valueFor(gain)
	for _, d := range j.counterparties(c, gain) {
		d.Value = c.divide(value.times(d.Size), N(abs(c.position.Size)))
		value, c.Deleveraged = value.Sub(d.Value), c.Deleveraged+d.Size
		c.count(d.Size, d.Value, j.touch(d.Sub, m).close(d.Size, d.Value))
		j.Log.Deleveragings = append(j.Log.Deleveragings, d)

		other, payout := j.backingOf(d.Other, m), j.touch(d.Other, m).close(d.Size, d.Value)
		j.steps += 1 + j.fitToPosition(d.Other, m, -c.side)
		if !other.isCross() && payout.Sign() > 0 { // only a loss stays in an isolated margin
			j.payOut(m, d.Other, payout)
		} else {
			j.coverApart(d.Other, m, j.handOver(other, m, payout))
		}
	}
}

// counterparties walks the queue twice: first sparing whomever the price would leave unhealthy and worse off.
func (j *job) counterparties(c *closure, gain Int) (picked []Deleveraging) {
	m, whole := c.market, abs(c.position.Size)
	left, room := whole, max(j.maxCounterparties, 1)
	for _, sparing := range []bool{true, false} {
		for _, sub := range deleveragingQueue(j.before, m, -c.side) {
			size := min(left, j.reducible(sub, m, -c.side))
			switch {
			case size == 0 || len(picked) == room || slices.ContainsFunc(picked, func(d Deleveraging) bool { return d.Other == sub }):
			case sparing && j.isHurtBy(sub, m, size, proRata(gain, N(size), N(whole))):
				j.note(CounterpartySpared)
			default:
				picked, left = append(picked, Deleveraging{Sub: c.Sub, Other: sub, Market: m.ID, Size: size}), left-size
			}
		}
	}
	j.maxCounterparties -= len(picked)
	return picked
}

// isHurtBy reports whether closing a size at a loss against the mark would leave a backing unhealthy.
func (w *World) isHurtBy(sub Sub, m *Market, size int64, loss Int) bool {
	b, p := w.backingOf(sub, m), w.Position(sub, m)
	before, whole := w.health(b), abs(p.Size)
	after := health{equity: before.equity.Sub(loss), maintenance: before.maintenance.Sub(proRata(m.maintenance(p), N(size), N(whole)))}
	if !b.isCross() { // a payout leaves the position
		after.equity = least(after.equity, proRata(before.equity, N(whole-size), N(whole)))
	}
	return loss.Sign() > 0 && !after.isHealthy()
}
