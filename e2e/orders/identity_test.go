package orders_test

import (
	"crypto/sha256"
	"testing"
	"time"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

func TestAHashCoversTheNonceAndIsNeverReused(t *testing.T) {
	inBothLanes(t, func(t *testing.T, d *desk) {
		bid := d.buy(d.alice, "1", "19000")
		terms, err := bid.Order.Marshal()
		require.NoError(t, err)
		for nonce := byte(1); nonce <= 2; nonce++ {
			var reply clob.MsgPlaceOrderResponse
			require.NoError(t, d.alice.Do(bid).Response(0, &reply))
			require.EqualValues(t, sha256.Sum256(append([]byte{0, 0, 0, 0, 0, 0, 0, nonce}, terms...)), reply.OrderHash)
			require.Equal(t, reply.OrderHash, d.Order(bid).Hash)
			require.EqualValues(t, nonce, d.Order(bid).TradeNonce)
			require.Error(t, d.try(tu.Cancel(bid), d.buy(d.alice, "9999", "19000")), "a refused order takes no nonce")
		}
	})
}

func TestCancelByHash(t *testing.T) {
	d := newDesk(t)
	bid, stop := d.buy(d.alice, "1", "19000"), d.buy(d.alice, "1", "21000", tu.Stop("21000"))
	d.block(bid, stop)
	cancel := func(who tu.Trader, hash clob.OrderHash) *clob.MsgCancelOrder {
		return &clob.MsgCancelOrder{Sender: who.String(), Ref: clob.OrderRef{OrderId: clob.OrderId{Subaccount: who.ID}, OrderHash: hash[:]}}
	}
	old := d.Order(bid).Hash
	require.ErrorIs(t, d.try(cancel(d.bob, old)), clob.ErrStatefulOrderDoesNotExist)
	d.block(cancel(d.alice, old), cancel(d.alice, d.Order(stop).Hash))
	d.requireEnded(bid, cancelled, clob.REMOVAL_REASON_USER_CANCELLED)
	d.requireEnded(stop, cancelled, clob.REMOVAL_REASON_USER_CANCELLED)

	// A late cancel does not hit the next order under the same id.
	require.ErrorIs(t, d.try(bid, cancel(d.alice, old)), clob.ErrStatefulOrderDoesNotExist)
	require.Equal(t, []string{"1@19000"}, d.btc.Bids())

	late := d.Order(bid).Hash
	d.SetTime(time.Unix(bid.Order.GoodTilTime, 0))
	require.ErrorIs(t, d.try(cancel(d.alice, late)), clob.ErrStatefulOrderCancellationFailedForAlreadyRemovedOrder)
}

func TestAnIDIsASubaccountMarketClientIDAndKind(t *testing.T) {
	d := newDesk(t)
	seven := tu.ClientID(7)
	d.block(d.buy(d.alice, "1", "19000", seven), d.buy(d.bob, "1", "19000", seven), d.alice.Buy(d.spot, "1", "1900", seven),
		d.buy(d.alice, "1", "19000", seven, tu.ShortTerm), d.buy(d.alice, "1", "21000", seven, tu.Stop("21000")))
	require.Len(t, d.alice.Orders(), 4)
	require.ErrorIs(t, d.try(d.buy(d.alice, "1", "18000", seven, tu.ShortTerm)), clob.ErrShortTermOrderAlreadyExists)
}

func TestConflictsOverAStatefulID(t *testing.T) {
	d := newDesk(t)
	bid := d.buy(d.alice, "1", "19000", tu.GoodFor(time.Minute))
	require.ErrorIs(t, d.try(tu.Cancel(bid)), clob.ErrStatefulOrderDoesNotExist)

	require.NoError(t, d.CheckTx(d.alice.Tx(bid)).Err())
	require.ErrorIs(t, d.CheckTx(d.alice.Tx(bid)).Err(), clob.ErrStatefulOrderAlreadyExists, "it waits in the mempool")
	require.NoError(t, d.ProposeBlock().Err())
	require.ErrorIs(t, d.CheckTx(d.alice.Tx(bid)).Err(), clob.ErrStatefulOrderAlreadyExists)
	require.ErrorContains(t, d.try(bid), "A stateful order with this OrderId already exists")

	require.ErrorIs(t, d.try(tu.Cancel(bid), bid), clob.ErrStatefulOrderPreviouslyCancelled)
	require.ErrorIs(t, d.try(tu.Cancel(bid)), clob.ErrStatefulOrderDoesNotExist)
	require.ErrorIs(t, d.try(bid, bid), clob.ErrStatefulOrderAlreadyExists)

	d.Advance(time.Minute)
	again := d.buy(d.alice, "1", "19000", tu.ClientID(bid.Order.Id.ClientId))
	require.ErrorIs(t, d.try(again), clob.ErrStatefulOrderPreviouslyRemoved)
	require.ErrorIs(t, d.try(again, tu.Cancel(again), tu.Cancel(again)), clob.ErrStatefulOrderCancellationFailedForAlreadyRemovedOrder)
	require.Empty(t, d.btc.Bids())
	require.Equal(t, "0", d.alice.Held())
}

func TestACancelThatOvertakesItsShortTermOrderStopsIt(t *testing.T) {
	d := newDesk(t)
	bid, timeout := d.buy(d.alice, "1", "19000", tu.ShortTerm), d.Height()+10
	send := func(timeout int64, msg sdk.Msg) error {
		return d.NextBlock(d.SignShortTermWith(d.alice.Account, tu.ShortTermOptions{TimeoutHeight: timeout}, msg)).Txs[0].Err()
	}
	require.ErrorIs(t, send(timeout, tu.Cancel(bid)), clob.ErrShortTermOrderDoesNotExist)
	require.ErrorIs(t, send(timeout, bid), clob.ErrShortTermOrderCancelled)
	require.NoError(t, send(timeout+1, bid))
}
