package conditional_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

func TestEachKindFiresOnceAtItsTriggerAndNotAFractionBefore(t *testing.T) {
	d := newDesk(t)
	takeBuy, stopSell := d.alice.Buy(d.btc, "1", "15000", tu.Take("19000")), d.alice.Sell(d.btc, "1", "25000", tu.Stop("19000"))
	takeSell, stopBuy := d.alice.Sell(d.btc, "1", "25000", tu.Take("21000")), d.alice.Buy(d.btc, "1", "15000", tu.Stop("21000"))
	d.alice.Must(takeBuy, stopSell, takeSell, stopBuy)
	for _, step := range []struct {
		oracle string
		fires  []placed
	}{
		{"19000.00005", nil}, // half a subtick
		{"19000.000000000000000001", nil},
		{"20999.99995", nil},
		{"20999.999999999999999999", nil},
		{"19000", []placed{takeBuy, stopSell}},
		{"21000", []placed{takeSell, stopBuy}},
		{"18000", nil},
		{"22000", nil},
	} {
		d.SetPrice("BTC", step.oracle)
		d.requireFired(step.fires...)
	}
	require.Equal(t, []string{"2@15000"}, d.btc.Bids())
	require.Equal(t, []string{"2@25000"}, d.btc.Asks())
}

func TestTradesFireOrdersOnlyNearTheOracle(t *testing.T) {
	d := newDesk(t)
	sell := func(trigger string) placed { return d.alice.Sell(d.btc, "1", "30000", tu.Stop(trigger)) }
	buy := func(trigger string) placed { return d.alice.Buy(d.btc, "1", "10000", tu.Stop(trigger)) }
	first, near, edge := sell("19990"), sell("19940"), sell("19900")
	inside, top := buy("20050"), buy("20100")
	d.alice.Must(sell("19000"), sell("19899"), edge, near, first, buy("20101"), top, inside)

	d.buyFromBob(d.carol, "0.0001", "19941")
	d.requireFired(first)
	d.buyFromBob(d.carol, "0.0001", "18000")
	d.requireFired(near, edge)
	require.Equal(t, d.btc.Price("19900"), tu.Events[*clob.EventOrderTriggered](d.Chain)[0].Subticks, "0.5% below the oracle")
	d.buyFromBob(d.carol, "0.0001", "22000")
	d.requireFired(inside, top)

	d.alice.Must(sell("19950"), buy("20050"))
	d.requireFired() // the trades of earlier blocks do not count
}

func TestMarketsAreTestedByIDAndTheOracleBeforeTheTrades(t *testing.T) {
	d := newDesk(t)
	inETH := d.alice.Buy(d.Market("ETH-USD"), "1", "1000", tu.Stop("2001"))
	byHigh, byOracle := d.alice.Buy(d.btc, "1", "10000", tu.Stop("20060")), d.alice.Buy(d.btc, "1", "10000", tu.Stop("20010"))
	byLow := d.alice.Sell(d.btc, "1", "30000", tu.Stop("19990"))
	d.alice.Must(inETH, byHigh, byLow, byOracle)
	d.MustBlock(d.PriceTx("ETH", "2001"), d.PriceTx("BTC", "20020"),
		d.bob.Tx(d.bob.Sell(d.btc, "1", "19980"), d.bob.Sell(d.btc, "1", "20070")), d.carol.Tx(d.carol.Buy(d.btc, "2", "20070")))
	d.requireFired(byOracle, byLow, byHigh, inETH)
}

func TestFiredOrderTradesInTheNextBlockAheadOfNewOrders(t *testing.T) {
	d := newDesk(t)
	market, limit := d.alice.Sell(d.btc, "1", "18000", tu.Stop("19500"), tu.AtMarket), d.alice.Sell(d.btc, "1", "19400", tu.Stop("19500"))
	d.MustBlock(d.bob.Tx(d.bob.Buy(d.btc, "1.25", "19450")), d.alice.Tx(market, limit))
	require.Equal(t, clob.ORDER_STAGE_UNTRIGGERED, d.Order(limit).Stage)
	require.Empty(t, d.btc.Asks())

	d.SetPrice("BTC", "19500")
	require.Equal(t, clob.ORDER_STAGE_TRIGGERED, d.Order(limit).Stage)
	require.Equal(t, "0", d.alice.Size(d.btc))

	d.carol.Must(d.carol.Sell(d.btc, "1", "19000", tu.IOC))
	d.requireEnded(market, clob.ORDER_STATUS_EXECUTED, clob.REMOVAL_REASON_FILLED)
	require.Equal(t, clob.ORDER_STAGE_RESTING, d.Order(limit).Stage)
	require.Equal(t, []string{"0.75@19400"}, d.btc.Asks())
	require.Equal(t, "0", d.carol.Size(d.btc))
}

func TestConditionThatHoldsAtPlacementTradesInThatBlock(t *testing.T) {
	d := newDesk(t)
	stop := d.buyFromBob(d.alice, "1", "20000", tu.Stop("20000"), tu.AtMarket)
	d.requireFired(stop)
	d.requireEnded(stop, clob.ORDER_STATUS_EXECUTED, clob.REMOVAL_REASON_FILLED)
}

func TestOneStopsTradeFiresTheNext(t *testing.T) {
	d := newDesk(t)
	first, second := d.alice.Sell(d.btc, "1", "19000", tu.Stop("19990"), tu.AtMarket), d.carol.Sell(d.btc, "1", "19000", tu.Stop("19950"), tu.AtMarket)
	d.MustBlock(d.bob.Tx(d.bob.Buy(d.btc, "2", "19950")), d.alice.Tx(first), d.carol.Tx(second))
	d.SetPrice("BTC", "19990")
	d.requireFired(first)
	d.MustBlock()
	d.requireFired(second)
	require.Equal(t, []string{"1@19950"}, d.btc.Bids(), "a cascade takes a block for each round")
}

func TestSpotStopHoldsWhatItSellsAndTrades(t *testing.T) {
	d := newDesk(t)
	eth := d.Market("ETH-USDC")
	d.MustBlock(d.bob.Tx(d.bob.Buy(eth, "2", "1890")), d.alice.Tx(d.alice.Sell(eth, "2", "1800", tu.Stop("1900"), tu.AtMarket)))
	require.Equal(t, "998", d.alice.Balance("aeth").Available.Decimal(18))
	d.SetPrice("ETH", "1900")
	d.MustBlock()
	require.Equal(t, "1003780", d.alice.Total())
}
