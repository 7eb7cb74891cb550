package arith

import (
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
)

const secondsPerDay = 86_400

// Sample lets the previous value count until now, and the new one from now on.
func Sample(a *types.TimeAverage, value units.Amount, now int64) {
	a.Sum, a.Value, a.Time = sumUntil(*a, now), value, max(now, a.Time)
}

// sumUntil returns the sum of value × seconds if the latest sample holds until then.
func sumUntil(a types.TimeAverage, end int64) units.Amount {
	return a.Sum.Add(a.Value.Mul(units.New(max(end-a.Time, 0))))
}

// Premium returns (vwap − mark) ÷ mark in units of 10^-FundingRateDecimals, and at most 100%.
func Premium(vwap, mark units.Amount) units.Amount {
	one := units.Pow10(types.FundingRateDecimals)
	return units.Min(vwap.Sub(mark).Mul(one).DivFloor(mark), one)
}

// FundingRate returns the rate, in units of 10^-FundingRateDecimals, of an interval that ends at end. The mean
// premium and the interest are daily rates, and the interval pays its share of them.
func FundingRate(p *types.Params, premium types.TimeAverage, end int64) units.Amount {
	ppm := units.Pow10(types.FundingRateDecimals - 6)
	interest := units.New(int64(p.FundingInterestPpm) * p.FundingIntervalSeconds).Mul(ppm)
	rate := sumUntil(premium, end).Add(interest).DivFloor(units.New(secondsPerDay))
	limit := units.New(int64(p.FundingCapPpm)).Mul(ppm)
	return units.Max(units.Min(rate, limit), limit.Neg())
}
