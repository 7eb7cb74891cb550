package clearing_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// Equity is 500 against a maintenance margin of 555. Closing stops at 4% of what stays.
func TestLiquidationClosesTheLeastThatReachesTheTarget(t *testing.T) {
	w := newWorld(t)
	long := w.isolatedLong("5000", "1", 10)
	w.MustBlock(w.PriceTx("BTC", "18500"), w.dave.Tx(w.dave.Buy(w.btc, "1", "18500")))
	w.blocks(untilTheChainActs)

	position := long.Position(w.btc)
	require.Equal(t, "0.6293", long.Size(w.btc))
	require.Equal(t, "465.71025", usd(position.Margin.Add(position.UnrealisedProfit)))
	require.Equal(t, "3000", long.Total())
	require.Equal(t, "100034.28975", fund(w.btc))
}

// Equity is 18,600 against 18,642. ETH has the larger maintenance margin, so 55.614 of it close, for 0.5%.
func TestChainPicksTheLegWhateverTheRequestNames(t *testing.T) {
	for name, tc := range map[string]struct {
		requested        bool
		fund, liquidator string
	}{
		"by itself":  {false, "100893.71698", "3000000"},
		"on request": {true, "100446.85849", "3000446.85849"},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			hedge := w.hedge(w.alice)
			w.MustBlock(w.PriceTx("BTC", "30000"), w.PriceTx("ETH", "3214"), w.dave.Tx(w.dave.Buy(w.btc, "10", "30000"), w.dave.Sell(w.eth, "100", "3214")))
			if tc.requested {
				w.eve.Must(request(w.eve, hedge, w.btc))
			}
			w.blocks(untilTheChainActs)

			require.Equal(t, "10", hedge.Size(w.btc))
			require.Equal(t, "-44.386", hedge.Size(w.eth))
			require.Equal(t, "17706.28302", worth(hedge))
			require.Equal(t, tc.fund, fund(w.eth))
			require.Equal(t, tc.liquidator, worth(w.eve))
		})
	}
}

func TestCancellingASpotBidCuresTheTrader(t *testing.T) {
	for name, tc := range map[string]struct{ mark, worth string }{
		"below maintenance margin": {"18500", "55000"},
		"in debt":                  {"17000", "40000"},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			long := w.crossLong("70000", "10")
			bid := long.Buy(w.spot, "50", "1000")
			long.Must(bid)
			w.MustBlock(w.PriceTx("BTC", tc.mark), w.dave.Tx(w.dave.Buy(w.btc, "10", tc.mark)))
			w.blocks(untilTheChainActs)

			require.Equal(t, clob.REMOVAL_REASON_LIQUIDATED, w.Order(bid).Reason)
			require.Equal(t, "10", long.Size(w.btc))
			require.Equal(t, tc.worth, worth(long))
			require.Equal(t, "100000", fund(w.btc))
		})
	}
}

// One price passes both the stop and the liquidation price, and a liquidator asks at once.
func TestFiredStopGoesBeforeALiquidation(t *testing.T) {
	w := newWorld(t)
	long := w.isolatedLong("20000", "10", 10)
	long.Must(long.Sell(w.btc, "10", "17100", tu.Stop("19000"), tu.AtMarket, tu.ReduceOnly))
	w.MustBlock(w.PriceTx("BTC", "18500"), w.dave.Tx(w.dave.Buy(w.btc, "10", "18500")), w.eve.Tx(request(w.eve, long, w.btc)))
	w.blocks(untilTheChainActs)

	require.Equal(t, "0", long.Size(w.btc))
	require.Equal(t, "5000", long.Total())
}

// Margins go to 20% and 12%, so a 10x long at its entry price is closed until it has 16%.
func TestRaisedMaintenanceCostsOnlyTheFee(t *testing.T) {
	w := newWorld(t)
	long := w.isolatedLong("20000", "10", 10)
	w.dave.Must(w.dave.Buy(w.btc, "10", "20000"))
	w.MustPass(&exchange.MsgUpdateDerivativeMarket{
		Authority: app.Authority(), Update: exchange.MarketUpdate{MarketId: w.btc.Id},
		Margins: &exchange.MarginRatios{Initial: exchange.NewRate(200_000), Maintenance: exchange.NewRate(120_000)},
	})
	w.blocks(untilTheChainActs + 1)

	require.Equal(t, "6.129", long.Size(w.btc))
	require.Equal(t, "19612.9", worth(long))
}
