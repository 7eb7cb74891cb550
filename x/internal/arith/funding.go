package arith

import (
	"iter"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
)

const (
	secondsPerHour = 3_600
	secondsPerDay  = 86_400
	// bookPremiumHours is the time over which a premium that stays is paid in full.
	bookPremiumHours = 8
)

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

// FundingRate returns the rate, in units of 10^-FundingRateDecimals, of an interval that ends at end, where the
// premium comes from trades. The mean premium and the interest are daily rates, and the interval pays its share of them.
func FundingRate(p *types.Params, premium types.TimeAverage, end int64) units.Amount {
	ppm := units.Pow10(types.FundingRateDecimals - 6)
	interest := units.New(int64(p.FundingInterestPpm) * p.FundingIntervalSeconds).Mul(ppm)
	rate := sumUntil(premium, end).Add(interest).DivFloor(units.New(secondsPerDay))
	limit := units.New(int64(p.FundingCapPpm)).Mul(ppm)
	return units.Max(units.Min(rate, limit), limit.Neg())
}

// BookFundingRate is FundingRate where the premium comes from the book. One payment is at most half the
// maintenance ratio, so that it cannot take a healthy position past its close-out level.
func BookFundingRate(p *types.Params, m *types.Market, premium types.TimeAverage, end int64) units.Amount {
	ppm := units.Pow10(types.FundingRateDecimals - 6)
	interest := units.New(int64(p.FundingInterestPpm) * p.FundingIntervalSeconds).Mul(ppm)
	daily := sumUntil(premium, end).Mul(units.New(secondsPerDay / (bookPremiumHours * secondsPerHour)))
	rate := daily.Add(interest).DivFloor(units.New(secondsPerDay))
	limit := units.Min(
		units.New(int64(p.Clearing.BookFundingCapPpm)*p.FundingIntervalSeconds).Mul(ppm).DivFloor(units.New(secondsPerHour)),
		units.New(int64(m.MaintenanceMarginPpm)).Mul(ppm).DivFloor(units.New(2)),
	)
	return units.Max(units.Min(rate, limit), limit.Neg())
}

// Levels yields the prices and sizes of one side of a book, best first.
type Levels = iter.Seq2[units.Subticks, units.Amount]

// ImpactPrice returns the mean price, in nanoticks, of trading a value in quote units against some
// levels. It returns false if they cannot fill that much.
func ImpactPrice(m *types.Market, levels Levels, value units.Amount) (units.Amount, bool) {
	nano := units.Pow10(types.NanotickDecimals)
	// In quantums × subticks, in which a level's value is exact.
	whole := value.Mul(m.NanoDivisor().DivFloor(nano)).DivCeil(m.Multiplier())
	left, size := whole, units.Amount{}
	for price, quantums := range levels {
		if worth := quantums.Mul(price.Amount()); worth.LT(left) {
			left, size = left.Sub(worth), size.Add(quantums)
			continue
		}
		// The last level gives left ÷ price quantums, which need not be a whole number.
		return whole.ShareFloor(types.Nanoticks(price), size.Mul(price.Amount()).Add(left)), true
	}
	return units.Amount{}, false
}
