package maker

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/stream"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func TestQuotesBeyondTheBandAreLeftOut(t *testing.T) {
	// The grid bids 990, 980 and 970, and asks 1,010, 1,020 and 1,030.
	for name, c := range map[string]struct {
		band  band
		mark  units.Subticks
		stale bool
		side  exchange.Side
		want  []units.Subticks
	}{
		"bids above a low mark":  {100_000, 891, false, client.Buy, []units.Subticks{980, 970}},
		"a bid on the edge":      {100_000, 900, false, client.Buy, []units.Subticks{990, 980, 970}},
		"asks above a low mark":  {100_000, 500, false, client.Sell, []units.Subticks{1010, 1020, 1030}},
		"asks below a high mark": {100_000, 1140, false, client.Sell, []units.Subticks{1030}},
		"no band":                {0, 500, false, client.Buy, []units.Subticks{990, 980, 970}},
		"a stale mark":           {100_000, 500, true, client.Buy, []units.Subticks{990, 980, 970}},
		"no oracle":              {100_000, 0, false, client.Buy, []units.Subticks{990, 980, 970}},
	} {
		grid := testGrid.quotes(c.side, exchange.Nanoticks(1000), units.New(100))
		quotes, why := c.band.trim(testGrid.market, stream.Price{MarkPrice: exchange.Nanoticks(c.mark), Stale: c.stale}, grid)
		var prices []units.Subticks
		for _, q := range quotes {
			prices = append(prices, q.Subticks)
		}
		require.Equal(t, c.want, prices, name)
		require.Equal(t, len(c.want) < testGrid.levels, why != nil, name)
	}
}
