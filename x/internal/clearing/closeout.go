package clearing

import (
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/internal/arith"
	"github.com/clobchain/clobchain/x/internal/backing"
	"github.com/clobchain/clobchain/x/internal/state"
)

// runCloseOut closes a backing that is below its close-out level. Of a bankrupt one it closes only the
// positions that carry the debt; the others then have no equity, and a later round closes them as solvent.
func (j *job) runCloseOut(first *state.Market) {
	b := j.backing
	if !j.prepare(first) {
		return
	}
	if !b.IsCross() {
		j.topUp(first)
	}
	if debt := b.Health().Debt(); debt.IsPositive() {
		j.closeDebts(b.ShareDebt(debt))
		return
	}
	j.liquidate()
	for _, m := range j.markets(j.mayCloseOutIn) {
		health := b.Health()
		if health.Equity.IsNegative() || !health.Equity.LT(b.CloseOutLevel()) {
			return
		}
		j.prepare(m)
		j.closeSolvent(m, health)
	}
}

func (j *job) mayCloseOutIn(m *state.Market) bool {
	return m.RiskTerms.ClosesOut() && j.backing.CanClose(m)
}

// topUp pays an isolated position's debt from the balance, where its terms let the debt reach that.
func (j *job) topUp(m *state.Market) {
	var paid units.Amount
	j.cancel(func() { paid = j.collect(j.backing, m, j.backing.Health().Debt()) })
	if paid.IsPositive() {
		j.release(j.backing, m, paid)
		j.acted = true
	}
}

// closeSolvent deleverages a position at its bankruptcy price, or nearer the mark if that is too far. The
// book has had its turn at that price.
func (j *job) closeSolvent(m *state.Market, health backing.Health) {
	c := newClosing(j.backing, m)
	share := arith.EquityShare(health.Equity, c.start.Maintenance, health.Maintenance)
	cost := arith.CloseOutCost(&m.Market, backing.Value(m, c.position, backing.Marks).Notional, share)
	j.deleverage(c, cost.Neg())
	j.settleCloseOut(c, c.closed, units.Amount{})
}

func (j *job) closeDebts(shares []backing.Share) {
	if j.backing.IsCross() { // none of its orders could fill, and their holds are all that it has
		j.cancel(func() { j.book.CancelToFreeFunds(j.backing.Account, j.backing.Denom) })
	}
	for _, m := range j.markets(j.mayCloseOutIn) {
		for _, share := range shares {
			if share.MarketID != m.Id {
				continue
			}
			// A good price for an earlier position may have paid more than that position's share.
			if debt := units.Min(share.Debt, j.backing.Health().Debt()); debt.IsPositive() {
				j.prepare(m)
				j.closeDebt(m, debt)
			}
		}
	}
}

// closeDebt closes a position that carries a debt. The fund pays its fraction, and the price puts the rest on
// the other side. What a better price on the book saves goes back to the fund first.
func (j *job) closeDebt(m *state.Market, debt units.Amount) {
	c := newClosing(j.backing, m)
	size, mark, startEquity := c.position.AbsQuantums(), m.Mark.Nanoticks, c.equity()
	haircut := arith.Haircut(&m.Market, c.position.Quantums, mark, m.State.ClearedMark, debt, j.watch.DebtIn(m.Id), j.ledger.Fund(m))
	if j.ledger.CanTrade(m) {
		limit := c.onTick(arith.ShiftedPrice(&m.Market, c.position.Quantums, mark, haircut))
		j.take(c, limit, func(units.Subticks) units.Quantums { return c.position.AbsQuantums() }, c.add)
	}
	byBook := c.closed
	unpaid := func() units.Amount { return debt.Sub(c.equity().Sub(startEquity)).AtLeastZero() }
	partOf := func(whole units.Amount) units.Amount {
		return whole.ShareFloor(c.position.AbsQuantums().Amount(), size.Amount())
	}
	if c.position.Quantums != 0 {
		j.deleverage(c, units.Min(partOf(haircut), unpaid()))
	}
	j.settleCloseOut(c, c.closed-byBook, unpaid().Sub(partOf(debt)).AtLeastZero())
}

// settleCloseOut hands the backing its payout, with what others pay of its debt for the size that has closed.
func (j *job) settleCloseOut(c *closing, deleveraged units.Quantums, relief units.Amount) {
	if c.closed == 0 {
		return
	}
	event := c.event()
	debt := relief.Add(j.release(c.backing, c.market, c.payout.Add(relief)))
	event.DeleveragedQuantums, event.TraderPaid = deleveraged, c.payout.Neg().Sub(debt).AtLeastZero()
	j.finish(c, event, debt)
}
