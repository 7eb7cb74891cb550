package arith

import (
	"math/big"

	"cosmossdk.io/math"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
)

// NewMark returns base ÷ quote, scaled. A price that nanoticks cannot express stops the market, and counts as
// the end of their range: with no price at all, the side that it went against would lose nothing.
func NewMark(m *types.Market, base, quote math.LegacyDec, stale bool) types.Mark {
	numerator, denominator := base.BigInt(), quote.BigInt()
	if shift := int(m.Oracle.Scale) + int(m.PriceDecimals) + types.NanotickDecimals; shift >= 0 {
		numerator.Mul(numerator, units.Pow10(shift).BigInt())
	} else {
		denominator.Mul(denominator, units.Pow10(-shift).BigInt())
	}
	quotient, remainder := numerator.QuoRem(numerator, denominator, new(big.Int))
	nanoticks, ok := units.FromBigInt(quotient)
	switch highest := types.Nanoticks(1<<64 - 1); {
	case !ok || !nanoticks.LT(highest):
		return types.Mark{Nanoticks: highest, Floor: 1<<64 - 1, Ceil: 1<<64 - 1, Stale: true, OutOfRange: true}
	case !nanoticks.IsPositive():
		return types.Mark{Nanoticks: units.New(1), Ceil: 1, Stale: true, OutOfRange: true}
	}
	floor, _ := nanoticks.DivFloor(units.Pow10(types.NanotickDecimals)).Uint64()
	mark := types.Mark{Nanoticks: nanoticks, Floor: units.Subticks(floor), Ceil: units.Subticks(floor), Stale: stale}
	if remainder.Sign() != 0 || types.Nanoticks(mark.Floor) != nanoticks {
		mark.Ceil++
	}
	return mark
}

// FutureMark returns what a future would settle at if the oracle stayed where it is. Before its last
// 30 minutes that is the oracle's price.
func FutureMark(oracle types.Mark, window types.TimeAverage, expiry int64) types.Mark {
	if oracle.Nanoticks.IsZero() {
		return oracle
	}
	window.Value = oracle.Nanoticks
	mean := sumUntil(window, expiry).DivFloor(units.New(types.ExpiryWindowSeconds))
	if mean == oracle.Nanoticks {
		return oracle
	}
	mark := oracle
	mark.Nanoticks = units.Max(mean, units.New(1))
	mark.Floor, mark.Ceil = 0, types.ShiftCeil(mark.Nanoticks, 0, 1)
	if !mark.Nanoticks.LT(types.Nanoticks(1)) {
		mark.Floor = types.ShiftFloor(mark.Nanoticks, 0, 1)
	}
	return mark
}

// Band returns the lowest price at which a sell, and the highest at which a buy, may fill or come to rest.
// A market with no band or no fresh price allows all prices.
func Band(m *types.Market, mark *types.Mark) (low, high units.Subticks) {
	band := int64(m.RiskTerms.BandPpm)
	if band == 0 || mark.Stale || mark.Nanoticks.IsZero() {
		return 0, 1<<64 - 1
	}
	return types.ShiftCeil(mark.Nanoticks, -band, 1), types.ShiftFloor(mark.Nanoticks, band, 1)
}
