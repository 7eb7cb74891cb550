package types

// FundingRateDecimals says how fine premiums and funding rates are.
const FundingRateDecimals = 18

// ExpiryWindowSeconds is the time before its expiry over which a future's settlement price is averaged.
const ExpiryWindowSeconds = 30 * 60

// NextFundingTime returns the first whole multiple of the interval after now.
func (p *Params) NextFundingTime(now int64) int64 {
	return (now/p.FundingIntervalSeconds + 1) * p.FundingIntervalSeconds
}
