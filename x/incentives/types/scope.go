package types

import (
	"cmp"

	"github.com/clobchain/clobchain/x/internal/check"
)

func (s *Scope) validate() error {
	return cmp.Or(
		checkList("quote_denoms", s.QuoteDenoms, 1, MaxQuoteDenoms, func(q QuoteDenom) (string, error) {
			return q.Denom, cmp.Or(validateDenom(q.Denom), check.Range("decimals", q.Decimals, 0, maxDecimals))
		}),
		checkList("excluded_market_ids", s.ExcludedMarketIds, 0, MaxListedMarkets, func(id uint32) (uint32, error) { return id, nil }),
	)
}
