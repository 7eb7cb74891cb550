package conditional_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cosmos/gogoproto/proto"
	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

func TestStopWithNothingToHitFailsAndIsDeletedADayLater(t *testing.T) {
	d := newDesk(t, tu.WithBalance("alice", tu.USDC("2000")))
	d.buyFromBob(d.alice, "1", "20000")
	require.Equal(t, "0", d.alice.Available())
	stop := d.alice.Sell(d.btc, "1", "18000", tu.Stop("19500"), tu.AtMarket, tu.ReduceOnly)
	d.alice.Must(stop)
	d.SetPrice("BTC", "19500")
	d.MustBlock()
	d.requireEnded(stop, clob.ORDER_STATUS_FAILED, clob.REMOVAL_REASON_IOC_REST)

	d.Advance(24*time.Hour - time.Second)
	d.MustBlock()
	require.Equal(t, clob.ORDER_STATUS_FAILED, d.Order(stop).Status)
	d.Advance(time.Second)
	d.MustBlock()
	_, err := d.FindOrder(stop.Order.Id)
	require.ErrorContains(t, err, clob.ErrOrderNotFound.Error())
}

func TestFiredOrderThatCanDoNothingFailsWithItsReason(t *testing.T) {
	d := newDesk(t, tu.WithBalance("carol", tu.USDC("2500")))
	fok, postOnly := d.alice.Buy(d.btc, "2", "25000", tu.Stop("20100"), tu.FOK), d.alice.Buy(d.btc, "1", "25000", tu.Stop("20100"), tu.PostOnly)
	// Buying at 25,000 with the mark at 20,100 loses more than carol has.
	dear := d.carol.Buy(d.btc, "1", "25000", tu.Stop("20100"), tu.AtMarket)
	d.MustBlock(d.bob.Tx(d.bob.Sell(d.btc, "1", "25000")), d.alice.Tx(fok, postOnly), d.carol.Tx(dear))
	d.SetPrice("BTC", "20100")
	d.MustBlock()
	d.requireEnded(fok, clob.ORDER_STATUS_FAILED, clob.REMOVAL_REASON_FOK_UNFILLED)
	d.requireEnded(postOnly, clob.ORDER_STATUS_FAILED, clob.REMOVAL_REASON_POST_ONLY_WOULD_CROSS)
	d.requireEnded(dear, clob.ORDER_STATUS_FAILED, clob.REMOVAL_REASON_UNDERCOLLATERALIZED)
	require.Equal(t, "0", d.alice.Held())
	require.Equal(t, "2500", d.carol.Available())
}

func TestCancelInTheBlockOfAFiredStopsExpiry(t *testing.T) {
	for name, rests := range map[string]bool{"resting": true, "before its first match": false} {
		t.Run(name, func(t *testing.T) {
			d := newDesk(t)
			stop := d.alice.Sell(d.btc, "1", "19500", tu.Stop("19600"), tu.GoodFor(100*time.Second))
			d.alice.Must(stop, d.alice.Buy(d.btc, "1", "10000"))
			d.Advance(50 * time.Second)
			d.SetPrice("BTC", "19600")
			d.requireFired(stop)
			if rests {
				d.MustBlock()
			}
			require.Equal(t, "2950", d.alice.Held())

			d.Advance(50 * time.Second)
			block := d.NextBlock(d.bob.Tx(d.bob.Buy(d.btc, "1", "19500", tu.PostOnly)), d.alice.Tx(tu.Cancel(stop)))
			require.ErrorIs(t, block.Txs[1].Err(), clob.ErrStatefulOrderCancellationFailedForAlreadyRemovedOrder)
			d.requireEnded(stop, clob.ORDER_STATUS_CANCELLED, clob.REMOVAL_REASON_EXPIRED)
			require.Len(t, tu.Events[*clob.EventOrderRemoved](d.Chain), 1)
			require.Equal(t, "1000", d.alice.Held(), "the other order's hold stays")
			d.MustBlock()
			require.Equal(t, "0", d.alice.Size(d.btc))
		})
	}
}

