package maker

import (
	"fmt"
	"slices"

	"github.com/clobchain/clobchain/client/tracker"
	"github.com/clobchain/clobchain/stream"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// band is how far above the mark a market lets a buy rest, and below it a sell. 0 is no limit. Only a grid around
// a fixed price can lie beyond it.
type band units.Ppm

func bandOf(m *exchange.Market) band {
	if m.RiskTerms == nil {
		return 0
	}
	return band(m.RiskTerms.BandPpm)
}

// trim drops the quotes that the chain would remove, and says so if there were any.
func (b band) trim(m *exchange.Market, mark stream.Price, quotes []tracker.Quote) ([]tracker.Quote, error) {
	if b == 0 || mark.Stale || mark.MarkPrice.IsZero() {
		return quotes, nil
	}
	highestBid, lowestAsk := exchange.ShiftFloor(mark.MarkPrice, int64(b), 1), exchange.ShiftCeil(mark.MarkPrice, -int64(b), 1)
	inside := slices.DeleteFunc(quotes, func(q tracker.Quote) bool {
		if q.Side == exchange.SIDE_BUY {
			return q.Subticks > highestBid
		}
		return q.Subticks < lowestAsk
	})
	if len(inside) == len(quotes) {
		return inside, nil
	}
	return inside, fmt.Errorf("some quotes are left out: they lie beyond the band of %s around the mark, %s",
		units.Ppm(b).Percent(), m.FormatNanoticks(mark.MarkPrice))
}
