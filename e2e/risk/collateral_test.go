package risk_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func TestFreeCollateralCountsNetLossAndNoProfit(t *testing.T) {
	w := newWorld(t, withAlice("10000"))
	w.trade(w.btc, w.alice, w.bob, "1", "20000")
	w.trade(w.eth, w.bob, w.alice, "10", "2000")
	for _, step := range []struct{ symbol, mark, equity, free, maintenance string }{
		{"BTC", "19000", "9000", "5000", "1170"},
		{"ETH", "1800", "11000", "6000", "1110"},
		{"ETH", "1960", "9400", "5400", "1158"},
	} {
		w.SetPrice(step.symbol, step.mark)
		c := collateral(w.alice)
		require.Equal(t, []string{step.equity, step.free, step.maintenance}, []string{usd(c.Equity), usd(c.FreeCollateral), usd(c.MaintenanceMargin)})
	}
	require.ErrorIs(t, w.alice.Do(withdraw(w.alice, "5400.000001")).Err(), exchange.ErrInsufficientFunds)
	w.alice.Must(withdraw(w.alice, "5400"))
}

func TestPlacementIsCheckedAtEntryPricesAndAtMarks(t *testing.T) {
	w := newWorld(t, withAlice("3000"), tu.WithPriceAge(time.Minute))
	w.trade(w.btc, w.alice, w.bob, "1", "20000")
	w.SetPrice("BTC", "19400")
	require.ErrorContains(t, w.alice.Do(w.alice.Buy(w.eth, "5.5", "2000")).Err(), "has 1000000000uusdc available")
	require.ErrorContains(t, w.alice.Do(w.alice.Buy(w.eth, "2.5", "2000")).Err(), "400000000uusdc of free collateral")
	w.alice.Must(w.alice.Buy(w.eth, "2", "2000"))

	w.Advance(2 * time.Minute)
	require.ErrorIs(t, w.alice.Do(w.alice.Buy(w.eth, "3.5", "2000", tu.Take("1900"))).Err(), exchange.ErrInsufficientFunds)
	pending := w.alice.Buy(w.eth, "3", "2000", tu.Take("1900"))
	w.alice.Must(pending)
	require.Equal(t, clob.ORDER_STATUS_PENDING_PRICE, w.Order(pending).Status, "with no price, only the check at entry prices is made")
}

func TestGrowingMustLeaveInitialMarginAtTheMark(t *testing.T) {
	for mode, balance := range map[exchange.MarginMode]string{exchange.MARGIN_MODE_ISOLATED: "1094.999999", exchange.MARGIN_MODE_CROSS: "1000"} {
		t.Run(mode.String(), func(t *testing.T) {
			w := newWorld(t, withAlice(balance))
			bid := w.alice.Buy(w.btc, "1", "20000")
			w.MustBlock(w.alice.Tx(setLeverage(w.alice, w.btc, 20, mode), bid), w.carol.Tx(w.carol.Buy(w.btc, "1", "19950")))

			// The fill would leave 900, where 995 are needed.
			w.MustBlock(w.PriceTx("BTC", "19900"), w.bob.Tx(w.bob.Sell(w.btc, "1", "19900")))
			require.Equal(t, clob.REMOVAL_REASON_UNDERCOLLATERALIZED, w.Removal(bid))
			require.Equal(t, balance, w.alice.Available())
			require.Equal(t, "1", w.carol.Size(w.btc), "matching goes on")
		})
	}
}

func TestIsolatedFillTakesWhatItLacksUpToItsMarginAgain(t *testing.T) {
	for mark, want := range map[string]struct {
		reason clob.RemovalReason
		margin string
	}{
		"19900": {clob.REMOVAL_REASON_FILLED, "1095"},
		"18948": {clob.REMOVAL_REASON_FILLED, "1999.4"},
		"18947": {clob.REMOVAL_REASON_UNDERCOLLATERALIZED, "0"},
	} {
		t.Run(mark, func(t *testing.T) {
			w := newWorld(t)
			bid := w.alice.Buy(w.btc, "1", "20000")
			w.alice.Must(setLeverage(w.alice, w.btc, 20, exchange.MARGIN_MODE_ISOLATED), bid)
			w.MustBlock(w.PriceTx("BTC", mark), w.bob.Tx(w.bob.Sell(w.btc, "1", "20000")))
			require.Equal(t, want.reason, w.Removal(bid))
			require.Equal(t, want.margin, usd(w.alice.Position(w.btc).Margin))
		})
	}
}

func TestShrinkingMustNotHarm(t *testing.T) {
	for name, test := range map[string]struct {
		mode                                   exchange.MarginMode
		balance, mark, refused, allowed, total string
	}{
		// What stays needs 300. An isolated loss comes from its margin, and a cross one from the balance.
		"isolated":             {exchange.MARGIN_MODE_ISOLATED, "2100", "20000", "16599", "16600", "100"},
		"cross":                {exchange.MARGIN_MODE_CROSS, "2100", "20000", "16399", "16400", "-700"},
		"healthy to unhealthy": {exchange.MARGIN_MODE_CROSS, "2100", "18500", "17854", "17855", "27.5"},
		"unhealthy to worse":   {exchange.MARGIN_MODE_CROSS, "2100", "18400", "17899", "17900", "50"},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t, withAlice(test.balance), withoutChecks())
			w.alice.Must(setLeverage(w.alice, w.btc, 10, test.mode))
			w.trade(w.btc, w.alice, w.bob, "1", "20000")
			sell := func(price string) clob.RemovalReason {
				ask := w.alice.Sell(w.btc, "0.5", price, tu.ReduceOnly, tu.IOC)
				w.MustBlock(w.PriceTx("BTC", test.mark), w.carol.Tx(w.carol.Buy(w.btc, "0.5", price)), w.alice.Tx(ask))
				return w.Removal(ask)
			}
			require.Equal(t, clob.REMOVAL_REASON_UNDERCOLLATERALIZED, sell(test.refused))
			require.Equal(t, clob.REMOVAL_REASON_FILLED, sell(test.allowed))
			require.Equal(t, test.total, w.alice.Total())
		})
	}
}

func TestClosingMustLeaveNoDebt(t *testing.T) {
	for mode, prices := range map[exchange.MarginMode][]string{
		exchange.MARGIN_MODE_ISOLATED: {"17999", "18000", "100"}, exchange.MARGIN_MODE_CROSS: {"17899", "17900", "0"},
	} {
		t.Run(mode.String(), func(t *testing.T) {
			w := newWorld(t, withAlice("2100"))
			w.alice.Must(setLeverage(w.alice, w.btc, 10, mode))
			w.trade(w.btc, w.alice, w.bob, "1", "20000")
			for i, want := range []clob.RemovalReason{clob.REMOVAL_REASON_UNDERCOLLATERALIZED, clob.REMOVAL_REASON_FILLED} {
				ask := w.alice.Sell(w.btc, "1", prices[i], tu.ReduceOnly, tu.IOC)
				w.MustBlock(w.carol.Tx(w.carol.Buy(w.btc, "1", prices[i])), w.alice.Tx(ask))
				require.Equal(t, want, w.Removal(ask))
			}
			require.Equal(t, prices[2], w.alice.Total())
		})
	}
}
