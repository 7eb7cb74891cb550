package types_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
)

func TestHumanUnits(t *testing.T) {
	m := &types.Market{Ticker: "BTC-USD", QuoteDecimals: 6, SizeDecimals: 10, PriceDecimals: 4, TickSubticks: 10_000, StepQuantums: 1_000_000}

	price, err := m.ParsePrice("20000")
	require.NoError(t, err)
	require.Equal(t, units.Subticks(200_000_000), price)
	for text, want := range map[string]string{
		"19990.5": "the nearest are 19990 and 19991", "19990.000000001": "the nearest are 19990 and 19991",
		"0.5": "the least is 1", "0": "above 0", "-5": "above 0", "1e30": "too large",
	} {
		_, err := m.ParsePrice(text)
		require.ErrorContains(t, err, want, text)
	}

	_, err = m.ParseSize("0.00015", 0)
	require.ErrorContains(t, err, "the nearest are 0.0001 and 0.0002")
	size, err := m.ParseSize("0.00015", 1_500_000)
	require.NoError(t, err, "a whole position is excused from the step")
	require.Equal(t, "0.00015", m.FormatSize(size))

	require.Equal(t, "19990.5", m.FormatAverage(units.New(39_981_000_000), 20_000_000_000))
	require.Equal(t, "0.0125%", types.FormatFundingRate(units.New(125_000_000_000_000)))
}
