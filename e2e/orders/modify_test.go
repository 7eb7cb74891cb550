package orders_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func (d *desk) mustModify(placed *clob.MsgPlaceOrder, size, price string) (reply clob.MsgModifyOrderResponse) {
	d.t.Helper()
	before := d.Order(placed).Hash
	require.NoError(d.t, d.block(d.modify(placed, size, price)).Txs[0].Response(0, &reply))
	require.Equal(d.t, before, reply.PreviousHash)
	require.Equal(d.t, d.Order(placed).Hash, reply.OrderHash)
	return reply
}

func TestOnlyALowerSizeKeepsThePlaceAndTheHash(t *testing.T) {
	inBothLanes(t, func(t *testing.T, d *desk) {
		raised, lowered, moved := d.buy(d.alice, "0.1", "19000"), d.buy(d.alice, "0.5", "19000"), d.buy(d.alice, "0.1", "19001")
		bobs := d.buy(d.bob, "0.1", "19000")
		d.block(moved, raised, lowered, bobs)

		reply := d.mustModify(raised, "0.2", "0")
		require.NotEqual(t, reply.PreviousHash, reply.OrderHash)
		removal := tu.Events[*clob.EventOrderRemoved](d.Chain)[0]
		require.Equal(t, clob.REMOVAL_REASON_REPLACED, removal.Reason)
		require.Equal(t, reply.PreviousHash, removal.OrderHash)

		reply = d.mustModify(moved, "0", "19000")
		require.NotEqual(t, reply.PreviousHash, reply.OrderHash)
		reply = d.mustModify(lowered, "0.3", "19000")
		require.Equal(t, reply.PreviousHash, reply.OrderHash)
		require.Equal(t, "1140", d.alice.Held())

		d.block(d.sell(d.carol, "0.7", "19000"))
		d.requireMakers(lowered, bobs, raised, moved)
	}, tu.WithoutFees())
}

func TestAModifyInTheBlockOfThePlacementFollowsTheSameRule(t *testing.T) {
	inBothLanes(t, func(_ *testing.T, d *desk) {
		raised, lowered, bobs := d.buy(d.alice, "0.1", "19000"), d.buy(d.alice, "0.5", "19000"), d.buy(d.bob, "0.1", "19000")
		d.block(raised, lowered, bobs, d.modify(raised, "0.2", "0"), d.modify(lowered, "0.3", "0"), d.sell(d.carol, "0.6", "19000"))
		d.requireMakers(lowered, bobs, raised)
	})
}

func TestAModifiedOrderCanTakeAndItsSizeIsWhatStaysOpen(t *testing.T) {
	inBothLanes(t, func(t *testing.T, d *desk) {
		bid := d.buy(d.alice, "1", "19000")
		d.block(bid, d.sell(d.bob, "0.4", "19000"), d.sell(d.bob, "2", "20000"))
		d.mustModify(bid, "0.5", "0")
		require.Equal(t, []string{"0.5@19000"}, d.btc.Bids())
		d.block(d.modify(bid, "0", "20000"))
		require.Equal(t, []string{"0.5@20000"}, d.fills())

		err := d.try(d.modify(bid, "1", "19000"))
		require.ErrorIs(t, err, clob.ErrCannotModify)
		require.Regexp(t, `^(failed to execute message; message index: 0: )?Cannot modify`, err.Error())
		require.Empty(t, d.alice.Orders())
	})
}

func TestWhenNewTermsFailTheOldOrderStaysInItsPlace(t *testing.T) {
	inBothLanes(t, func(t *testing.T, d *desk) {
		bid, behind := d.buy(d.alice, "0.5", "19000"), d.buy(d.bob, "0.5", "19000")
		d.block(bid, behind)
		before := d.Order(bid)
		require.ErrorIs(t, d.try(d.modify(bid, "0.5", "20001")), exchange.ErrInsufficientFunds)
		require.Empty(t, tu.Events[*clob.EventOrderRemoved](d.Chain))
		require.Equal(t, before, d.Order(bid))
		d.block(d.sell(d.carol, "0.1", "19000"))
		d.requireMakers(bid)

		// What the old order held pays for the new one: 800 of the 810 that the position leaves.
		d.mustModify(bid, "0.4", "20000")
	}, tu.WithoutFees(), aliceHas("1000"))
}
