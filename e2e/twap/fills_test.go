package twap_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func TestEveryFillOfALegLowersWhatRemains(t *testing.T) {
	for name, fill := range map[string]func(scene, *clob.MsgPlaceOrder){
		"as taker": func(s scene, twap *clob.MsgPlaceOrder) {
			s.MustBlock(s.bob.Tx(s.bob.Sell(s.btc, "2", "20000")), s.alice.Tx(twap))
			s.after(time.Second)
			require.Equal(s.t, leg(twap, 1).Order.Id, tu.Events[*clob.EventFill](s.Chain)[0].Taker.OrderId)
		},
		"as maker": func(s scene, twap *clob.MsgPlaceOrder) {
			s.alice.Must(twap)
			s.after(time.Second)
			s.after(time.Second, s.bob.Tx(s.bob.Sell(s.btc, "2", "20000", tu.ShortTerm)))
			require.Equal(s.t, leg(twap, 1).Order.Id, tu.Events[*clob.EventFill](s.Chain)[0].Maker.OrderId)
		},
		"against another TWAP": func(s scene, twap *clob.MsgPlaceOrder) {
			sell := s.bob.Sell(s.btc, "10", "0", fiveLegs)
			s.MustBlock(s.alice.Tx(twap), s.bob.Tx(sell))
			s.after(time.Second)
			s.requireLeft(sell, 4, 80_000_000_000)
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := newScene(t)
			twap := s.alice.Buy(s.btc, "10", "0", fiveLegs)
			fill(s, twap)
			s.requireLeft(twap, 4, 80_000_000_000)
			require.Equal(t, "2", s.alice.Size(s.btc))
			s.after(time.Minute)
			require.EqualValues(t, 20_000_000_000, s.Order(leg(twap, 2)).Order.Quantums)
		})
	}
}

func TestFilledTwapEndsWithItsAveragePriceAndFees(t *testing.T) {
	s := sceneOf(t, tu.NewChain(t))
	twap := s.alice.Buy(s.btc, "5", "20100", fiveLegs)
	s.MustBlock(s.bob.Tx(s.bob.Sell(s.btc, "1.5", "20000"), s.bob.Sell(s.btc, "9", "20100")), s.alice.Tx(twap))
	require.True(t, s.progress(twap).AveragePrice.IsZero())
	require.Equal(t, "2020.05", s.alice.Held(), "a tenth of 20,100, and the taker's fee")

	s.after(time.Minute)
	s.after(time.Minute)
	require.Equal(t, exchange.Nanoticks(s.btc.Price("20025")), s.progress(twap).AveragePrice, "1.5 at 20,000 and 0.5 at 20,100")
	s.after(time.Minute)
	s.after(time.Minute)
	s.after(time.Second)
	require.Equal(t, clob.REMOVAL_REASON_FILLED, s.Removal(twap))
	s.requireLeft(twap, 0, 0)
	require.Equal(t, clob.ORDER_STATUS_EXECUTED, s.Order(twap).Status)
	require.Equal(t, exchange.Nanoticks(s.btc.Price("20070")), s.progress(twap).AveragePrice)
	require.Equal(t, "50.175", s.btc.FormatQuote(s.Order(twap).Fees), "0.05% of 100,350")
	require.Equal(t, "0", s.alice.Held())
}

func TestLegIsMatchedBeforeTheOrdersOfItsBlock(t *testing.T) {
	s := newScene(t)
	s.MustBlock(s.bob.Tx(s.bob.Sell(s.btc, "2", "20000")), s.alice.Tx(s.alice.Buy(s.btc, "10", "0", fiveLegs)))
	s.after(time.Second, s.carol.Tx(s.carol.Buy(s.btc, "2", "20100", tu.IOC)))
	require.Equal(t, "2", s.alice.Size(s.btc))
	require.Equal(t, "0", s.carol.Size(s.btc))
}

func TestReduceOnlyTwapStopsAtThePosition(t *testing.T) {
	s := newScene(t)
	s.MustBlock(s.bob.Tx(s.bob.Sell(s.btc, "3", "20000")), s.alice.Tx(s.alice.Buy(s.btc, "3", "20000")))
	twap := s.alice.Sell(s.btc, "10", "0", fiveLegs, tu.ReduceOnly)
	s.MustBlock(s.bob.Tx(s.bob.Buy(s.btc, "10", "20000")), s.alice.Tx(twap))
	require.Equal(t, []string{"2@20000"}, s.legs(s.btc))
	require.Equal(t, "0", s.alice.Held())
	s.after(time.Minute)
	require.Equal(t, []string{"1@20000"}, s.legs(s.btc))
	s.after(time.Second)
	require.Equal(t, "0", s.alice.Size(s.btc))
	require.Equal(t, clob.REMOVAL_REASON_REDUCE_ONLY, s.Removal(twap))
}

func TestLegThatComesToZeroPlacesNothing(t *testing.T) {
	s := newScene(t)
	s.MustBlock(s.bob.Tx(s.bob.Sell(s.btc, "2", "20000")), s.alice.Tx(s.alice.Buy(s.btc, "2", "20000")))
	// The resting order leaves no part of the position for a leg to reduce.
	all, twap := s.alice.Sell(s.btc, "2", "25000", tu.ReduceOnly), s.alice.Sell(s.btc, "2", "0", fiveLegs, tu.ReduceOnly)
	s.alice.Must(all, twap)
	require.Empty(t, s.legs(s.btc))
	s.requireLeft(twap, 4, 20_000_000_000)

	s.after(time.Minute, s.alice.Tx(tu.Cancel(all)))
	require.Equal(t, []string{"0.5@20000"}, s.legs(s.btc))
	require.Equal(t, clob.ORDER_STATUS_ACTIVE, s.Order(leg(twap, 2)).Status, "the empty leg had number 1")
}

func TestSpotMarketWithoutAnOracleTakesOnlyTwapsWithALimit(t *testing.T) {
	s := newScene(t, tu.WithPriceAge(time.Minute), tu.WithMarket("ETH-USDC", func(m *exchange.Market) { m.Oracle = nil }))
	eth := s.Market("ETH-USDC")
	s.Advance(time.Hour)
	for _, refused := range []*clob.MsgPlaceOrder{
		s.alice.Buy(eth, "5", "0", fiveLegs), s.alice.Buy(eth, "5", "2100", tu.Stop("2100")), s.alice.Sell(eth, "5", "1", tu.Trail(10_000)),
	} {
		err := s.alice.Do(refused).Err()
		require.ErrorIs(t, err, clob.ErrInvalidOrder)
		require.ErrorContains(t, err, "has no oracle")
	}

	twap := s.alice.Sell(eth, "5", "1990", fiveLegs)
	s.MustBlock(s.bob.Tx(s.bob.Buy(eth, "0.4", "2000")), s.alice.Tx(twap))
	require.Equal(t, []string{"1@1990"}, s.legs(eth))
	require.Equal(t, "999", s.alice.Balance("aeth").Available.Decimal(18))
	s.after(time.Minute)
	require.Equal(t, "1000800", s.alice.Total())
	require.Equal(t, []string{"1.15@1990"}, s.legs(eth))
}
