package risk_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func (w *world) beforeExpiry(d time.Duration) { w.SetTime(time.Unix(w.future.ExpiryTime, 0).Add(-d)) }

func (w *world) expiryPrice() string {
	w.t.Helper()
	events := tu.Events[*exchange.EventExpiryFuturesMarketUpdate](w.Chain)
	require.Len(w.t, events, 1)
	return w.future.FormatNanoticks(events[0].SettlementPrice)
}

func TestFutureSettlesAtTheMeanOfItsLastHalfHour(t *testing.T) {
	w := newWorld(t, tu.WithMarket("BTC-USD-FUT", func(m *exchange.Market) { m.Oracle.Quote = "ETH" }))
	w.beforeExpiry(time.Hour)
	w.MustBlock(w.PriceTx("BTC", "59000"), w.PriceTx("ETH", "2"))
	w.MustBlock(w.alice.Tx(w.alice.Buy(w.future, "1", "30000", tu.StopLoss("20000"))), w.bob.Tx(w.bob.Sell(w.future, "1", "30000")))

	w.beforeExpiry(30 * time.Minute)
	w.SetPrice("BTC", "60000")
	w.beforeExpiry(15 * time.Minute)
	w.SetPrice("BTC", "62000")
	w.beforeExpiry(time.Second)
	w.MustBlock(w.carol.Tx(w.carol.Buy(w.future, "1", "25000", tu.ShortTerm)), w.carol.Tx(
		w.carol.Sell(w.future, "1", "35000"), w.carol.Sell(w.future, "1", "20000", tu.Stop("21000")),
		w.carol.Buy(w.future, "1", "25000", tu.Twap(time.Hour, time.Minute, 0))))
	require.Len(t, w.carol.Orders(), 5, "with the TWAP's first leg")

	w.beforeExpiry(0)
	late := w.dave.Do(w.dave.Buy(w.future, "1", "35000"))
	require.ErrorIs(t, late.Err(), exchange.ErrMarketNotActive)
	require.Equal(t, "30500", w.expiryPrice())
	requireSettled(t, w.future, exchange.MARKET_STATUS_EXPIRED)
	for _, e := range tu.Events[*clob.EventOrderRemoved](w.Chain) {
		if e.OrderId.Kind != clob.ORDER_KIND_TWAP_SUBORDER {
			require.Equal(t, clob.REMOVAL_REASON_MARKET_CLOSED, e.Reason)
		}
	}
	for trader, total := range map[*tu.Trader]string{&w.alice: "1000500", &w.bob: "999500", &w.carol: "1000000"} {
		require.Equal(t, total, trader.Available())
		require.Empty(t, trader.Orders())
		require.Empty(t, trader.Subaccount().Subaccount.Positions)
	}

	w.Advance(2 * time.Minute)
	w.NextBlock()
	require.Empty(t, w.carol.Orders(), "no leg comes after the end")
}

func TestMeanSurvivesExportInTheWindow(t *testing.T) {
	w := newWorld(t)
	w.beforeExpiry(20 * time.Minute)
	w.SetPrice("BTC", "23000")
	w.beforeExpiry(10 * time.Minute)
	w = w.reimported()
	w.beforeExpiry(-time.Minute)
	w.NextBlock()
	require.Equal(t, "22000", w.expiryPrice(), "10 minutes at 20,000 and 20 at 23,000")
}

func TestFutureWithNoBlockInItsWindowSettlesAtTheLastPrice(t *testing.T) {
	w := newWorld(t, tu.WithPriceAge(time.Minute))
	w.trade(w.future, w.alice, w.bob, "1", "20000")
	w.SetPrice("BTC", "21000")
	w.beforeExpiry(-time.Hour)
	w.SetPrice("BTC", "30000")
	require.Equal(t, "21000", w.expiryPrice())
	require.Equal(t, []string{"1001000", "999000"}, []string{w.alice.Total(), w.bob.Total()}, "and in 90 days there was no funding")
}

func TestExpiryChargesTheTakerFeeAndDrawsOnTheFund(t *testing.T) {
	w := newWorld(t, withAlice("2010"), withoutChecks(), tu.WithMarket("BTC-USD-FUT", func(m *exchange.Market) { m.TakerFeePpm = 500 }))
	w.trade(w.future, w.alice, w.bob, "1", "20000")
	w.trade(w.future, w.carol, w.bob, "1", "20000")
	w.SetPrice("BTC", "17000")
	w.beforeExpiry(0)
	w.NextBlock()
	requireSettled(t, w.future, exchange.MARKET_STATUS_EXPIRED)
	require.Equal(t, "1005963", w.bob.Total(), "a profit of 6,000, less 20 to open and 17 at expiry")
	require.Equal(t, "996991.5", w.carol.Total(), "a loss of 3,000 and 8.5 at expiry")
	require.Equal(t, []string{"0", "99010"}, []string{w.alice.Total(), fund(w.future)}, "her last 10 go to the debt, not to the fee")
}
