package model

import "sort"

// Liquidation is what the chain closed of one position, and who was paid or paid.
type Liquidation struct {
	Sub                                  Sub
	Market                               uint32
	CloseOut                             bool
	Size, Deleveraged                    int64
	Value                                Int
	Payout, LiquidatorReward, FundReward Int
	TraderPaid, FundPaid, Deficit        Int
}

// closure follows one position while the chain closes it.
type closure struct {
	Liquidation
	market   *Market
	position *Position
	side     Side
	cross    bool
	ratedFee Int

	// These are from before the first trade. share is the position's part of the backing's equity.
	maintenance, share, bankruptcy Int
	othersEquity, othersTarget     Int
}

func (w *World) startClosure(b backing, m *Market) *closure {
	p, whole := w.Position(b.sub, m), w.health(b)
	c := &closure{
		Liquidation: Liquidation{Sub: b.sub, Market: m.ID}, market: m, position: p, side: p.ClosingSide(), cross: b.isCross(),
		maintenance: m.maintenance(p), othersEquity: whole.equity.Sub(m.Worth(p)), othersTarget: w.sum(b, (*Market).target).Sub(m.target(p)),
	}
	c.share = proRata(whole.equity.gain(), c.maintenance, whole.maintenance)
	c.bankruptcy = c.priceFor(c.share.Neg())
	return c
}

// valueFor returns what the position must be closed for to gain an amount against the mark.
func (c *closure) valueFor(gain Int) Int {
	return c.market.valueAt(c.position.Size, c.market.Mark).Add(gain).times(-int64(c.side)).gain()
}

// priceFor is valueFor as a price in nanoticks, rounded in the backing's favour.
func (c *closure) priceFor(gain Int) Int {
	return c.divide(c.valueFor(gain).Mul(c.market.DustPerUnit()), c.market.up.times(abs(c.position.Size)))
}

// divide rounds a price or a value in the backing's favour.
func (c *closure) divide(a, by Int) Int {
	if c.side == Sell {
		return a.ceil(by)
	}
	return a.Floor(by)
}

func (c *closure) onTick(price Int) int64 {
	return max(c.divide(price, nano.times(c.market.Tick)).Int64(), 1) * c.market.Tick
}

// limit is the bankruptcy price, or as far past the mark as the terms allow if that is further.
func (c *closure) limit() int64 {
	m := c.market
	allowance := m.Maintenance * m.Risk.Slippage / million
	if c.side == Sell {
		return min(c.onTick(c.bankruptcy), shiftUp(m.Mark, -allowance, 1))
	}
	return max(c.onTick(c.bankruptcy), shiftDown(m.Mark, allowance, 1))
}

// count notes a size that has left the position. Its fee is at most what it got beyond the bankruptcy price.
func (c *closure) count(size int64, value, payout Int) {
	c.Size, c.Value, c.Payout = c.Size+size, c.Value.Add(value), c.Payout.Add(payout)
	better := c.market.valueAt(int64(c.side)*size, c.bankruptcy).Sub(value.times(int64(c.side)))
	c.ratedFee = c.ratedFee.Add(least(value.ppmCeil(c.market.Risk.Fee), better.gain()))
}

// equity is the backing's, with the payout so far and before the fee.
func (c *closure) equity() Int { return c.othersEquity.Add(c.market.Worth(c.position)).Add(c.Payout) }

func (c *closure) fee() Int {
	switch {
	case !c.market.Risk.Forfeit:
		return least(c.ratedFee, c.equity().gain())
	case !c.cross:
		return c.Payout.gain()
	}
	return least(least(c.Payout.gain(), c.equity().gain()), c.maintenance.Sub(c.market.maintenance(c.position)))
}

// toTarget returns the fewest steps that reach the terms' level if they are closed at a price.
func (c *closure) toTarget(price int64) int64 {
	m, size := c.market, abs(c.position.Size)
	if !c.cross && m.Risk.CloseWhole {
		return size
	}
	return min(size, m.Step*int64(sort.Search(int((size+m.Step-1)/m.Step), func(steps int) bool {
		trial, part := *c, int64(steps)*m.Step
		trial.position = new(*c.position)
		trial.count(part, m.Value(part, price), trial.position.close(part, m.Value(part, price)))
		return !trial.equity().Sub(trial.fee()).Less(c.othersTarget.Add(m.target(trial.position)))
	})))
}
