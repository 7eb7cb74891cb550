package risk_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func TestPositivePayoutIsSplit(t *testing.T) {
	w := newWorld(t, withAlice("2000"))
	w.isolatedLong()
	require.Equal(t, []string{"18556.7", "18000"}, limits(w.alice, w.btc))

	w.SetPrice("BTC", "18600")
	require.ErrorIs(t, w.carol.Do(request(w.carol, w.alice, w.btc)).Err(), exchange.ErrNotLiquidatable)

	w.fallTo("18500", "1")
	require.Equal(t, []outcome{{size: "1", payout: "500", reward: "250", fundReward: "250"}}, w.liquidate(w.alice, w.btc))
	require.Equal(t, []string{"0", "1000250", "100250"}, []string{w.alice.Total(), w.carol.Total(), fund(w.btc)})
	require.Equal(t, []string{"0", "1"}, []string{w.alice.Size(w.btc), w.dave.Size(w.btc)})
}

func TestLiquidationPaysNoTakerFeeAndNoRebate(t *testing.T) {
	w := newWorld(t, withHoldings(holding{"-1", "20000", "2000"}),
		tu.WithMarket("BTC-USD", func(m *exchange.Market) { m.MakerFeePpm, m.TakerFeePpm = -200, 500 }))
	w.MustBlock(w.PriceTx("BTC", "21500"), w.dave.Tx(w.dave.Sell(w.btc, "1", "21600")))
	require.Equal(t, []outcome{{size: "1", payout: "400", reward: "200", fundReward: "200"}}, w.liquidate(w.alice.Sub(1), w.btc))
	require.Equal(t, "997840", w.dave.Total(), "only his margin has left")
}

func TestClosingStopsAtTheMaintenanceRatioAndGoesOnInTheNextBlock(t *testing.T) {
	w := newWorld(t, withoutChecks())
	w.isolatedLong()
	// 3% below the mark is 17,993.5.
	w.MustBlock(w.PriceTx("BTC", "18550"),
		w.dave.Tx(w.dave.Buy(w.btc, "0.4", "18500"), w.dave.Buy(w.btc, "0.1", "17994"), w.dave.Buy(w.btc, "1", "17993")))
	require.Equal(t, []outcome{{size: "0.5", payout: "199.4", reward: "99.7", fundReward: "99.7"}}, w.liquidate(w.alice, w.btc))
	require.Equal(t, []string{"1@17993"}, w.btc.Bids())
	require.Equal(t, "1000", usd(w.alice.Position(w.btc).Margin))

	w.dave.Must(w.dave.Buy(w.btc, "0.5", "18400"))
	require.Equal(t, []outcome{{size: "0.5", payout: "200", fundReward: "200"}}, w.liquidations())
}

func TestLiquidationFirstCancelsReduceOnlyAndQueuedMarketOrders(t *testing.T) {
	w := newWorld(t, withoutChecks(), tu.WithGenesis(clob.ModuleName, func(g *clob.GenesisState) { g.Params.MaxFillsPerBlock = 1 }))
	w.isolatedLong()
	w.trade(w.eth, w.alice, w.bob, "1", "2000")
	exit, stop := w.alice.Sell(w.btc, "0.5", "25000", tu.ReduceOnly), w.alice.Sell(w.btc, "0.5", "9000", tu.ReduceOnly, tu.Stop("10000"))
	w.MustBlock(w.PriceTx("BTC", "18500"), w.dave.Tx(w.dave.Sell(w.btc, "1", "19000")),
		w.alice.Tx(exit, stop, w.alice.Buy(w.btc, "1", "15000"), w.alice.Sell(w.eth, "1", "2500", tu.ReduceOnly)))

	// Bob takes the block's one fill, so the market order is still queued when the liquidation runs.
	queued := w.alice.Buy(w.btc, "0.1", "19000", tu.AtMarket)
	w.MustBlock(w.bob.Tx(w.bob.Buy(w.btc, "0.1", "19000")), w.alice.Tx(queued), w.carol.Tx(request(w.carol, w.alice, w.btc)))
	for _, order := range []*clob.MsgPlaceOrder{exit, queued} {
		require.Equal(t, clob.REMOVAL_REASON_LIQUIDATED, w.Removal(order))
	}
	require.Len(t, w.alice.Orders(), 3, "the stop, the ordinary bid and the other market's order stay")
	require.Equal(t, clob.ORDER_STAGE_UNTRIGGERED, w.Order(stop).Stage)
	require.Equal(t, exchange.SKIP_REASON_NO_LIQUIDITY, tu.Events[*exchange.EventLiquidationSkipped](w.Chain)[0].Reason)
}

func TestLiquidationDoesNotTradeWithTheTradersOwnBid(t *testing.T) {
	w := newWorld(t)
	w.isolatedLong()
	own := w.alice.Buy(w.btc, "1", "18510")
	w.alice.Must(own)
	w.fallTo("18500", "1")
	require.Equal(t, "500", w.liquidate(w.alice, w.btc)[0].payout)
	require.Equal(t, clob.REMOVAL_REASON_SELF_TRADE, w.Removal(own))
}

func TestRequestRunsAtTheEndOfItsBlock(t *testing.T) {
	w := newWorld(t)
	w.isolatedLong()
	w.fallTo("18500", "1")
	w.MustBlock(w.carol.Tx(request(w.carol, w.alice, w.btc)), w.alice.Tx(addMargin(w.alice, w.alice, w.btc, "55")))
	require.Equal(t, exchange.SKIP_REASON_HEALTHY, tu.Events[*exchange.EventLiquidationSkipped](w.Chain)[0].Reason)
	require.Equal(t, "1", w.alice.Size(w.btc), "555 is not below the maintenance margin of 555")
}

func TestShortIsBoughtBackNoFurtherThanTheMaintenanceRatio(t *testing.T) {
	w := newWorld(t, withoutChecks(), withHoldings(holding{"-1", "20000", "2000"}))
	// 3% above the mark is 22,093.5.
	w.MustBlock(w.PriceTx("BTC", "21450"), w.dave.Tx(w.dave.Sell(w.btc, "0.1", "22093"), w.dave.Sell(w.btc, "1", "22094")))
	require.Equal(t, []outcome{{size: "0.1", payout: "-9.3", fundPaid: "9.3"}}, w.liquidate(w.alice.Sub(1), w.btc))
	require.Equal(t, []string{"1@22094"}, w.btc.Asks())
}
