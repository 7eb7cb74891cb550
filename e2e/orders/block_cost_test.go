package orders_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	abci "github.com/cometbft/cometbft/abci/types"
	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// deskWithWaiting gives alice so many of each kind of order that a block has no reason to look at.
func deskWithWaiting(t *testing.T, count int) *desk {
	t.Helper()
	d := newDesk(t, tu.WithReopenEvery(100))
	for i := range uint32(count) {
		d.block(d.scheduleCancel(d.alice.Sub(1+i), time.Hour), d.alice.Batch(
			d.buy(d.alice, "0.01", "15000"), d.buy(d.alice, "0.01", "15000", tu.IOC), d.buy(d.alice, "0.01", "15000", tu.Stop("25000")),
			d.sell(d.alice, "0.01", "25000", tu.Trail(100_000)), d.buy(d.alice, "0.01", "15000", tu.Twap(2*time.Hour, time.Hour, 0)),
		))
	}
	d.Advance(time.Minute)
	d.NextBlock() // the last suborder ends
	return d
}

func TestOrdersThatWaitAddNoStoreOperation(t *testing.T) {
	costs := func(d *desk) []int {
		idle, price := d.StoreOperations(), d.StoreOperations(d.PriceTx("BTC", "19999"))
		d.block(d.sell(d.bob, "1", "20000"), d.buy(d.alice, "1", "20000", tu.StopLoss("19000")))
		closing := d.StoreOperations(d.txs(d.buy(d.bob, "1", "20000"), d.sell(d.alice, "1", "20000"))...)
		require.Len(t, tu.Events[*clob.EventOrderRemoved](d.Chain), 3, "the two that traded, and the stop-loss")
		require.Greater(t, closing, idle)
		return []int{idle, price, closing}
	}
	require.Equal(t, costs(deskWithWaiting(t, 2)), costs(deskWithWaiting(t, 8)))
}

func TestShortTermOrdersHaveNoStoreEntryAndNoABCIEventOfTheirOwn(t *testing.T) {
	d := newDesk(t)
	trading := func(count int) [][]byte {
		var asks []*clob.MsgPlaceOrder
		for range count {
			asks = append(asks, d.sell(d.bob, "0.1", "20000", tu.ShortTerm), d.sell(d.bob, "0.1", "21000", tu.ShortTerm))
		}
		return d.txs(d.bob.Batch(asks...), d.buy(d.alice, "1", "20000", tu.ShortTerm, tu.IOC))
	}
	block := d.MustBlock(trading(3)...)
	require.Len(t, d.fills(), 3)
	for _, event := range slices.Concat(block.Events, block.Txs[0].Events, block.Txs[1].Events) {
		require.NotContains(t, event.Type, "clobchain.")
	}
	require.Equal(t, d.StoreOperations(trading(1)...), d.StoreOperations(trading(10)...))
	require.Len(t, tu.Events[*exchange.EventBalanceUpdate](d.Chain), 2, "ten fills, and each subaccount is written once")

	block = d.block(d.buy(d.alice, "0.1", "21000"))
	require.True(t, slices.ContainsFunc(block.Events, func(e abci.Event) bool { return strings.HasSuffix(e.Type, ".EventFill") }),
		"a stateful order's fill has one")
}

func TestCleanUpBeyondABlocksCapWaitsInOrder(t *testing.T) {
	d := newDesk(t, withParams(func(p *clob.Params) { p.MaxItemsPerStep = 1 }))
	ended := func(id uint64) *clob.MsgPlaceOrder { return d.buy(d.alice, "1", "19000", tu.IOC, tu.ClientID(id)) }
	orders := []*clob.MsgPlaceOrder{ended(2), ended(3), ended(4), ended(5), ended(1)}
	d.block(d.alice.Batch(orders[:4]...))
	d.Advance(time.Second)
	d.block(orders[4])
	d.Advance(48 * time.Hour)
	for _, want := range [][]bool{{false, false, false, false, true}, make([]bool, 5)} {
		d.NextBlock()
		for i, order := range orders {
			_, err := d.FindOrder(order.Order.Id)
			require.Equal(t, want[i], err == nil, "order %d at height %d", i, d.Height())
		}
	}
}
