package risk_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// payments returns all the funding that a trader has had settled.
func (w *world) payments(trader tu.Trader) (amounts []string) {
	for height := range w.Height() {
		for _, e := range tu.EventsAt[*exchange.EventFundingPayment](w.Chain, height+1) {
			if e.Subaccount == trader.ID {
				amounts = append(amounts, usd(e.Amount))
			}
		}
	}
	return amounts
}

// rateAfter commits a block so much later, and returns the funding rate of BTC-USD.
func (w *world) rateAfter(d time.Duration) string {
	w.Advance(d)
	w.NextBlock()
	return exchange.FormatFundingRate(w.btc.Info().State.FundingRate)
}

func TestFundingIsCountedOnceHoweverThePositionEnds(t *testing.T) {
	for name, end := range map[string]func(*testing.T, *world){
		"trade": func(t *testing.T, w *world) {
			w.alice.Must(w.alice.Sell(w.btc, "1", "20048", tu.ReduceOnly))
			w.bob.Must(w.bob.Buy(w.btc, "1", "20048"))
			require.Equal(t, []string{"2002.716666", "1000002.083333", "0.000001"}, []string{w.alice.Total(), w.bob.Total(), fund(w.btc)})
		},
		"liquidation": func(t *testing.T, w *world) {
			w.fallTo("18500", "1")
			require.Equal(t, "454.716666", w.liquidate(w.alice, w.btc)[0].payout, "2,004.8 less 1,548 and the funding")
		},
		"settlement": func(t *testing.T, w *world) {
			w.SetPrice("BTC", "10000")
			w.liquidate(w.alice, w.btc)
			w.NextBlock()
			var payouts []string
			for _, e := range tu.Events[*exchange.EventPositionSettled](w.Chain) {
				payouts = append(payouts, usd(e.Payout))
			}
			require.ElementsMatch(t, []string{"-8045.283334", "12054.883333"}, payouts)
		},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t, withAlice("2004.8"), tu.WithFund("BTC-USD", tu.USDC("0")))
			w.alice.Must(setLeverage(w.alice, w.btc, 10, exchange.MARGIN_MODE_ISOLATED))
			w.trade(w.btc, w.alice, w.bob, "1", "20048")
			require.Equal(t, "0.0104166666666666%", w.rateAfter(time.Hour))
			require.Equal(t, "-2.083334", usd(w.alice.Position(w.btc).UnsettledFunding))
			end(t, w)
			require.Equal(t, []string{"-2.083334"}, w.payments(w.alice))
		})
	}
}

func TestFundingRoundsForTheFund(t *testing.T) {
	// A rate of 1 ppm on a mark of 1.5 is 1.5 units a contract.
	w := newWorld(t, withParams(func(p *exchange.Params) { p.FundingCapPpm = 1 }))
	shorts := []tu.Trader{w.bob, w.carol, w.dave}
	w.SetPrice("ETH", "1.5")
	for _, short := range shorts {
		w.trade(w.eth, w.alice, short, "1", "1.5")
	}
	w.Advance(time.Hour)
	for _, short := range shorts {
		w.trade(w.eth, short, w.alice, "1", "1.5")
		require.Equal(t, "1000000.000001", short.Total())
	}
	require.Equal(t, []string{"999999.999995", "100000.000002"}, []string{w.alice.Total(), fund(w.eth)})
}

func TestFundingRate(t *testing.T) {
	w := newWorld(t)
	w.MustBlock(w.bob.Tx(w.bob.Sell(w.btc, "1", "20000"), w.bob.Sell(w.btc, "3", "20064")), w.alice.Tx(w.alice.Buy(w.btc, "4", "20064")))
	w.Advance(30 * time.Minute)
	w.trade(w.btc, w.alice, w.bob, "1", "20000")
	w = w.reimported()
	require.Equal(t, "0%", w.rateAfter(30*time.Minute-time.Second))
	require.Equal(t, "0.0054166666666666%", w.rateAfter(time.Second), "a VWAP of 20,048 for half the hour")
	require.Equal(t, "0.0004166666666666%", w.rateAfter(time.Hour), "with no trades, the interest alone")

	w.trade(w.btc, w.alice, w.bob, "1", "20400")
	require.Equal(t, "0.0625%", w.rateAfter(time.Hour))
	w.trade(w.btc, w.carol, w.dave, "1", "19600")
	require.Equal(t, "-0.0625%", w.rateAfter(time.Hour))
	require.Equal(t, "-12.5", usd(w.dave.Position(w.btc).UnsettledFunding), "with a negative rate shorts pay")
}

func TestLiquidationsCountInThePremium(t *testing.T) {
	w := newWorld(t)
	w.isolatedLong()
	w.MustBlock(w.PriceTx("BTC", "18500"), w.dave.Tx(w.dave.Buy(w.btc, "1", "18315")))
	w.liquidate(w.alice, w.btc)
	require.Equal(t, "-0.04125%", exchange.FormatFundingRate(w.btc.Info().NextFundingRate), "(−1% + 0.01%) ÷ 24")
	require.Equal(t, "-0.04125%", w.rateAfter(time.Hour))
}

func TestFundingThatWaitedForAPriceIsPaidByThoseWhoHeldThen(t *testing.T) {
	w := newWorld(t, tu.WithPriceAge(time.Minute))
	w.trade(w.btc, w.alice, w.bob, "1", "20048")
	require.Equal(t, "0%", w.rateAfter(8*time.Hour))

	w.MustBlock(w.PriceTx("BTC", "20000"), w.carol.Tx(w.carol.Buy(w.btc, "1", "20048")), w.alice.Tx(w.alice.Sell(w.btc, "1", "20048")))
	require.Equal(t, []string{"-2.083334"}, w.payments(w.alice), "one interval, not eight")
	require.Equal(t, "0", usd(w.carol.Position(w.btc).UnsettledFunding))
}
