package orders_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/cosmos/gogoproto/proto"
	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

func (d *desk) expired(o *clob.MsgPlaceOrder) *clob.MsgPlaceOrder {
	if d.shortTerm {
		o.Order.GoodTilHeight = d.Height()
	} else {
		o.Order.GoodTilTime = d.Now().Unix() - 1
	}
	return o
}

func TestABadItemStopsNoOtherAndHoldsNothing(t *testing.T) {
	inBothLanes(t, func(t *testing.T, d *desk) {
		good := d.buy(d.alice, "0.05", "20000")
		replies, errs := outcomes(t, d.alice.Do(d.alice.Batch(d.expired(d.buy(d.alice, "0.1", "20000")), good)))
		require.ErrorIs(t, errs[0], clob.ErrInvalidLifetime)
		require.ErrorContains(t, errs[0], "good_til_")
		require.NoError(t, errs[1])
		require.Equal(t, d.Order(good).Hash, replies[1].OrderHash)
		require.Len(t, d.alice.Orders(), 1)
		require.Equal(t, "900", d.alice.Available())
	}, tu.WithoutFees(), aliceHas("1000"))
}

func TestABatchCancelsThenModifiesThenPlacesAcrossMarkets(t *testing.T) {
	inBothLanes(t, func(t *testing.T, d *desk) {
		alice := d.alice
		spot, dropped, kept := alice.Buy(d.spot, "0.3", "1000", d.lane), d.buy(alice, "0.3", "10000"), d.buy(alice, "0.4", "10000")
		d.block(alice.Batch(spot, dropped, kept))
		require.Equal(t, "0", alice.Available())
		hashes := []clob.OrderHash{d.Order(dropped).Hash, d.Order(kept).Hash}

		// Each step needs the money that the steps before it free.
		batch := alice.Batch(alice.Buy(d.spot, "0.1", "1001", d.lane), d.buy(alice, "0.1", "9990"))
		batch.CancelAllMarketIds = []uint32{d.spot.Id}
		batch.Cancels = []clob.OrderRef{tu.Cancel(dropped).Ref}
		batch.Modifies = []clob.OrderChange{d.modify(kept, "0.8", "0").Change, d.modify(dropped, "0.1", "0").Change}
		replies, errs := outcomes(t, alice.Do(batch))
		require.Len(t, errs, 6)
		require.True(t, strings.HasPrefix(errs[3].Error(), "Cannot modify"), errs[3])
		require.NoError(t, errors.Join(slices.Delete(errs, 3, 4)...))
		require.Equal(t, hashes, []clob.OrderHash{replies[1].OrderHash, replies[2].PreviousHash})
		require.Equal(t, []string{"0.8@10000", "0.1@9990"}, d.btc.Bids())
		require.Equal(t, []string{"0.1@1001"}, d.spot.Bids())
		require.Equal(t, "0", alice.Available())
	}, tu.WithoutFees(), aliceHas("1000"))
}

func TestOneFailureUndoesAnAllOrNothingBatch(t *testing.T) {
	inBothLanes(t, func(t *testing.T, d *desk) {
		first, second, behind := d.buy(d.alice, "0.1", "19000"), d.buy(d.alice, "0.1", "19000"), d.buy(d.bob, "0.1", "19000")
		d.block(first, second, behind)
		before := []any{d.alice.Subaccount(), d.alice.Orders()}
		batch := d.alice.Batch(d.buy(d.alice, "0.1", "19500"), d.expired(d.buy(d.alice, "0.1", "19500")))
		batch.AllOrNothing, batch.Cancels = true, []clob.OrderRef{tu.Cancel(first).Ref}
		batch.Modifies = []clob.OrderChange{d.modify(second, "0.2", "18000").Change}
		err := d.try(batch)
		require.ErrorIs(t, err, clob.ErrInvalidLifetime)
		require.ErrorContains(t, err, "action 3")
		require.Empty(t, tu.Events[proto.Message](d.Chain))
		require.Equal(t, before, []any{d.alice.Subaccount(), d.alice.Orders()})
		d.block(d.sell(d.carol, "0.3", "19000"))
		d.requireMakers(first, second, behind)
	})
}

func TestAReplySpeaksOfAdmissionAndMatchingOfTheRest(t *testing.T) {
	d := newDesk(t)
	d.block(d.sell(d.bob, "1", "20000"))
	crossing := d.buy(d.alice, "1", "20000", tu.PostOnly)
	batch := d.alice.Batch(crossing, d.buy(d.alice, "1", "19000"))
	batch.AllOrNothing = true
	d.block(batch)
	d.requireEnded(crossing, failed, clob.REMOVAL_REASON_POST_ONLY_WOULD_CROSS)
	require.Equal(t, []string{"1@19000"}, d.btc.Bids())
}

func TestABatchHasOneLaneAndAtMostAThousandActions(t *testing.T) {
	inBothLanes(t, func(t *testing.T, d *desk) {
		bid, stray := d.buy(d.alice, "0.001", "19000"), d.alice.Buy(d.btc, "0.001", "19000")
		if !d.shortTerm {
			tu.ShortTerm(&stray.Order, d.btc)
		}
		_, errs := outcomes(t, d.alice.Do(d.alice.Batch(bid, stray)))
		require.ErrorIs(t, errs[1], clob.ErrWrongLane)

		tx := d.alice.Tx(d.alice.Batch(slices.Repeat([]*clob.MsgPlaceOrder{bid}, 1001)...))
		require.ErrorIs(t, d.CheckTx(tx).Err(), clob.ErrInvalidBatch)
		require.ErrorContains(t, d.NextBlock(tx).Err(), "at most 1000")
		require.Len(t, d.alice.Orders(), 1)
	})
}
