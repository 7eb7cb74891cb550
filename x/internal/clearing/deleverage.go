package clearing

import (
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/arith"
	"github.com/clobchain/clobchain/x/internal/backing"
	"github.com/clobchain/clobchain/x/internal/state"
)

const (
	// maxSpared bounds the first walk of the queue. Past it, nobody more is spared.
	maxSpared = 1000
	// sparedPerStep is how many positions can be looked at and spared for the cost of closing one.
	sparedPerStep = 50
)

// counterparty is a position from the queue, and how much of it is closed.
type counterparty struct {
	id   types.SubaccountId
	size units.Quantums
}

// deleverage closes what is left of a position against opposite ones, for its value at the mark and a gain.
// That is an amount of money, not a price on the tick, and each part of it is rounded in the backing's favour.
func (j *job) deleverage(c *closing, gain units.Amount) {
	l, m := j.ledger, c.market
	fundBeforeTrade(l, m)
	value := arith.ShiftedValue(&m.Market, c.position.Quantums, m.Mark.Nanoticks, gain)
	for _, other := range j.counterparties(c, gain) {
		left := c.position.AbsQuantums().Amount()
		part := value.ShareFloor(other.size.Amount(), left)
		if c.side == types.SIDE_SELL {
			part = value.Neg().ShareFloor(other.size.Amount(), left).Neg()
		}
		value = value.Sub(part)
		c.add(other.size, part, shrink(l, c.backing.Account, m, other.size, part))

		a := l.Account(other.id)
		payout := shrink(l, a, m, other.size, part)
		l.Announce(deleveraging(m, c.backing.Subaccount, other.id, c.side, other.size, part, true))
		l.Announce(deleveraging(m, other.id, c.backing.Subaccount, c.side.Opposite(), other.size, part, false))
		j.steps += 1 + j.book.FitToPosition(a, m, c.side.Opposite())
		j.payCounterparty(backing.Of(l, a, m), m, payout)
	}
}

// payCounterparty pays at once, as after any trade. Only a loss stays in an isolated position's margin.
func (j *job) payCounterparty(b backing.Backing, m *state.Market, payout units.Amount) {
	if payout.IsPositive() && !b.IsCross() {
		payOut(j.ledger, m, b.Account, payout)
		return
	}
	coverAndReport(j.ledger, b.Account, m, j.release(b, m, payout))
}

// counterparties walks the queue twice: first sparing whomever the price would leave unhealthy and worse
// off, and then sparing nobody. It picks at least one, and otherwise no more than the job may.
func (j *job) counterparties(c *closing, gain units.Amount) (picked []counterparty) {
	m, side, size := c.market, c.side.Opposite(), c.position.AbsQuantums()
	left, room := size, max(j.maxCounterparties, 1)
	taken, spared := map[types.SubaccountId]bool{}, 0
	for _, sparing := range []bool{gain.IsPositive(), false} {
		for a := range j.watch.Queue(m.Id, side) {
			if left == 0 || len(picked) == room || sparing && spared == maxSpared {
				break
			}
			part := min(left, a.Reducible(m.Id, side))
			switch {
			case part == 0 || taken[a.Id]:
			case sparing && isLeftUnhealthy(backing.Of(j.ledger, a, m), m, part, gain.ShareFloor(part.Amount(), size.Amount())):
				spared++
			default:
				picked, taken[a.Id], left = append(picked, counterparty{a.Id, part}), true, left-part
			}
		}
	}
	j.steps += spared / sparedPerStep
	j.maxCounterparties -= len(picked)
	return picked
}

// isLeftUnhealthy reports whether closing a size at a loss against the mark would leave a backing below its maintenance margin.
func isLeftUnhealthy(b backing.Backing, m *state.Market, size units.Quantums, loss units.Amount) bool {
	p := b.Account.Position(m.Id)
	health, whole := b.Health(), p.AbsQuantums().Amount()
	if !b.IsCross() {
		// A payout leaves the position, so what stays is no healthier than it was.
		health.Equity = units.Min(health.Equity.Sub(loss), health.Equity.ShareFloor(whole.Sub(size.Amount()), whole))
	} else {
		health.Equity = health.Equity.Sub(loss)
	}
	health.Maintenance = health.Maintenance.Sub(backing.Maintenance(m, p).ShareFloor(size.Amount(), whole))
	return loss.IsPositive() && !health.IsHealthy()
}

func deleveraging(m *state.Market, id, other types.SubaccountId, side types.Side, size units.Quantums, value units.Amount, closedOut bool) *types.EventDeleveraging {
	cost := value.Add(m.ValueFloor(-int64(size), m.Mark.Nanoticks))
	if side == types.SIDE_SELL {
		cost = m.ValueFloor(int64(size), m.Mark.Nanoticks).Sub(value)
	}
	return &types.EventDeleveraging{
		Subaccount: id, Counterparty: other, MarketId: m.Id, Side: side, Quantums: size, Value: value,
		Price: m.PriceFloor(value, size.Amount()), MarkPrice: m.Mark.Nanoticks, Cost: cost, ClosedOut: closedOut,
	}
}
