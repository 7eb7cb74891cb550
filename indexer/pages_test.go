package indexer_test

import (
	"slices"
	"testing"

	"github.com/cosmos/cosmos-sdk/types/query"
	"github.com/cosmos/gogoproto/proto"
	"github.com/stretchr/testify/require"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/clobchain/clobchain/indexer"
	"github.com/clobchain/clobchain/indexer/types"
	"github.com/clobchain/clobchain/internal/feed"
	"github.com/clobchain/clobchain/internal/must"
)

func count(first, last uint64) (ids []uint64) {
	for id := first; id <= last; id++ {
		ids = append(ids, id)
	}
	return ids
}

func TestPages(t *testing.T) {
	onBoth(t, func(t *testing.T, database indexer.Database) {
		c := newTape()
		for second := range int64(11) {
			var fills []proto.Message
			for range 100 {
				fills = append(fills, c.fill(1, 1, 1))
			}
			c.add(midnight+second, fills...)
		}
		h := open(t, indexer.Config{Database: database}, feed.New(c)).catchUp()
		trades := func(page *query.PageRequest) *types.QueryTradesResponse {
			return must.Get(h.Trades(t.Context(), &types.QueryMarketHistoryRequest{MarketId: 1, Pagination: page}))
		}
		require.Equal(t, count(1, 1100), h.allTrades())
		require.Len(t, trades(&query.PageRequest{Limit: 1 << 63}).Trades, 1000)

		want := count(201, 500)
		require.Equal(t, want, h.tradeIDs(midnight+2, midnight+5, query.PageRequest{Limit: 33, Reverse: true}))
		slices.Reverse(want)
		require.Equal(t, want, h.tradeIDs(midnight+2, midnight+5, query.PageRequest{Limit: 33}))
		require.Empty(t, h.tradeIDs(midnight+11, 0, query.PageRequest{}))
		require.Empty(t, h.tradeIDs(0, midnight, query.PageRequest{}))

		first := trades(nil)
		require.Len(t, first.Trades, 100)
		c.trade(midnight + 60)
		h.catchUp()
		second := trades(&query.PageRequest{Key: first.Pagination.NextKey})
		require.EqualValues(t, 1000, second.Trades[0].TradeId, "a new trade shifts no page")
		require.Equal(t, []int64{11, 12}, []int64{first.Height, second.Height})

		starts := func(from, to int64) (times []int64) {
			for _, candle := range must.Get(h.Candles(t.Context(), &types.QueryCandlesRequest{MarketId: 1, ResolutionSeconds: 60, FromTime: from, ToTime: to})).Candles {
				times = append(times, candle.StartTime-midnight)
			}
			return times
		}
		require.Equal(t, [][]int64{{60, 0}, {0}, {60}}, [][]int64{starts(0, 0), starts(midnight, midnight+60), starts(midnight+1, 0)})
	})
}

func TestBadRequestsNameTheirFault(t *testing.T) {
	h, ctx := open(t, indexer.Config{Database: databases["sqlite"](t)}, feed.New(newTape())).catchUp(), t.Context()
	second := func(_ any, err error) error { return err }
	paged := func(page query.PageRequest) error {
		return second(h.Trades(ctx, &types.QueryMarketHistoryRequest{MarketId: 1, Pagination: &page}))
	}
	for want, err := range map[string]error{
		"' OR 1=1 --":               second(h.Fills(ctx, &types.QuerySubaccountHistoryRequest{Owner: "' OR 1=1 --"})),
		`address ""`:                second(h.Orders(ctx, &types.QuerySubaccountHistoryRequest{})),
		"belongs to no market":      second(h.Transfers(ctx, &types.QuerySubaccountHistoryRequest{Owner: maker.Owner, MarketId: 1})),
		"numbered from 1":           second(h.Trades(ctx, &types.QueryMarketHistoryRequest{})),
		"resolution_seconds is 61":  second(h.Candles(ctx, &types.QueryCandlesRequest{MarketId: 1, ResolutionSeconds: 61})),
		"give Unix seconds":         second(h.Trades(ctx, &types.QueryMarketHistoryRequest{MarketId: 1, FromTime: midnight * 1000})),
		"which is before from_time": second(h.Trades(ctx, &types.QueryMarketHistoryRequest{MarketId: 1, FromTime: 2, ToTime: 1})),
		"no offsets":                paged(query.PageRequest{Offset: 1}),
		"not the next_key":          paged(query.PageRequest{Key: []byte("1.2x")}),
	} {
		require.ErrorContains(t, err, want)
		require.Equal(t, codes.InvalidArgument, status.Code(err), want)
	}
}
