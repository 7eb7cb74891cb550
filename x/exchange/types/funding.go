package types

import "github.com/clobchain/clobchain/units"

// RateDecimals says how fine premiums and funding rates are.
const RateDecimals = 18

// ExpiryWindowSeconds is the time before its expiry over which a future's settlement price is averaged.
const ExpiryWindowSeconds = 30 * 60

// Sample lets the previous value count until now, and the new one from now on.
func (a *TimeAverage) Sample(value units.Amount, now int64) {
	a.Sum, a.Value, a.Time = a.SumUntil(now), value, max(now, a.Time)
}

// SumUntil returns the sum of value × seconds if the latest sample holds until then.
func (a TimeAverage) SumUntil(end int64) units.Amount {
	return a.Sum.Add(a.Value.Mul(units.New(max(end-a.Time, 0))))
}

// Premium returns (vwap − mark) ÷ mark in units of 10^-RateDecimals, and at most 100%.
func Premium(vwap, mark units.Amount) units.Amount {
	one := units.Pow10(RateDecimals)
	return units.Min(vwap.Sub(mark).Mul(one).DivFloor(mark), one)
}

// FundingRate returns the rate, in units of 10^-RateDecimals, of an interval that ends at end. The mean
// premium and the interest are daily rates, and the interval pays its share of them.
func (p *Params) FundingRate(premium TimeAverage, end int64) units.Amount {
	ppm := units.Pow10(RateDecimals - 6)
	interest := units.New(int64(p.FundingInterestPpm) * p.FundingIntervalSeconds).Mul(ppm)
	rate := premium.SumUntil(end).Add(interest).DivFloor(units.New(secondsPerDay))
	limit := units.New(int64(p.FundingCapPpm)).Mul(ppm)
	return units.Max(units.Min(rate, limit), limit.Neg())
}

// NextFundingTime returns the first whole multiple of the interval after now.
func (p *Params) NextFundingTime(now int64) int64 {
	return (now/p.FundingIntervalSeconds + 1) * p.FundingIntervalSeconds
}
