package orders_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func (d *desk) scheduleCancel(who tu.Trader, in time.Duration) *clob.MsgScheduleCancel {
	return &clob.MsgScheduleCancel{Sender: who.String(), Subaccount: who.ID, CancelTime: d.Now().Add(in).Unix(), ShortTerm: d.shortTerm}
}

// ofEveryKind returns a short-term, a long-term, a conditional and a TWAP order in BTC-USD.
func (d *desk) ofEveryKind(who tu.Trader) []*clob.MsgPlaceOrder {
	orders := []*clob.MsgPlaceOrder{
		who.Buy(d.btc, "1", "19000", tu.ShortTerm), who.Buy(d.btc, "1", "19000"),
		who.Buy(d.btc, "1", "21000", tu.Stop("21000")), who.Buy(d.btc, "1", "18000", tu.Twap(time.Hour, 30*time.Minute, 0)),
	}
	d.block(orders[0], who.Batch(orders[1:]...))
	return orders
}

func TestCancelAllEndsEachOrderWithAnEvent(t *testing.T) {
	d := newDesk(t)
	orders := d.ofEveryKind(d.alice)
	d.block(d.alice.Buy(d.spot, "1", "1900"), d.alice.Buy(d.spot, "1", "1800", tu.ShortTerm), d.buy(d.bob, "1", "17000"))
	d.block(d.cancelAll(d.alice, d.btc.Id))
	for _, order := range orders {
		d.requireEnded(order, cancelled, clob.REMOVAL_REASON_USER_CANCELLED)
	}
	require.Equal(t, []string{"1@17000"}, d.btc.Bids())
	require.Len(t, d.spot.Bids(), 2)

	d.shortTerm = true
	d.block(d.cancelAll(d.alice))
	require.Equal(t, []string{"1@1900"}, d.spot.Bids(), "the free one leaves stateful orders")
}

func TestCancelAllTakesItsPlaceInTheBlock(t *testing.T) {
	inBothLanes(t, func(t *testing.T, d *desk) {
		d.block(d.alice.Buy(d.btc, "1", "19000", tu.ShortTerm), d.buy(d.alice, "1", "18500"), d.cancelAll(d.alice),
			d.alice.Buy(d.btc, "1", "18000", tu.ShortTerm), d.buy(d.alice, "1", "17500"))
		require.Equal(t, []string{"1@18000", "1@17500"}, d.btc.Bids())
	})
}

func TestAScheduledCancelEmptiesTheSubaccountUnlessItIsMoved(t *testing.T) {
	inBothLanes(t, func(t *testing.T, d *desk) {
		orders := d.ofEveryKind(d.alice)
		require.ErrorIs(t, d.try(d.scheduleCancel(d.alice, 4*time.Second)), clob.ErrInvalidDeadline)
		d.block(d.scheduleCancel(d.alice, 5*time.Second))
		d.Advance(4 * time.Second)
		d.block(d.scheduleCancel(d.alice, 5*time.Second))
		d.Advance(4 * time.Second)
		d.NextBlock()
		require.Equal(t, []string{"2@19000"}, d.btc.Bids())

		d.Advance(time.Second)
		d.block(d.sell(d.bob, "1", "19000", tu.IOC))
		require.Empty(t, d.fills())
		for _, order := range orders {
			d.requireEnded(order, cancelled, clob.REMOVAL_REASON_USER_CANCELLED)
		}
		require.Len(t, tu.Events[*clob.EventScheduledCancelDone](d.Chain), 1)
		require.Equal(t, "0", d.alice.Held())

		lift := d.scheduleCancel(d.alice, 0)
		lift.CancelTime = 0
		d.block(d.buy(d.alice, "1", "19000"), d.scheduleCancel(d.alice, 5*time.Second), lift)
		d.Advance(time.Minute)
		d.NextBlock()
		require.Len(t, d.alice.Orders(), 1)
	})
}

func TestNoOrderFillsAfterItsDeadlineWhenTheSweepIsBehind(t *testing.T) {
	inBothLanes(t, func(t *testing.T, d *desk) {
		late := d.sell(d.bob, "1", "20000")
		d.block(late, d.scheduleCancel(d.carol, 5*time.Second), d.scheduleCancel(d.bob, 6*time.Second))
		d.Advance(6 * time.Second)
		require.ErrorIs(t, d.try(d.buy(d.alice, "1", "20000"), d.scheduleCancel(d.bob, time.Minute)), clob.ErrDeadlinePassed)
		require.Empty(t, d.fills())
		d.requireEnded(late, cancelled, clob.REMOVAL_REASON_USER_CANCELLED)
	}, withParams(func(p *clob.Params) { p.MaxItemsPerStep = 1 }))
}

func TestAScheduledCancelCoversEveryMarketOfOneSubaccount(t *testing.T) {
	d := newDesk(t)
	sibling := d.alice.Sub(1)
	d.alice.Must(&exchange.MsgDeposit{Sender: d.alice.String(), SubaccountNumber: 1, Amount: tu.USDC("5000")})
	d.block(d.buy(d.alice, "1", "19000"), d.alice.Buy(d.spot, "1", "1900"), d.alice.Buy(d.spot, "1", "1900", tu.ShortTerm),
		d.buy(sibling, "1", "19000"), d.scheduleCancel(d.alice, 5*time.Second))
	d.Advance(5 * time.Second)
	d.NextBlock()
	require.Empty(t, d.alice.Orders())
	require.Len(t, sibling.Orders(), 1)
}
