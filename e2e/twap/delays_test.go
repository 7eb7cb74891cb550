package twap_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func TestSlowBlockGivesALegOneMatchAsAnIOC(t *testing.T) {
	s := newScene(t)
	twap := s.alice.Buy(s.btc, "10", "0", fiveLegs)
	s.MustBlock(s.bob.Tx(s.bob.Sell(s.btc, "0.5", "20000")), s.alice.Tx(twap))
	s.after(3*time.Second, s.carol.Tx(s.carol.Sell(s.btc, "1", "20000", tu.IOC)))
	require.Equal(t, clob.REMOVAL_REASON_IOC_REST, s.Removal(leg(twap, 1)))
	s.requireLeft(twap, 4, 95_000_000_000)
	require.Equal(t, "0", s.carol.Size(s.btc), "the leg did not rest for the order behind it")
	require.Empty(t, s.btc.Bids())
	require.Equal(t, "0", s.alice.Held())
}

func TestSlowBlocksCarryATwapPastItsExpiry(t *testing.T) {
	s := newScene(t)
	twap := s.alice.Buy(s.btc, "10", "0", fiveLegs, tu.GoodFor(5*time.Minute))
	s.MustBlock(s.bob.Tx(s.bob.Sell(s.btc, "9", "20000")), s.alice.Tx(twap))
	for range 4 {
		require.Equal(t, s.Now().Unix()+60, s.progress(twap).NextLegTime, "counted from the block that made the last leg")
		s.after(200 * time.Second)
		require.Equal(t, []string{"2@20000"}, s.legs(s.btc), "one leg, though three intervals have passed")
	}
	s.after(200 * time.Second)
	require.Equal(t, clob.REMOVAL_REASON_EXPIRED, s.Removal(twap))
	s.requireLeft(twap, 0, 10_000_000_000)
	require.Empty(t, s.alice.Orders())
}

func TestStalePriceHoldsLegsBackWithNoBurstAfterwards(t *testing.T) {
	s := newScene(t, tu.WithPriceAge(time.Minute))
	eth := s.Market("ETH-USD")
	twap := s.alice.Buy(s.btc, "10", "0", fiveLegs)
	s.alice.Must(twap, s.alice.Buy(eth, "10", "0", fiveLegs))
	s.after(30 * time.Second)

	s.after(8*time.Hour, s.PriceTx("ETH", "2000"))
	require.Empty(t, s.legs(s.btc))
	require.Equal(t, []string{"2.5@2000"}, s.legs(eth), "a market with a price goes on")
	require.Equal(t, clob.ORDER_STAGE_SUSPENDED, s.Order(twap).Stage)
	require.ErrorIs(t, s.bob.Do(s.bob.Buy(s.btc, "10", "19000", fiveLegs)).Err(), exchange.ErrStalePrice)
	s.requireLeft(twap, 4, 100_000_000_000)

	s.after(time.Hour, s.PriceTx("BTC", "21000"))
	require.Equal(t, []string{"2.5@21000"}, s.legs(s.btc))
	for _, d := range []time.Duration{time.Second, 58 * time.Second} {
		s.after(d)
		require.Empty(t, s.legs(s.btc))
	}
	s.after(time.Second)
	require.Equal(t, []string{"3.3333@21000"}, s.legs(s.btc))

	s.after(time.Hour)
	s.alice.Must(tu.Cancel(twap))
	require.Equal(t, clob.REMOVAL_REASON_LINKED_ORDER_ENDED, s.Removal(leg(twap, 3)), "it had waited for its match")
	s.SetPrice("BTC", "21000")
	require.Empty(t, s.legs(s.btc))
}
