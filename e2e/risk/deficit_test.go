package risk_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func TestNegativePayoutIsCoveredInTurn(t *testing.T) {
	for name, test := range map[string]struct {
		balance, traderPaid, fundPaid, total, fund string
		order                                      clob.RemovalReason
	}{
		"the balance": {"3250", "1000", "", "250", "100000", clob.REMOVAL_REASON_UNSPECIFIED},
		"the orders":  {"3050", "1000", "", "50", "100000", clob.REMOVAL_REASON_LIQUIDATED},
		"the fund":    {"2500", "500", "500", "0", "99500", clob.REMOVAL_REASON_LIQUIDATED},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t, withAlice(test.balance))
			w.isolatedLong()
			order := w.alice.Buy(w.eth, "1", "2000")
			w.alice.Must(order)
			require.Equal(t, "200", w.alice.Held())

			w.fallTo("17000", "1")
			require.Equal(t, []outcome{{size: "1", payout: "-1000", traderPaid: test.traderPaid, fundPaid: test.fundPaid}}, w.liquidate(w.alice, w.btc))
			require.Equal(t, test.order, w.Removal(order))
			require.Equal(t, []string{test.total, test.fund, "1000000"}, []string{w.alice.Total(), fund(w.btc), w.carol.Total()})
			require.Equal(t, exchange.MARKET_STATUS_ACTIVE, w.btc.Info().Market.Status)
		})
	}
}

func TestWinnersBearWhatTheFundCannot(t *testing.T) {
	w := newWorld(t, withAlice("2500"), tu.WithFund("BTC-USD", tu.USDC("100")))
	w.alice.Must(setLeverage(w.alice, w.btc, 10, exchange.MARGIN_MODE_ISOLATED), w.alice.Buy(w.eth, "1", "2000"))
	w.trade(w.btc, w.alice, w.bob, "0.75", "20000")
	w.trade(w.btc, w.alice, w.carol, "0.25", "20000")
	w.fallTo("17000", "1.5")

	require.Equal(t, []outcome{{size: "1", payout: "-1000", traderPaid: "500", fundPaid: "100", deficit: "400"}}, w.liquidate(w.alice, w.btc))
	require.Equal(t, exchange.MARKET_STATUS_PAUSED, w.btc.Info().Market.Status)
	require.Equal(t, "-0.75", w.bob.Size(w.btc))

	w.NextBlock()
	require.Equal(t, "1001950", w.bob.Total(), "a profit of 2,250, less 300")
	require.Equal(t, "1000650", w.carol.Total(), "a profit of 750, less 100")
	require.Equal(t, "1000000", w.dave.Available(), "he made no profit, and his bid is gone")
	requireSettled(t, w.btc, exchange.MARKET_STATUS_DEMOLISHED)
	require.Equal(t, "0", fund(w.btc))
}

func TestGapSpendsNoOtherMarketsMoney(t *testing.T) {
	w := newWorld(t, withAlice("2000"), tu.WithFund("BTC-USD", tu.USDC("0")), tu.WithAccounts("erin"))
	erin := w.Trader("erin")
	w.isolatedLong()
	w.trade(w.eth, w.dave, erin, "10", "2000")

	w.SetPrice("BTC", "10000")
	require.True(t, w.btc.Info().CloseOutsOnly)
	w.MustBlock(w.bob.Tx(w.bob.Buy(w.btc, "1", "10000")), w.carol.Tx(w.carol.Sell(w.btc, "1", "10000")))
	require.Equal(t, "-1", w.bob.Size(w.btc), "he cannot leave ahead of the loss")

	w.NextBlock()
	require.Equal(t, exchange.MARKET_STATUS_PAUSED, w.btc.Info().Market.Status, "the chain found a bankrupt position that nothing can cover")
	w.trade(w.eth, erin, w.dave, "10", "2000")
	requireSettled(t, w.btc, exchange.MARKET_STATUS_DEMOLISHED)
	w.MustBlock(w.dave.Tx(withdraw(w.dave, "1000000")), erin.Tx(withdraw(erin, "1000000")),
		w.bob.Tx(withdraw(w.bob, "1002000")), w.carol.Tx(withdraw(w.carol, "1000000")))
	require.Equal(t, []string{"0", "0"}, []string{w.bob.Total(), w.carol.Total()})
}

func TestBankruptPositionWaitsForTheBookWhileItCanBeCovered(t *testing.T) {
	w := newWorld(t, withAlice("2300"), tu.WithFund("BTC-USD", tu.USDC("700")), withoutChecks())
	w.isolatedLong()
	w.SetPrice("BTC", "17000")
	require.Empty(t, w.liquidate(w.alice, w.btc))
	require.Equal(t, exchange.MARKET_STATUS_ACTIVE, w.btc.Info().Market.Status)

	w.SetPrice("BTC", "16999")
	require.Empty(t, w.liquidate(w.alice, w.btc))
	require.Equal(t, exchange.MARKET_STATUS_PAUSED, w.btc.Info().Market.Status)
	w.NextBlock()
	require.Equal(t, []string{"0", "1003000", "0"}, []string{w.alice.Total(), w.bob.Total(), fund(w.btc)}, "bob's profit of 3,001 is cut by 1")
}
