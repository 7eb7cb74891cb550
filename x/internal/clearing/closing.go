package clearing

import (
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/arith"
	"github.com/clobchain/clobchain/x/internal/backing"
	"github.com/clobchain/clobchain/x/internal/state"
)

// closing follows one position while the chain closes it.
type closing struct {
	backing  backing.Backing
	market   *state.Market
	position *types.Position
	side     types.Side

	// start is the position's own health before the first trade, and others the rest of its backing's.
	start, others backing.Health
	// othersTarget is the equity that the backing's other positions need for a liquidation to stop.
	othersTarget units.Amount
	// bankruptcy is its bankruptcy price then, in nanoticks.
	bankruptcy units.Amount

	// closed is the size so far, with the value that it went for and its margin and profit, which nobody has been paid yet.
	closed        units.Quantums
	value, payout units.Amount
	// ratedFee is the liquidation fee on it, where that is a rate.
	ratedFee units.Amount
}

func newClosing(b backing.Backing, m *state.Market) *closing {
	p := b.Account.Position(m.Id)
	c := &closing{backing: b, market: m, position: p, side: p.ClosingSide(), start: backing.OwnHealth(m, p, backing.Marks)}
	whole := b.Health()
	c.others, c.othersTarget = whole.Minus(c.start), b.Target().Sub(c.target(p))
	c.bankruptcy = arith.ShiftedPrice(&m.Market, p.Quantums, m.Mark.Nanoticks, arith.EquityShare(whole.Equity, c.start.Maintenance, whole.Maintenance).Neg())
	return c
}

func (c *closing) target(p *types.Position) units.Amount {
	return backing.Value(c.market, p, backing.Marks).TargetMargin(&c.market.Market)
}

// limit returns a liquidation's worst price: the bankruptcy price, or as far past it as the terms let the fund pay.
func (c *closing) limit() units.Subticks {
	m := c.market
	slippage := int64(m.MaintenanceMarginPpm) * int64(m.RiskTerms.FundSlippagePpm) / units.OneMillion
	if c.side == types.SIDE_SELL {
		return min(c.onTick(c.bankruptcy), types.ShiftCeil(m.Mark.Nanoticks, -slippage, 1))
	}
	return max(c.onTick(c.bankruptcy), types.ShiftFloor(m.Mark.Nanoticks, slippage, 1))
}

// onTick rounds a price in nanoticks in the backing's favour.
func (c *closing) onTick(price units.Amount) units.Subticks {
	if c.side == types.SIDE_SELL {
		return types.ShiftCeil(price, 0, c.market.TickSubticks)
	}
	return types.ShiftFloor(price, 0, c.market.TickSubticks)
}

func (c *closing) add(size units.Quantums, value, payout units.Amount) {
	c.closed, c.value, c.payout = c.closed+size, c.value.Add(value), c.payout.Add(payout)
}

// addWithFee is add for a fill that pays the liquidation fee.
func (c *closing) addWithFee(size units.Quantums, value, payout units.Amount) {
	c.add(size, value, payout)
	c.ratedFee = c.ratedFee.Add(arith.LiquidationFee(&c.market.Market, c.side, size, value, c.bankruptcy))
}

// equity returns the backing's, with the payout and before the fee.
func (c *closing) equity() units.Amount {
	return c.others.Equity.Add(backing.Worth(c.market, c.position)).Add(c.payout)
}

// fee returns the liquidation fee so far. It never makes a debt, but where an isolated position forfeits its payout.
func (c *closing) fee() units.Amount {
	equity, forfeit := c.equity().AtLeastZero(), c.payout.AtLeastZero()
	switch {
	case !c.market.RiskTerms.ForfeitPayout:
		return units.Min(c.ratedFee, equity)
	case !c.backing.IsCross():
		return forfeit
	}
	freed := c.start.Maintenance.Sub(backing.Maintenance(c.market, c.position))
	return units.Min(forfeit, units.Min(freed, equity))
}

// toTarget returns the fewest steps that bring the backing to its target if they are closed at a price, or
// the whole position if nothing less does.
func (c *closing) toTarget(price units.Subticks) units.Quantums {
	size, step := c.position.AbsQuantums(), c.market.StepQuantums
	if !c.backing.IsCross() && c.market.RiskTerms.CloseIsolatedWhole {
		return size
	}
	low, high := units.Quantums(0), (size+step-1)/step
	for low < high {
		if middle := (low + high) / 2; c.reachesTarget(middle*step, price) {
			high = middle
		} else {
			low = middle + 1
		}
	}
	return min(low*step, size)
}

func (c *closing) reachesTarget(size units.Quantums, price units.Subticks) bool {
	trial, left, value := *c, *c.position, c.market.Value(size, price)
	trial.position = &left
	trial.addWithFee(size, value, arith.Close(&left, size, value))
	return !trial.equity().Sub(trial.fee()).LT(c.othersTarget.Add(c.target(&left)))
}

// event reports what has been closed. The caller adds who was paid.
func (c *closing) event() *types.EventLiquidation {
	return &types.EventLiquidation{
		Subaccount: c.backing.Subaccount, MarketId: c.market.Id, Side: c.side,
		Quantums: c.closed, Value: c.value, Payout: c.payout, MarkPrice: c.market.Mark.Nanoticks,
	}
}
