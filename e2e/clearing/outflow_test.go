package clearing_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// Both legs of a 20x hedge double. Equity is still 120,000, and initial margin at the marks is 40,000.
func TestWithdrawalLeavesInitialMarginAtTheMarks(t *testing.T) {
	w := newWorld(t)
	hedge := w.sub(w.carol, 1, "120000")
	hedge.Must(lever(hedge, w.btc, 20, cross), lever(hedge, w.eth, 20, cross))
	w.trade(w.btc, hedge, w.bob, "10", "20000")
	w.trade(w.eth, w.alice, hedge, "100", "2000")
	hedge.Must(hedge.Buy(w.btc, "200", "10000"))
	w.prices("40000", "4000")

	cancelAll := &clob.MsgCancelAll{Sender: hedge.String(), Subaccount: hedge.ID}
	require.ErrorIs(t, hedge.Do(cancelAll, move(hedge, w.carol, "100000")).Err(), exchange.ErrInsufficientFunds)
	hedge.Must(cancelAll)
	require.Equal(t, "80000", usd(collateral(hedge).Withdrawable))
	require.ErrorIs(t, hedge.Do(move(hedge, w.carol, "80000.000001")).Err(), exchange.ErrInsufficientFunds)
	hedge.Must(move(hedge, w.carol, "80000"))
	require.Equal(t, "40000", usd(collateral(hedge).Equity))
}

func TestLossCountsOnceAndProfitNeverLeaves(t *testing.T) {
	w := newWorld(t)
	long := w.crossLong("12000", "1")
	for _, step := range []struct{ mark, withdrawable, orderPower string }{
		{"15000", "5000", "5000"},
		{"20000", "10000", "10000"},
		{"24000", "10000", "14000"},
	} {
		w.SetPrice("BTC", step.mark)
		c := collateral(long)
		require.Equal(t, step.withdrawable, usd(c.FreeCollateral), step.mark)
		require.Equal(t, step.withdrawable, usd(c.Withdrawable), step.mark)
		require.Equal(t, step.orderPower, usd(c.OrderPower), step.mark)
	}
	require.ErrorIs(t, long.Do(move(long, w.alice, "10000.000001")).Err(), exchange.ErrInsufficientFunds)
	require.ErrorIs(t, long.Do(long.Buy(w.eth, "140.001", "1000")).Err(), exchange.ErrInsufficientFunds)
	long.Must(long.Buy(w.eth, "140", "1000"))
}

// The position is 40,000 past its margin, which on the classic terms the balance owes.
func TestClassicIsolatedDebtCannotBeWithdrawnFirst(t *testing.T) {
	w := newWorld(t, tu.WithRiskTerms(exchange.ClassicTerms()))
	long := w.isolatedLong("70000", "10", 10)
	w.MustBlock(w.PriceTx("BTC", "14000"), w.dave.Tx(w.dave.Buy(w.btc, "10", "14000")))
	require.Equal(t, "10000", usd(collateral(long).Withdrawable))
	require.ErrorIs(t, long.Do(move(long, w.alice, "50000")).Err(), exchange.ErrInsufficientFunds)

	w.blocks(untilTheChainActs)
	require.Equal(t, "0", long.Size(w.btc))
	require.Equal(t, "10000", long.Total())
	require.Equal(t, "100000", fund(w.btc))
}

// Closing 9 at 18,000 would lose 18,000 of a margin of 10,000.
func TestIsolatedLossNeverComesFromTheBalance(t *testing.T) {
	w := newWorld(t)
	long := w.isolatedLong("60000", "10", 20)
	offer := long.Sell(w.btc, "9", "18000", tu.ReduceOnly)
	long.Must(offer)
	w.dave.Must(w.dave.Buy(w.btc, "9", "18000"))

	require.Equal(t, clob.REMOVAL_REASON_UNDERCOLLATERALIZED, w.Removal(offer))
	require.Equal(t, "10", long.Size(w.btc))
	require.Equal(t, "50000", long.Total())
}
