package orders_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

func withSmallFillCaps() tu.Option {
	return withParams(func(p *clob.Params) { p.MaxFillsPerOrder, p.MaxFillsPerBlock = 10, 40 })
}

func TestFillOrKillsThatAreUndoneHoldUpNoOtherOrder(t *testing.T) {
	d := newDesk(t, withSmallFillCaps())
	var asks, undone []*clob.MsgPlaceOrder
	for range 9 {
		asks = append(asks, d.sell(d.bob, "0.001", "20000"))
	}
	// The book looks deep enough for each, but its last order is alice's own.
	d.block(d.bob.Batch(asks...), d.sell(d.alice, "0.001", "20000"))
	for range 20 {
		undone = append(undone, d.buy(d.alice, "0.01", "20000", tu.FOK, tu.ShortTerm))
	}

	small, spot := d.buy(d.carol, "0.001", "20000", tu.FOK), d.carol.Buy(d.spot, "1", "2000")
	d.block(d.alice.Batch(undone...), small, d.bob.Sell(d.spot, "1", "2000"), spot)
	d.requireEnded(spot, executed, clob.REMOVAL_REASON_FILLED)
	d.requireEnded(small, executed, clob.REMOVAL_REASON_FILLED)
	d.requireEnded(undone[0], failed, clob.REMOVAL_REASON_FOK_UNFILLED)
	d.requireEnded(undone[1], cancelled, clob.REMOVAL_REASON_FILL_LIMIT)
	require.Len(t, d.alice.Orders(), 1)

	d.block(d.buy(d.carol, "0.008", "20000", tu.FOK))
	d.requireMakers(asks[1:]...)
}

func TestAnUndoneFillCountsTheOrdersOfThePositionThatItClosed(t *testing.T) {
	d := newDesk(t, withSmallFillCaps())
	d.aliceGoesLong("0.001")
	exits := []*clob.MsgPlaceOrder{d.sell(d.alice, "0.001", "20000")}
	for range 10 {
		exits = append(exits, d.sell(d.alice, "0.001", "18000", tu.Stop("19000"), tu.ReduceOnly))
	}
	d.block(d.alice.Batch(exits...), d.sell(d.carol, "0.001", "20000"))

	first, second := d.buy(d.carol, "0.002", "20000", tu.FOK), d.buy(d.carol, "0.002", "20000", tu.FOK)
	d.block(first, second)
	d.requireEnded(first, failed, clob.REMOVAL_REASON_FOK_UNFILLED)
	d.requireEnded(second, cancelled, clob.REMOVAL_REASON_FILL_LIMIT)
	require.Len(t, d.alice.Orders(), len(exits))
}
