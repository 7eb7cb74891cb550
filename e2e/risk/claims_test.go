package risk_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func (w *world) claims(m *tu.Market) (amounts []string) {
	w.t.Helper()
	res, err := exchange.NewQueryClient(w.Conn()).Claims(w.t.Context(), &exchange.QueryClaimsRequest{MarketId: m.Id})
	require.NoError(w.t, err)
	for _, claim := range res.Claims {
		amounts = append(amounts, usd(claim.Amount))
	}
	return amounts
}

// isolatedOnly gives BTC-USD cash of its own.
func isolatedOnly() tu.Option {
	return tu.WithMarket("BTC-USD", func(m *exchange.Market) { m.IsolatedOnly = true })
}

// halvedAgainstTwoShorts has alice long 1 BTC from 20,000 against bob and dave, at a mark of 10,000.
func halvedAgainstTwoShorts(t *testing.T, options ...tu.Option) *world {
	t.Helper()
	w := newWorld(t, append(options, withoutChecks())...)
	w.trade(w.btc, w.alice, w.bob, "0.5", "20000")
	w.trade(w.btc, w.alice, w.dave, "0.5", "20000")
	w.SetPrice("BTC", "10000")
	return w
}

func TestClaimsArePaidInOrderAsCashComesIn(t *testing.T) {
	w := halvedAgainstTwoShorts(t, isolatedOnly())
	w.trade(w.btc, w.bob, w.carol, "0.5", "10000")
	require.Equal(t, []string{"1500"}, w.claims(w.btc), "he is owed 6,000, and the cash is 4,500")
	w.trade(w.btc, w.dave, w.carol, "0.5", "10000")
	require.Equal(t, []string{"1000", "6000"}, w.claims(w.btc), "carol's second margin went to the older claim")
	require.Equal(t, []string{"1004000", "1004000"}, []string{w.bob.Total(), usd(collateral(w.bob).Equity)})
	require.ErrorIs(t, w.bob.Do(withdraw(w.bob, "1004000.000001")).Err(), exchange.ErrInsufficientFunds)
	takeOut := &exchange.MsgDecreasePositionMargin{Sender: w.carol.String(), MarketId: w.btc.Id, Amount: tu.USDC("1")}
	require.ErrorIs(t, w.carol.Do(takeOut).Err(), exchange.ErrMarketOutOfCash)

	w = w.reimported()
	w.alice.Must(addMargin(w.alice, w.alice, w.btc, "1500"))
	require.Equal(t, []string{"5500"}, w.claims(w.btc))
	w.alice.Must(addMargin(w.alice, w.alice, w.btc, "6500"))
	w.trade(w.btc, w.carol, w.alice, "1", "10000")
	require.Empty(t, w.claims(w.btc))
	require.Equal(t, []string{"990000", "1005000", "1000000", "1005000"}, []string{w.alice.Total(), w.bob.Total(), w.carol.Total(), w.dave.Total()})
}

func TestPoolPaysAWinnerBeforeTheLoserHasClosed(t *testing.T) {
	w := halvedAgainstTwoShorts(t)
	w.trade(w.btc, w.bob, w.carol, "0.5", "10000")
	require.Empty(t, w.claims(w.btc))
	require.Equal(t, "-1500", usd(w.btc.Info().State.Cash), "alice's balance stands behind it")
	w.bob.Must(withdraw(w.bob, "1005000"))
	w = w.reimported()
	require.ErrorIs(t, w.alice.Do(withdraw(w.alice, "988000.000001")).Err(), exchange.ErrInsufficientFunds)
}

func TestCrossLossStaysOutOfTheMargin(t *testing.T) {
	w := newWorld(t, withAlice("10000"))
	w.trade(w.btc, w.alice, w.bob, "1", "20000")
	w.SetPrice("BTC", "17000")
	require.Equal(t, []string{"2000", "8000", "7000"}, []string{usd(w.alice.Position(w.btc).Margin), w.alice.Total(), usd(collateral(w.alice).Equity)})
}

func TestSettlementCutsClaimsAndProfitsBeforeMargins(t *testing.T) {
	// Margins are 1,000 of dave and 500 of carol. Profits are 5,000 of dave and bob's claim of 1,500.
	for balance, want := range map[string][]string{
		"3000": {"1003846.153846", "1000000", "1001153.846153", "0.000001"},
		"600":  {"1003500", "999700", "999400", "0"},
	} {
		t.Run("a fund of "+balance, func(t *testing.T) {
			// Bob closes while alice's balance could still pay. She then loses it in another market.
			w := halvedAgainstTwoShorts(t, isolatedOnly(), withAlice("12000"), tu.WithFund("BTC-USD", tu.USDC(balance)), tu.WithAccounts("erin"))
			w.trade(w.btc, w.bob, w.carol, "0.5", "10000")
			w.trade(w.eth, w.alice, w.Trader("erin"), "10", "2000")
			w.SetPrice("ETH", "1200")
			w.liquidate(w.alice, w.btc)
			w.NextBlock()
			require.Equal(t, want, []string{w.bob.Total(), w.carol.Total(), w.dave.Total(), fund(w.btc)})
			requireSettled(t, w.btc, exchange.MARKET_STATUS_DEMOLISHED)
		})
	}
}

func TestClaimOfAnIsolatedPositionBacksNoCrossPosition(t *testing.T) {
	w := newWorld(t, withAlice("2000"), withoutChecks(), isolatedOnly())
	w.trade(w.btc, w.bob, w.alice, "1", "20000")
	w.SetPrice("BTC", "10000")
	w.MustBlock(w.alice.Tx(w.alice.Buy(w.btc, "1", "10000", tu.ReduceOnly)), w.carol.Tx(w.carol.Sell(w.btc, "1", "10000")))
	require.Equal(t, []string{"7000"}, w.claims(w.btc))
	w.alice.Must(withdraw(w.alice, "4000"))

	// The fill would hand dave 6,000 that ETH-USD could collect only if BTC-USD pays its claim.
	dear := w.alice.Buy(w.eth, "2", "5000")
	w.MustBlock(w.dave.Tx(w.dave.Sell(w.eth, "2", "5000")), w.alice.Tx(dear))
	require.Equal(t, clob.REMOVAL_REASON_UNDERCOLLATERALIZED, w.Removal(dear))
	require.Equal(t, "1000", usd(collateral(w.alice).Equity))
}
