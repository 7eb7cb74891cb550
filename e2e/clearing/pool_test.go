package clearing_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
)

// winnerAgainstAHedge returns a subaccount that has closed 100 ETH for a profit of 100,000. The loser has
// paid nothing yet, since her BTC profit backs the loss.
func winnerAgainstAHedge(w *world) tu.Trader {
	winner := w.sub(w.alice, 1, "20000")
	w.hedge(winner)
	w.prices("30000", "3000")
	w.MustBlock(w.dave.Tx(w.dave.Buy(w.eth, "100", "3000")), winner.Tx(winner.Sell(w.eth, "100", "3000", tu.ReduceOnly)))
	return winner
}

func TestWinnerAndNewcomerArePaidAtOnce(t *testing.T) {
	w := newWorld(t)
	winner := winnerAgainstAHedge(w)
	require.Equal(t, "120000", winner.Total())

	newcomer := w.sub(w.eve, 1, "3000")
	w.trade(w.eth, newcomer, w.bob, "10", "3000")
	w.MustBlock(w.bob.Tx(w.bob.Buy(w.eth, "10", "3000")), newcomer.Tx(newcomer.Sell(w.eth, "10", "3000", tu.ReduceOnly)))
	require.Equal(t, "3000", newcomer.Total())
	require.Equal(t, "0", usd(w.eth.Info().State.Claims))
}

// She loses 108,000 of 110,000 on a BTC short. The 2,000 that are left are all the fee that she can pay.
func TestProfitFromOneMarketCoversALossInAnother(t *testing.T) {
	w := newWorld(t)
	winner := winnerAgainstAHedge(w)
	w.trade(w.btc, w.eve, winner, "20", "30000")
	winner.Must(move(winner, w.alice, "10000"))
	w.MustBlock(w.PriceTx("BTC", "35400"), w.dave.Tx(w.dave.Sell(w.btc, "20", "35400")))

	require.Equal(t, "0", winner.Size(w.btc))
	require.Equal(t, "0", worth(winner))
	require.Equal(t, "102000", fund(w.btc))
}

func TestStopOnTheLosingLegOfAHedgeFills(t *testing.T) {
	w := newWorld(t)
	hedge := w.hedge(w.alice)
	hedge.Must(hedge.Buy(w.eth, "100", "2500", tu.Stop("2300"), tu.AtMarket, tu.ReduceOnly))
	w.MustBlock(w.PriceTx("BTC", "23000"), w.PriceTx("ETH", "2300"), w.dave.Tx(w.dave.Sell(w.eth, "100", "2300")))
	w.blocks(1)

	require.Equal(t, "0", hedge.Size(w.eth))
	require.Equal(t, "-10000", hedge.Total())
	require.Equal(t, "40000", usd(collateral(hedge).Equity))
}

func TestStopFillsWhileABidHoldsTheBalance(t *testing.T) {
	w := newWorld(t)
	long := w.crossLong("12000", "1")
	long.Must(long.Sell(w.btc, "1", "16000", tu.Stop("17900"), tu.AtMarket, tu.ReduceOnly), long.Buy(w.eth, "100", "1000"))
	w.MustBlock(w.PriceTx("BTC", "17900"), w.dave.Tx(w.dave.Buy(w.btc, "1", "17900")))
	w.blocks(1)

	require.Equal(t, "0", long.Size(w.btc))
	require.Equal(t, "9900", long.Total())
}

// Both legs fall 30%. Then ETH's price, which is that of the winning leg, is 61 s late.
func TestStaleWinningLegStillBacksAHedge(t *testing.T) {
	for _, insured := range []string{"100000", "10000"} {
		t.Run("a fund of "+insured, func(t *testing.T) {
			w := newWorld(t, tu.WithPriceAge(time.Minute), tu.WithFund("BTC-USD", tu.USDC(insured)))
			hedge := w.hedge(w.alice)
			w.prices("14000", "1400")
			w.dave.Must(w.dave.Buy(w.btc, "10", "14000"))
			w.Advance(61 * time.Second)
			w.SetPrice("BTC", "14000")
			require.True(t, w.eth.Info().Stale)
			require.Error(t, w.eve.Do(request(w.eve, hedge, w.btc)).Err())
			w.blocks(untilTheChainActs)
			w.prices("14000", "1400")

			require.Equal(t, "10", hedge.Size(w.btc))
			require.Equal(t, "40000", worth(hedge))
			require.Equal(t, insured, fund(w.btc))
			w.requireTrading(w.btc, "14001")
		})
	}
}
