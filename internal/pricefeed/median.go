package pricefeed

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"cosmossdk.io/math"

	"github.com/clobchain/clobchain/units"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

// Prices returns the validator's vote, in order of symbol. It never waits for a source.
func (f *Feed) Prices() []oracle.SymbolPrice { return f.pricesAt(time.Now()) }

func (f *Feed) pricesAt(now time.Time) (vote []oracle.SymbolPrice) {
	fresh := map[string][]math.LegacyDec{}
	for i, status := range f.Statuses() {
		if symbol := f.config.Sources[i].Symbol; now.Sub(status.Time) <= f.config.MaxAge {
			fresh[symbol] = append(fresh[symbol], status.Price)
		}
	}
	counts := f.config.sourceCounts()
	for _, symbol := range slices.Sorted(maps.Keys(fresh)) {
		price := median(fresh[symbol])
		if countNear(fresh[symbol], price, f.config.MaxDeviation) >= cmp.Or(f.config.MinSources, counts[symbol]/2+1) {
			vote = append(vote, oracle.SymbolPrice{Symbol: symbol, Price: price})
		}
	}
	return vote
}

// median takes the mean of the middle two of an even count, rounded down.
func median(prices []math.LegacyDec) math.LegacyDec {
	sorted := slices.SortedFunc(slices.Values(prices), func(a, b math.LegacyDec) int { return a.BigInt().Cmp(b.BigInt()) })
	return sorted[(len(sorted)-1)/2].Add(sorted[len(sorted)/2]).QuoInt64(2)
}

// countNear is what keeps an outlier from setting the price when it is one of two.
func countNear(prices []math.LegacyDec, center math.LegacyDec, deviation units.Ppm) (near int) {
	limit := center.MulInt64(int64(deviation)).QuoInt64(units.OneMillion)
	for _, price := range prices {
		if price.Sub(center).Abs().LTE(limit) {
			near++
		}
	}
	return near
}
