package orders_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

func (d *desk) aliceGoesLong(size string) {
	d.t.Helper()
	d.block(d.sell(d.bob, size, "20000"), d.buy(d.alice, size, "20000"))
}

func TestReduceOnlyMustFitThePosition(t *testing.T) {
	inBothLanes(t, func(t *testing.T, d *desk) {
		require.ErrorIs(t, d.try(d.sell(d.alice, "0.1", "21000", tu.ReduceOnly)), clob.ErrReduceOnly)
		require.ErrorIs(t, d.try(d.alice.Sell(d.spot, "0.1", "2100", tu.ReduceOnly, d.lane)), clob.ErrInvalidOrder)
		d.aliceGoesLong("1")
		require.ErrorIs(t, d.try(d.buy(d.alice, "0.1", "19000", tu.ReduceOnly)), clob.ErrReduceOnly)
		first, second := d.sell(d.alice, "0.6", "21000", tu.ReduceOnly), d.sell(d.alice, "0.4", "22000", tu.ReduceOnly)
		require.ErrorIs(t, d.try(first, d.sell(d.alice, "0.4001", "22000", tu.ReduceOnly)), clob.ErrReduceOnly)
		d.block(second)
		require.ErrorIs(t, d.try(d.modify(second, "0.4001", "0")), clob.ErrReduceOnly)
		d.block(d.modify(second, "0", "22001"))

		// An immediate one needs only the position, and stops at it.
		d.block(d.buy(d.bob, "5", "20000"), d.sell(d.alice, "3", "20000", tu.ReduceOnly, tu.IOC))
		require.Equal(t, []string{"1@20000"}, d.fills())
		require.Equal(t, "0", d.alice.Size(d.btc))
		d.requireEnded(first, cancelled, clob.REMOVAL_REASON_REDUCE_ONLY)
		d.requireEnded(second, cancelled, clob.REMOVAL_REASON_REDUCE_ONLY)
	})
}

func TestTheWorstReduceOnlyOrdersGoWhenTheyNoLongerFit(t *testing.T) {
	inBothLanes(t, func(t *testing.T, d *desk) {
		d.aliceGoesLong("1")
		worst, best, middle := d.sell(d.alice, "0.3", "23000", tu.ReduceOnly), d.sell(d.alice, "0.3", "21000", tu.ReduceOnly), d.sell(d.alice, "0.3", "22000", tu.ReduceOnly)
		d.block(worst, best, middle, d.sell(d.alice, "5", "24000"))
		require.Len(t, d.btc.Asks(), 4, "an ordinary order behind them takes nobody's place")

		d.block(d.buy(d.bob, "0.2", "20000"), d.sell(d.alice, "0.2", "20000"))
		d.requireEnded(worst, cancelled, clob.REMOVAL_REASON_REDUCE_ONLY)
		require.Equal(t, []string{"0.3@21000", "0.3@22000", "5@24000"}, d.btc.Asks())

		d.block(d.sell(d.alice, "0.3", "20500"))
		d.requireEnded(middle, cancelled, clob.REMOVAL_REASON_REDUCE_ONLY)
		require.Equal(t, []string{"0.3@20500", "0.3@21000", "5@24000"}, d.btc.Asks())
	})
}

func TestARestingReduceOnlyOrderNeverFlipsThePosition(t *testing.T) {
	inBothLanes(t, func(t *testing.T, d *desk) {
		d.aliceGoesLong("1")
		exit := d.sell(d.alice, "1", "20100", tu.ReduceOnly)
		d.block(exit)
		d.block(d.sell(d.alice, "0.7", "20050"), d.buy(d.bob, "2", "20100", tu.IOC))
		require.Equal(t, []string{"0.7@20050", "0.3@20100"}, d.fills())
		d.requireEnded(exit, cancelled, clob.REMOVAL_REASON_REDUCE_ONLY)
		require.Equal(t, "0", d.alice.Size(d.btc))
	})
}

func TestImportedReduceOnlyOrdersThatWaitEndWithTheirPosition(t *testing.T) {
	d := newDesk(t, tu.WithPriceAge(time.Minute))
	d.aliceGoesLong("1")
	stop := func() *clob.MsgPlaceOrder { return d.sell(d.alice, "1", "18000", tu.Stop("19000"), tu.ReduceOnly) }
	exits := []*clob.MsgPlaceOrder{stop(), d.sell(d.alice, "1", "25000", tu.Twap(2*time.Hour, time.Hour, 0), tu.ReduceOnly), stop()}
	d.block(exits[0], exits[1])
	d.Advance(2 * time.Minute)
	d.block(exits[2])
	require.Equal(t, clob.ORDER_STATUS_PENDING_PRICE, d.Order(exits[2]).Status)

	d = deskOf(t, d.ExportAndImport())
	closing := d.txs(d.buy(d.bob, "1", "20000"), d.sell(d.alice, "1", "20000"))
	d.MustBlock(append([][]byte{d.PriceTx("BTC", "20000")}, closing...)...)
	for _, exit := range exits {
		d.requireEnded(exit, cancelled, clob.REMOVAL_REASON_REDUCE_ONLY)
	}
}