func TestStopsCountAsOrdersAtEveryStage(t *testing.T) {
	d := newDesk(t, tu.WithGenesis(clob.ModuleName, func(g *clob.GenesisState) { g.Params.MaxStatefulOrders = 4 }))
	count := func() uint32 { return d.alice.Subaccount().Subaccount.StatefulOrderCount }
	limit := func() placed { return d.alice.Buy(d.btc, "1", "15000") }
	stop := func(trigger string) placed { return d.alice.Sell(d.btc, "1", "19000", tu.Stop(trigger)) }
	fires := stop("19500")
	d.alice.Must(limit(), limit(), fires, stop("17000"))
	require.ErrorIs(t, d.alice.Do(limit()).Err(), clob.ErrTooManyOrders)
	require.ErrorIs(t, d.alice.Do(stop("17000")).Err(), clob.ErrTooManyOrders)

	d.SetPrice("BTC", "19500")
	require.EqualValues(t, 4, count())
	d.MustBlock()
	require.Equal(t, []string{"1@19000"}, d.btc.Asks())
	require.EqualValues(t, 4, count())
	d.alice.Must(tu.Cancel(fires))
	require.EqualValues(t, 3, count())

	d.Restart()
	require.EqualValues(t, 3, count())
	d.alice.Must(limit())
	require.ErrorIs(t, d.alice.Do(limit()).Err(), clob.ErrTooManyOrders)
}

func TestCancelledAndExpiredStopsNeverFire(t *testing.T) {
	d := newDesk(t)
	cancelled, expired := d.alice.Sell(d.btc, "1", "19000", tu.Stop("19500")), d.alice.Sell(d.btc, "1", "19000", tu.Stop("19500"), tu.GoodFor(time.Minute))
	d.alice.Must(cancelled, expired)
	d.Advance(time.Minute)
	d.MustBlock(d.PriceTx("BTC", "19000"), d.alice.Tx(tu.Cancel(cancelled)))
	d.requireFired()
	d.requireEnded(expired, clob.ORDER_STATUS_CANCELLED, clob.REMOVAL_REASON_EXPIRED)
	require.Equal(t, "0", d.alice.Held())
}

func TestEachKindOfPlacementHasItsOwnEvent(t *testing.T) {
	d := newDesk(t)
	short := func(name string) string { return strings.TrimPrefix(name, "clobchain.clob.v1.Event") }
	stop := d.alice.Sell(d.btc, "1", "25000", tu.Stop("19500"), tu.IOC)
	var listed, emitted []string
	for _, block := range []tu.BlockResult{
		d.MustBlock(d.alice.Tx(d.alice.Buy(d.btc, "1", "15000"), stop, d.alice.Buy(d.btc, "1", "15000", tu.Twap(5*time.Minute, time.Minute, 0)))),
		d.MustBlock(d.PriceTx("BTC", "19500")),
		d.MustBlock(),
	} {
		for _, event := range tu.EventsAt[proto.Message](d.Chain, block.Height) {
			listed = append(listed, short(proto.MessageName(event)))
		}
		for _, tx := range block.Txs {
			block.Events = slices.Concat(tx.Events, block.Events)
		}
		for _, event := range block.Events {
			emitted = append(emitted, short(event.Type))
		}
	}
	want := []string{"LongTermOrderPlaced", "ConditionalOrderPlaced", "TwapOrderPlaced", "TwapSuborderPlaced", "OrderTriggered", "OrderRemoved"}
	other := func(name string) bool { return !slices.Contains(want, name) }
	require.Equal(t, want, slices.DeleteFunc(listed, other), "in the block's list")
	require.Equal(t, want, slices.DeleteFunc(emitted, other), "as ABCI events")
}
