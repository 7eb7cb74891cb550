package indexer_test

import (
	"fmt"
	"testing"

	"github.com/cosmos/gogoproto/proto"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/indexer"
	"github.com/clobchain/clobchain/indexer/types"
	"github.com/clobchain/clobchain/internal/feed"
	"github.com/clobchain/clobchain/internal/must"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

// quotes returns the events of short-term orders that are placed and cancelled unfilled.
func quotes(n int) (all []proto.Message) {
	for i := range uint64(n) {
		id := clob.OrderId{Subaccount: maker, MarketId: 1, ClientId: i, Kind: clob.ORDER_KIND_SHORT_TERM}
		all = append(all,
			&clob.EventShortTermOrderPlaced{Order: clob.Order{Id: id, Quantums: 1000, Subticks: 20_000, GoodTilHeight: 40}, OrderHash: clob.OrderHash{1}},
			&clob.EventOrderRemoved{OrderId: id, OrderHash: clob.OrderHash{1}, Status: clob.ORDER_STATUS_CANCELLED, Reason: clob.REMOVAL_REASON_USER_CANCELLED})
	}
	return all
}

func TestUnfilledQuotesAreNotDecoded(t *testing.T) {
	allocations := func(n int) float64 {
		c := newTape()
		c.add(midnight, quotes(n)...)
		return testing.AllocsPerRun(3, func() {
			res := must.Get(feed.New(c).Blocks(t.Context(), &types.FeedBlocksRequest{}))
			require.EqualValues(t, 1, res.LastHeight)
			require.Empty(t, res.Blocks)
		})
	}
	require.Less(t, allocations(10_000), allocations(1)+100)
}

// BenchmarkBlock indexes one block a transaction. Each trade ends its taker's order.
func BenchmarkBlock(b *testing.B) {
	for name, database := range databases {
		for _, load := range []struct{ quotes, trades int }{{0, 0}, {10_000, 0}, {10_000, 100}, {0, 1000}} {
			b.Run(fmt.Sprintf("%s/quotes=%d/trades=%d", name, load.quotes, load.trades), func(b *testing.B) {
				c, all := newTape(), quotes(load.quotes)
				for range load.trades {
					fill := c.fill(1, 1000, 20_000)
					state := &clob.OrderState{Order: clob.Order{Id: fill.Taker.OrderId, Quantums: 1000, Subticks: 20_000}, Hash: clob.OrderHash{1}, FilledQuantums: 1000}
					all = append(all, fill, &clob.EventOrderRemoved{OrderId: fill.Taker.OrderId, OrderHash: state.Hash, State: state})
				}
				c.add(midnight, all...)
				h := open(b, indexer.Config{Database: database(b), KeepDays: 30}, feed.New(c)).catchUp()
				for b.Loop() {
					c.blocks = append(c.blocks, c.blocks[0])
					h.catchUp()
				}
			})
		}
	}
}
