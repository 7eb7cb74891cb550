package arith

import (
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
)

// closeOutFees is how many times the liquidation fee's rate a solvent backing's close-out may cost it.
const closeOutFees = 3

// EquityShare returns a position's part of its backing's equity, which goes by maintenance margin. It is 0
// for a bankrupt backing.
func EquityShare(equity, maintenance, ofMaintenance units.Amount) units.Amount {
	if !equity.IsPositive() || !ofMaintenance.IsPositive() {
		return units.Amount{}
	}
	return equity.ShareFloor(maintenance, ofMaintenance)
}

// ShiftedValue returns what a position must be closed for to gain an amount against the mark, or to lose
// it if that is negative. It is never below 0.
func ShiftedValue(m *types.Market, quantums int64, mark, gain units.Amount) units.Amount {
	signed := m.ValueFloor(quantums, mark).Add(gain)
	if quantums < 0 {
		signed = signed.Neg()
	}
	return signed.AtLeastZero()
}

// ShiftedPrice is ShiftedValue as a price in nanoticks, rounded in the position's favour. With the
// position's share of equity as the loss, it is the bankruptcy price.
func ShiftedPrice(m *types.Market, quantums int64, mark, gain units.Amount) units.Amount {
	value, size := ShiftedValue(m, quantums, mark, gain), units.New(quantums).Abs()
	if quantums > 0 {
		return m.PriceFloor(value.Neg(), size).Neg()
	}
	return m.PriceFloor(value, size)
}

// LiquidationFee returns the fee on a size that a trade of this side closed for a value: the terms' rate,
// rounded up, but no more than the trade was better than the bankruptcy price.
func LiquidationFee(m *types.Market, side types.Side, size units.Quantums, value, bankruptcy units.Amount) units.Amount {
	better := m.ValueFloor(int64(size), bankruptcy).Sub(value)
	if side == types.SIDE_SELL {
		better = value.Add(m.ValueFloor(-int64(size), bankruptcy))
	}
	return units.Min(m.RiskTerms.LiquidationFeePpm.OfCeil(value), better.AtLeastZero())
}

// CloseOutCost returns what a solvent backing loses against the mark when a position is closed out: that
// position's share of equity, up to a bound.
func CloseOutCost(m *types.Market, notional, equityShare units.Amount) units.Amount {
	return units.Min(equityShare, (closeOutFees * m.RiskTerms.LiquidationFeePpm).OfFloor(notional))
}

// Haircut returns how much of a position's debt the other side bears. The fund pays the same fraction of
// each of the market's debts, and the price that the rest makes never lies past the cleared mark. A
// cleared mark of 0 sets no bound.
func Haircut(m *types.Market, quantums int64, mark, cleared, debt, allDebts, fund units.Amount) units.Amount {
	allDebts = units.Max(allDebts, debt)
	if !fund.LT(allDebts) {
		return units.Amount{}
	}
	unpaid := debt.Sub(debt.ShareFloor(fund, allDebts))
	if cleared.IsZero() {
		return unpaid
	}
	return units.Min(unpaid, m.ValueFloor(quantums, cleared).Sub(m.ValueFloor(quantums, mark)).AtLeastZero())
}
