package indexer_test

import (
	"context"
	"os"
	"testing"

	"github.com/stretchr/testify/require"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/clobchain/clobchain/indexer"
	"github.com/clobchain/clobchain/indexer/types"
	"github.com/clobchain/clobchain/internal/feed"
	"github.com/clobchain/clobchain/internal/must"
)

func (h history) requireStopped(want string) {
	h.t.Helper()
	require.ErrorContains(h.t, h.try(), want)
	require.Contains(h.t, h.status().Problem, want)
	_, err := h.Trades(h.t.Context(), &types.QueryMarketHistoryRequest{MarketId: 1})
	require.ErrorContains(h.t, err, want)
	require.Equal(h.t, codes.FailedPrecondition, status.Code(err))
}

func (h history) requireTrades(want ...uint64) {
	h.t.Helper()
	require.Equal(h.t, want, h.allTrades())
	require.EqualValues(h.t, len(want), h.candles(1, 86_400)[0].TradeCount)
}

func TestAFailedWriteLeavesNothing(t *testing.T) {
	onBoth(t, func(t *testing.T, database indexer.Database) {
		c := newTape()
		c.trade(midnight)
		h, db := open(t, indexer.Config{Database: database}, feed.New(c)).catchUp(), direct(t, database)
		c.trade(midnight, midnight)

		must.Get(db.ExecContext(t.Context(), "ALTER TABLE checkpoints RENAME TO away")) // the last table that a write touches
		require.ErrorContains(t, h.try(), "write blocks 2 to 3")
		require.Contains(t, h.status().Problem, "write blocks 2 to 3")
		h.requireTrades(1)

		must.Get(db.ExecContext(t.Context(), "ALTER TABLE away RENAME TO checkpoints"))
		h.catchUp().requireTrades(1, 2, 3)
		require.Empty(t, h.status().Problem)
	})
}

// interrupted runs something between an indexer's read of the node and its write.
type interrupted struct {
	types.FeedServer
	meanwhile func()
}

func (f interrupted) Blocks(ctx context.Context, req *types.FeedBlocksRequest) (*types.FeedBlocksResponse, error) {
	defer f.meanwhile()
	return f.FeedServer.Blocks(ctx, req)
}

func TestTwoIndexersDoubleNothing(t *testing.T) {
	onBoth(t, func(t *testing.T, database indexer.Database) {
		c, config := newTape(), indexer.Config{Database: database}
		c.trade(midnight, midnight)
		rival := open(t, config, feed.New(c))
		open(t, config, interrupted{feed.New(c), func() { rival.catchUp() }}).catchUp().requireTrades(1, 2)
	})
}

func TestAPanicIsAProblemAndNoCrash(t *testing.T) {
	h := open(t, indexer.Config{Database: databases["sqlite"](t)}, interrupted{feed.New(newTape()), func() { panic("a fault") }})
	require.ErrorContains(t, h.try(), "a fault")
}

func TestADamagedFileIsReportedAndLeftAlone(t *testing.T) {
	database, text := databases["sqlite"](t), []byte("this is no database, but it is long enough to have a header")
	require.NoError(t, os.WriteFile(database.SQLite, text, 0o600))
	h := open(t, indexer.Config{Database: database}, feed.New(newTape()))
	require.ErrorContains(t, h.try(), database.SQLite)
	require.Contains(t, h.status().Problem, "not a database")
	_, err := h.Trades(t.Context(), &types.QueryMarketHistoryRequest{MarketId: 1})
	require.Equal(t, codes.Unavailable, status.Code(err))
	require.Equal(t, text, must.Get(os.ReadFile(database.SQLite)))
}

func TestMissingBlocks(t *testing.T) {
	onBoth(t, func(t *testing.T, database indexer.Database) {
		c := newTape()
		c.trade(midnight, midnight)
		c.oldest = 2
		h := open(t, indexer.Config{Database: database}, feed.New(c)).catchUp()
		require.EqualValues(t, 2, h.status().FirstHeight, "an empty history starts where the node does")

		c.trade(midnight, midnight, midnight)
		c.oldest = 5
		h.requireStopped("the node no longer has the events of block 3: its oldest is 5")
		require.NoError(t, database.SkipGap(t.Context()))
		h.catchUp().requireTrades(2, 5)
		require.Equal(t, []types.Gap{{FirstHeight: 3, LastHeight: 4}}, h.status().Gaps)

		c.trade(midnight, midnight)
		c.oldest = 7
		h.requireStopped("no longer has the events of block 6")
		c.oldest = 1
		h.catchUp().requireTrades(2, 5, 6, 7)
	})
}

func TestRollbacksAndOtherChains(t *testing.T) {
	onBoth(t, func(t *testing.T, database indexer.Database) {
		c, ctx := newTape(), t.Context()
		h := open(t, indexer.Config{Database: database}, feed.New(c))
		for range 4 {
			c.trade(midnight)
			h.catchUp()
		}
		all := c.blocks
		c.blocks = all[:3]
		require.ErrorContains(t, h.try(), "the node is at block 3, and the history at 4")
		c.blocks = all
		h.catchUp().requireTrades(1, 2, 3, 4)

		c.blocks = all[:2]
		c.trade(midnight)
		h.requireStopped(`the node's block 3 is not the one that was indexed. They agree up to block 2: "appd indexer rewind 2"`)
		require.ErrorContains(t, database.Rewind(ctx, 5), "the history has blocks 1 to 4")
		require.NoError(t, database.Rewind(ctx, 2))
		h.catchUp().requireTrades(1, 2, 5)

		c.id = "next"
		c.trade(midnight)
		h.requireStopped(`the history is of "tape", and the node runs "next"`)
		require.NoError(t, database.Rewind(ctx, 3))
		h.catchUp().requireTrades(1, 2, 5, 6)

		c.blocks = nil
		c.trade(midnight)
		h.requireStopped(`the chain was replaced: the node's block 1 is not the one that was indexed`)
		require.NoError(t, database.Rewind(ctx, 0))
		h.catchUp().requireTrades(7)
	})
}

func TestRetention(t *testing.T) {
	onBoth(t, func(t *testing.T, database indexer.Database) {
		const day = 86_400
		c := newTape()
		for second := range int64(70) {
			c.trade(midnight + second)
		}
		c.trade(midnight + 2*day + 65)
		require.Equal(t, count(1, 71), open(t, indexer.Config{Database: database}, feed.New(c)).catchUp().allTrades())

		h := open(t, indexer.Config{Database: database, KeepDays: 2}, feed.New(c)).catchUp()
		require.Equal(t, count(61, 71), h.allTrades(), "whole minutes go")
		require.EqualValues(t, 61, h.status().FirstHeight)
		require.EqualValues(t, 60, h.candles(1, 60)[0].TradeCount)
		var rows int
		require.NoError(t, direct(t, database).QueryRowContext(t.Context(), "SELECT count(*) FROM fills").Scan(&rows))
		require.Equal(t, 2*11, rows)
		require.ErrorContains(t, database.Rewind(t.Context(), 10), "the history has blocks 61 to 71")
	})
}
