package gov_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/internal/devnet"
	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func TestPausedMarketTakesOnlyCancels(t *testing.T) {
	d := newDesk(t)
	for _, ticker := range []string{"ETH-USDC", "ETH-USD"} {
		m := d.Market(ticker)
		cancelled := d.bob.Buy(m, "1", "1990")
		d.bob.Must(cancelled, d.bob.Buy(m, "1", "1980"))
		d.MustPass(setStatus(m, exchange.MARKET_STATUS_PAUSED))
		require.Equal(t, []*exchange.EventMarketStatusUpdate{{MarketId: m.Id, Status: exchange.MARKET_STATUS_PAUSED}},
			tu.Events[*exchange.EventMarketStatusUpdate](d.Chain))

		require.ErrorIs(t, d.alice.Do(d.alice.Sell(m, "1", "1990")).Err(), exchange.ErrMarketNotActive)
		d.bob.Must(tu.Cancel(cancelled))
		d.MustPass(setStatus(m, exchange.MARKET_STATUS_ACTIVE))
		require.Equal(t, []string{"1@1980"}, m.Bids())
		d.trade(m, "1", "2000")
	}
}

func TestDemolishedSpotMarketReturnsEveryHold(t *testing.T) {
	d := newDesk(t)
	m := d.Market("ETH-USDC")
	orders := []*clob.MsgPlaceOrder{
		d.alice.Buy(m, "1", "1990"), d.alice.Sell(m, "1", "1800", tu.Stop("1900")), d.bob.Sell(m, "1", "2010", tu.ShortTerm),
		d.carol.Buy(m, "1", "1900", tu.Twap(time.Hour, 10*time.Minute, 0)),
	}
	d.MustBlock(d.alice.Tx(orders[0], orders[1]), d.bob.Tx(orders[2]), d.carol.Tx(orders[3]))
	d.MustPass(setStatus(m, exchange.MARKET_STATUS_DEMOLISHED))
	for _, order := range orders {
		require.Equal(t, clob.REMOVAL_REASON_MARKET_CLOSED, d.Removal(order))
	}
	for _, trader := range []tu.Trader{d.alice, d.bob, d.carol} {
		require.Equal(t, []string{"1000000", "1000"}, []string{trader.Available(), trader.Balance(devnet.ETH).Available.Decimal(18)})
	}
	require.ErrorIs(t, d.alice.Do(d.alice.Buy(m, "1", "1990")).Err(), exchange.ErrMarketNotActive)
	d.mustFail(setStatus(m, exchange.MARKET_STATUS_ACTIVE), exchange.ErrMarketNotActive, "final")

	again := d.instant(spot)
	again.Ticker, again.BaseDenom, again.Oracle = "ETH-USDC.2", devnet.ETH, nil
	require.ErrorIs(t, d.alice.Do(again.Msg()).Err(), exchange.ErrMarketExists, "only governance lists the pair again")
	d.MustPass(voted(again).Msg())
	d = deskOf(t, d.ExportAndImport())
	d.trade(d.Market(again.Ticker), "1", "2000")
}

func TestForcedSettlement(t *testing.T) {
	for name, test := range map[string]struct{ ticker, price, alice, bob string }{
		"at the mark":         {"BTC-USD", "", "1000500", "999500"},
		"at a stated price":   {"BTC-USD", "19000.25", "999000.25", "1000999.75"},
		"of a future, no fee": {"BTC-USD-FUT", "", "1000500", "999500"},
	} {
		t.Run(name, func(t *testing.T) {
			d := newDesk(t, tu.WithoutFees())
			m := d.Market(test.ticker)
			d.trade(m, "1", "20000")
			bid := d.carol.Buy(m, "1", "18000")
			d.MustBlock(d.carol.Tx(bid), d.PriceTx("BTC", "20500"))
			d.MustPass(&exchange.MsgUpdateDerivativeMarket{
				Authority: app.Authority(), DisplaySettlementPrice: test.price,
				Update: exchange.MarketUpdate{MarketId: m.Id, Status: exchange.MARKET_STATUS_DEMOLISHED, Fees: takerFee(1000)},
			})
			require.Equal(t, exchange.MARKET_STATUS_PAUSED, m.Info().Market.Status)

			d.SetPrice("BTC", "30000") // too late to count
			require.Equal(t, exchange.MARKET_STATUS_DEMOLISHED, m.Info().Market.Status)
			require.Equal(t, clob.REMOVAL_REASON_MARKET_CLOSED, d.Removal(bid))
			require.Equal(t, []string{test.alice, test.bob, "1000000"}, []string{d.alice.Available(), d.bob.Available(), d.carol.Available()})
			require.Equal(t, "0", d.alice.Size(m))
		})
	}
}
