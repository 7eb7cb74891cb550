package clearing_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

func TestMarketSellDoesNotReachABidBeyondTheBand(t *testing.T) {
	w := newWorld(t)
	w.eve.Must(w.eve.Buy(w.eth, "1", "200"))
	sell := w.alice.Sell(w.eth, "1", "200", tu.AtMarket)
	w.alice.Must(sell)

	require.Equal(t, clob.REMOVAL_REASON_PRICE_BAND, w.Removal(sell))
	require.Equal(t, "0", w.alice.Size(w.eth))
	require.Equal(t, []string{"1@200"}, w.eth.Bids())
}

// The oracle stays at 20,000. eve bids 19,000 in an empty book, and trades 2 USDC with herself below alice's stop.
func TestDustTradeFiresNoStop(t *testing.T) {
	w := newWorld(t)
	long := w.crossLong("20000", "10")
	long.Must(long.Sell(w.btc, "10", "17919", tu.Stop("19910"), tu.AtMarket, tu.ReduceOnly))
	w.eve.Must(w.eve.Buy(w.btc, "10", "19000"))
	w.trade(w.btc, w.sub(w.eve, 1, "10"), w.sub(w.eve, 2, "10"), "0.0001", "19900")
	require.Empty(t, tu.Events[*clob.EventOrderTriggered](w.Chain))

	w.blocks(1)
	require.Equal(t, "10", long.Size(w.btc))
	require.Equal(t, "20000", worth(long))
}
