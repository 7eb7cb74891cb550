package orders_test

import (
	"testing"
	"time"

	"github.com/cosmos/gogoproto/proto"
	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

func TestLifetimesHaveLimits(t *testing.T) {
	d := newDesk(t)
	const longest = 95 * 24 * time.Hour
	for _, life := range []time.Duration{-time.Hour, 0, longest + time.Second} {
		require.ErrorIs(t, d.try(d.buy(d.alice, "1", "19000", tu.GoodFor(life))), clob.ErrInvalidLifetime, life)
	}
	d.block(d.buy(d.alice, "1", "19000", tu.GoodFor(time.Second)), d.buy(d.alice, "1", "19000", tu.GoodFor(longest)))
	for _, blocks := range []int64{0, 41} {
		bid := d.buy(d.alice, "1", "19000", tu.ShortTerm)
		bid.Order.GoodTilHeight = d.Height() + blocks
		require.ErrorIs(t, d.try(bid), clob.ErrInvalidLifetime, blocks)
	}
}

// A digest is remembered for 40 blocks, so a transaction that lived longer could run twice.
func TestAShortTermTransactionTimesOutWithinFortyBlocksWhateverItHolds(t *testing.T) {
	d := newDesk(t)
	d.shortTerm = true
	for blocks, want := range map[int64]error{40: nil, 41: clob.ErrInvalidLifetime} {
		tx := d.SignShortTermWith(d.alice.Account, tu.ShortTermOptions{TimeoutHeight: d.Height() + blocks}, d.cancelAll(d.alice))
		require.ErrorIs(t, d.CheckTx(tx).Err(), want)
		require.ErrorIs(t, d.NextBlock(tx).Err(), want)
	}
}

func TestAShortTermOrderFillsInItsLastBlockAndNoLater(t *testing.T) {
	d := newDesk(t)
	bid := d.buy(d.alice, "1", "20000", tu.ShortTerm)
	bid.Order.GoodTilHeight = d.Height() + 2
	d.block(bid)
	d.block(d.sell(d.bob, "0.1", "20000"))
	d.requireMakers(bid)
	d.block(d.sell(d.bob, "0.1", "20000"))
	require.Empty(t, d.fills())
	d.requireEnded(bid, cancelled, clob.REMOVAL_REASON_EXPIRED)
	require.Equal(t, "0", d.alice.Held())
}

func TestACancelInTheBlockOfTheExpiryRemovesNothingTwice(t *testing.T) {
	d := newDesk(t, aliceHas("10000"))
	life := tu.GoodFor(100 * time.Second)
	limit, stop := d.buy(d.alice, "1", "19000", life), d.buy(d.alice, "1", "19000", life, tu.Stop("20100"))
	d.block(limit, stop, d.buy(d.alice, "0.1", "10000"))
	d.Advance(50 * time.Second)
	d.SetPrice("BTC", "20100")
	d.Advance(49 * time.Second)
	d.NextBlock()
	require.Equal(t, []string{"2@19000", "0.1@10000"}, d.btc.Bids())

	d.Advance(time.Second)
	for _, result := range d.NextBlock(d.txs(tu.Cancel(limit), tu.Cancel(stop))...).Txs {
		require.ErrorIs(t, result.Err(), clob.ErrStatefulOrderCancellationFailedForAlreadyRemovedOrder)
	}
	d.requireEnded(limit, cancelled, clob.REMOVAL_REASON_EXPIRED)
	d.requireEnded(stop, cancelled, clob.REMOVAL_REASON_EXPIRED)
	require.Equal(t, "100.1", d.alice.Held(), "what the third order holds")
	d.NextBlock()
	require.Empty(t, tu.Events[proto.Message](d.Chain))
}

func TestNoOrderFillsAfterItsExpiryWhenTheSweepIsBehind(t *testing.T) {
	d := newDesk(t, withParams(func(p *clob.Params) { p.MaxItemsPerStep = 1 }))
	life := tu.GoodFor(time.Minute)
	far, near, lives := d.sell(d.bob, "1", "25000", life), d.sell(d.bob, "1", "20000", life), d.sell(d.carol, "1", "20001")
	last := d.sell(d.bob, "1", "26000", life)
	d.block(far, near, last, lives)
	d.Advance(time.Minute)
	d.block(d.buy(d.alice, "1", "20001"))
	d.requireMakers(lives)
	d.requireEnded(far, cancelled, clob.REMOVAL_REASON_EXPIRED)
	d.requireEnded(near, cancelled, clob.REMOVAL_REASON_EXPIRED)
	require.Equal(t, []string{"1@26000"}, d.btc.Asks())
	d.NextBlock()
	d.requireEnded(last, cancelled, clob.REMOVAL_REASON_EXPIRED)
}

func TestAFinishedOrderIsKeptForADay(t *testing.T) {
	d := newDesk(t)
	done, reused := d.buy(d.alice, "1", "19000", tu.IOC), d.buy(d.alice, "1", "19000", tu.IOC)
	d.block(done, reused)
	d.block(d.buy(d.alice, "1", "18000", tu.ClientID(reused.Order.Id.ClientId)))
	d.Advance(24*time.Hour - time.Second)
	d.NextBlock()
	require.Equal(t, clob.REMOVAL_REASON_IOC_REST, d.Order(done).Reason)

	d.Advance(time.Second)
	d.NextBlock()
	_, err := d.FindOrder(done.Order.Id)
	require.ErrorContains(t, err, "not found")
	require.Equal(t, clob.ORDER_STATUS_ACTIVE, d.Order(reused).Status, "the clean-up spares a new order under the old id")
}
