package risk_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func TestCrossClosingStopsOnceHealthy(t *testing.T) {
	w := newWorld(t, withAlice("2300"))
	w.trade(w.btc, w.alice, w.bob, "1", "20000")
	w.fallTo("18200", "1")

	// Each BTC that stays needs 546 and has 200 of its own, so the balance of 300 carries 0.867.
	require.Equal(t, []outcome{{size: "0.133", payout: "26.6", reward: "13.3", fundReward: "13.3"}}, w.liquidate(w.alice, w.btc))
	require.Equal(t, []string{"0.867", "300"}, []string{w.alice.Size(w.btc), w.alice.Total()})
	require.False(t, w.alice.Position(w.btc).Liquidatable)
}

// twoLongs gives alice 1 BTC and 10 ETH, cross, each with a margin of 2,000, and no balance.
func twoLongs(t *testing.T, options ...tu.Option) *world {
	t.Helper()
	w := newWorld(t, append(options, withAlice("4000"), withoutChecks())...)
	w.trade(w.btc, w.alice, w.bob, "1", "20000")
	w.trade(w.eth, w.alice, w.bob, "10", "2000")
	return w
}

func TestCrossPenaltyIsCappedAtMaintenanceMargin(t *testing.T) {
	w := twoLongs(t)
	w.SetPrice("ETH", "1700")
	w.fallTo("20000", "1")
	require.Equal(t, []outcome{{size: "1", payout: "2000", reward: "300", fundReward: "300"}}, w.liquidate(w.alice, w.btc))
	require.Equal(t, "1400", w.alice.Total())
}

func TestOtherCrossPositionsPayBeforeTheFund(t *testing.T) {
	w := twoLongs(t)
	w.fallTo("17000", "1")

	// Of an equity of 1,000 ETH needs 600, and 400 carry 0.7843 BTC.
	require.Equal(t, []outcome{{size: "0.2157", payout: "-215.7", traderPaid: "215.7"}}, w.liquidate(w.alice, w.btc))
	require.Equal(t, []string{"-215.7", "2000"}, []string{w.alice.Total(), usd(w.alice.Position(w.eth).Margin)})
	require.Equal(t, "100000", fund(w.btc))
}

func TestCrossDeficitIsSharedInProportionToLosses(t *testing.T) {
	w := twoLongs(t)
	w.MustBlock(w.PriceTx("ETH", "1800"), w.dave.Tx(w.dave.Buy(w.eth, "10", "1800")))
	w.fallTo("14000", "1")

	// Losses of 2,000 and 6,000 leave a deficit of 4,000.
	require.Equal(t, []outcome{
		{size: "10", payout: "-1000", fundPaid: "1000"},
		{size: "1", payout: "-3000", fundPaid: "3000"},
	}, w.liquidate(w.alice, w.eth))
	require.Equal(t, []string{"99000", "97000"}, []string{fund(w.eth), fund(w.btc)})
}

func TestCrossProfitPaysForAnotherMarketsLoss(t *testing.T) {
	w := twoLongs(t)
	w.MustBlock(w.PriceTx("ETH", "2100"), w.dave.Tx(w.dave.Buy(w.eth, "10", "2100")))
	w.fallTo("14000", "1")
	// ETH goes first, with the larger maintenance margin, and all that it pays goes to the loss in BTC.
	require.Equal(t, []outcome{{size: "10", payout: "3000"}, {size: "1", payout: "-1000", fundPaid: "1000"}}, w.liquidate(w.alice, w.btc))
	require.Equal(t, []string{"100000", "99000", "0"}, []string{fund(w.eth), fund(w.btc), w.alice.Total()})
}

func TestSettlementSharesACrossDeficitToo(t *testing.T) {
	w := twoLongs(t, withHoldings(holding{"1", "20000", "2000"}), tu.WithFund("BTC-USD", tu.USDC("0")))
	w.MustBlock(w.PriceTx("ETH", "1800"), w.PriceTx("BTC", "14000"))
	w.liquidate(w.alice.Sub(1), w.btc)
	w.NextBlock()
	requireSettled(t, w.btc, exchange.MARKET_STATUS_DEMOLISHED)
	require.Equal(t, "1000", usd(w.alice.Position(w.eth).Margin), "ETH has a quarter of the losses, so a quarter of her 4,000")
}
