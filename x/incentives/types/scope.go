package types

import (
	"cmp"
	"slices"

	"github.com/clobchain/clobchain/units"
)

func (s *Scope) validate() error {
	return cmp.Or(
		checkList("quote_denoms", s.QuoteDenoms, 1, MaxQuoteDenoms, func(q QuoteDenom) (string, error) {
			return q.Denom, cmp.Or(validateDenom(q.Denom), within("decimals", q.Decimals, 0, maxDecimals))
		}),
		checkList("excluded_market_ids", s.ExcludedMarketIds, 0, MaxListedMarkets, func(id uint32) (uint32, error) { return id, nil }),
	)
}

// Quote returns the entry of a market's quote denom, or nil if the market takes no part.
func (s *Scope) Quote(marketID uint32, denom string) *QuoteDenom {
	i := slices.IndexFunc(s.QuoteDenoms, func(q QuoteDenom) bool { return q.Denom == denom })
	if i < 0 || slices.Contains(s.ExcludedMarketIds, marketID) {
		return nil
	}
	return &s.QuoteDenoms[i]
}

func (s *Scope) hasSameDenoms(other *Scope) bool {
	return len(s.QuoteDenoms) == len(other.QuoteDenoms) &&
		!slices.ContainsFunc(s.QuoteDenoms, func(q QuoteDenom) bool { return !slices.Contains(other.QuoteDenoms, q) })
}

// VolumeFloor returns quote units as a volume. The decimals are governance's and not the market's,
// since anyone may launch a market.
func (q *QuoteDenom) VolumeFloor(value units.Amount) units.Amount {
	if q.Decimals > VolumeDecimals {
		return value.DivFloor(units.Pow10(int(q.Decimals) - VolumeDecimals))
	}
	return value.Mul(units.Pow10(VolumeDecimals - int(q.Decimals)))
}
