package incentives_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
)

func TestRelayerGetsItsShare(t *testing.T) {
	w := newWorld(t, withMakerRate("ETH-USD", -200))
	relayer := w.TraderOf(tu.NewAccount("relayer"))

	require.Equal(t, "1 5", w.trade(w.btc, w.alice, w.bob))
	require.Equal(t, "6", w.feeAccount(), "with no relayer it keeps all")

	require.Equal(t, "1 5", w.trade(w.btc, w.alice, w.bob, via(relayer), tu.ShortTerm))
	require.Equal(t, "2", relayer.Total())
	require.Equal(t, "10", w.feeAccount())

	require.Equal(t, "1 5", w.cross(w.alice, w.alice.Sell(w.spot, "5", "2000", via(relayer)), w.bob, w.bob.Buy(w.spot, "5", "2000")))
	require.Equal(t, "2.4", relayer.Total(), "40% of the maker's fee")
	require.Equal(t, "15.6", w.feeAccount())

	require.Equal(t, "-2 5", w.cross(w.alice, w.alice.Sell(w.eth, "5", "2000", via(relayer)), w.bob, w.bob.Buy(w.eth, "5", "2000")))
	require.Equal(t, "2.4", relayer.Total(), "a rebate is the maker's alone")
	require.Equal(t, "18.6", w.feeAccount())

	// 2,000,010 units: the fees are 200.001 and 1,000.005, rounded up; the share is 400.4, rounded down.
	require.Equal(t, "0.000201 0.001001", w.cross(w.alice, w.alice.Sell(w.spot, "0.001", "2000.01"), w.bob, w.bob.Buy(w.spot, "0.001", "2000.01", via(relayer))))
	require.Equal(t, "2.4004", relayer.Total())
	require.Equal(t, "18.600802", w.feeAccount())
}

func TestRelayerSharesTheDiscountedFee(t *testing.T) {
	w := newWorld(t)
	relayer := w.TraderOf(tu.NewAccount("relayer"))
	w.MustPass(discounts(tier(0, 0, 0, 50)))

	require.Equal(t, "1 2.5", w.trade(w.btc, w.alice, w.bob, via(relayer)))
	require.Equal(t, "1", relayer.Total())
	require.Equal(t, "2.5", w.feeAccount())
}

func TestRebateIsPaidWholeAndCovered(t *testing.T) {
	w := newWorld(t, withMakerRate("BTC-USD", -150))
	w.MustPass(discounts(tier(0, 0, 100, 100)))

	require.Equal(t, "-1.5 1.5", w.trade(w.btc, w.alice, w.bob), "the discount stops at what the rebate needs")
	require.Equal(t, "0", w.feeAccount())
	require.Equal(t, "-1.5 2.5", w.trade(w.btc, w.alice, w.bob, via(w.carol)), "60% of 2.5 is the rebate")
	require.Equal(t, "0", w.feeAccount())
	require.Equal(t, "0 0", w.trade(w.eth, w.alice, w.bob), "with no rebate to cover")

	w.MustPass(discounts(tier(0, 0, 100, 20)))
	require.Equal(t, "-1.5 4", w.trade(w.btc, w.alice, w.bob))
	require.Equal(t, "2.5", w.feeAccount())
}
