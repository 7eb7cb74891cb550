package indexer_test

import (
	"database/sql"
	"fmt"
	"path/filepath"
	"testing"

	"github.com/cosmos/cosmos-sdk/types/query"
	"github.com/cosmos/gogoproto/proto"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/indexer"
	"github.com/clobchain/clobchain/indexer/types"
	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/internal/testkit/postgres"
	tu "github.com/clobchain/clobchain/testutil"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	events "github.com/clobchain/clobchain/x/events/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

const midnight = 1_893_456_000

var (
	maker = exchange.SubaccountId{Owner: tu.NewAccount("maker").String()}
	taker = exchange.SubaccountId{Owner: tu.NewAccount("taker").String()}

	databases = map[string]func(testing.TB) indexer.Database{
		"sqlite": func(t testing.TB) indexer.Database {
			return indexer.Database{SQLite: filepath.Join(t.TempDir(), "history.db")}
		},
		"postgres": func(t testing.TB) indexer.Database { return indexer.Database{Postgres: postgres.New(t)} },
	}
)

func onBoth(t *testing.T, test func(*testing.T, indexer.Database)) {
	for name, database := range databases {
		t.Run(name, func(t *testing.T) { test(t, database(t)) })
	}
}

func direct(t testing.TB, d indexer.Database) *sql.DB {
	driver, address := "sqlite", d.SQLite
	if d.Postgres != "" {
		driver, address = "pgx", d.Postgres
	}
	db := must.Get(sql.Open(driver, address))
	t.Cleanup(func() { _ = db.Close() })
	return db
}

type history struct {
	*indexer.Indexer
	types.QueryServer
	t testing.TB
}

func open(t testing.TB, config indexer.Config, source types.FeedServer) history {
	x := must.Get(indexer.New(config, source))
	t.Cleanup(func() { require.NoError(t, x.Close()) })
	return history{x, x.Queries(), t}
}

func (h history) try() (err error) {
	for more := true; more && err == nil; {
		more, err = h.Step(h.t.Context())
	}
	return err
}

func (h history) catchUp() history {
	h.t.Helper()
	require.NoError(h.t, h.try())
	return h
}

func (h history) status() *types.QueryStatusResponse {
	return must.Get(h.Status(h.t.Context(), &types.QueryStatusRequest{}))
}

// tradeIDs follows the pages of market 1's trades.
func (h history) tradeIDs(from, to int64, page query.PageRequest) (ids []uint64) {
	h.t.Helper()
	for {
		res, err := h.Trades(h.t.Context(), &types.QueryMarketHistoryRequest{MarketId: 1, FromTime: from, ToTime: to, Pagination: &page})
		require.NoError(h.t, err)
		for _, trade := range res.Trades {
			ids = append(ids, trade.TradeId)
		}
		if page.Key = res.Pagination.NextKey; page.Key == nil {
			return ids
		}
	}
}

func (h history) allTrades() []uint64 {
	h.t.Helper()
	return h.tradeIDs(0, 0, query.PageRequest{Reverse: true})
}

func (h history) candles(market uint32, resolution int64) (all []types.Candle) {
	h.t.Helper()
	for page := (&query.PageRequest{Reverse: true, Limit: 7}); ; {
		res, err := h.Candles(h.t.Context(), &types.QueryCandlesRequest{MarketId: market, ResolutionSeconds: resolution, Pagination: page})
		require.NoError(h.t, err)
		if all, page.Key = append(all, res.Candles...), res.Pagination.NextKey; page.Key == nil {
			return all
		}
	}
}

// tape is a chain of event lists that a test writes, for the volumes and extremes that trading would be slow to reach.
type tape struct {
	id     string
	oldest int64
	blocks []tapeBlock
	// made counts the blocks ever added, so that one which replaces another has another hash.
	made   int
	trades uint64
}

type tapeBlock struct {
	time int64
	list events.List
	hash []byte
}

func newTape() *tape { return &tape{id: "tape", oldest: 1} }

func (c *tape) add(time int64, all ...proto.Message) {
	c.made++
	block := tapeBlock{time: time, hash: fmt.Append(nil, c.made)}
	for _, event := range all {
		block.list = block.list.Append(event)
	}
	c.blocks = append(c.blocks, block)
}

func (c *tape) fill(market uint32, size units.Quantums, price units.Subticks) *clob.EventFill {
	c.trades++
	party := func(id exchange.SubaccountId) clob.FillParty {
		return clob.FillParty{OrderId: clob.OrderId{Subaccount: id, MarketId: market, ClientId: c.trades}, OrderHash: clob.OrderHash{1}, Fee: units.New(12_345)}
	}
	return &clob.EventFill{
		TradeId: c.trades, MarketId: market, TakerSide: exchange.SIDE_BUY, Quantums: size, Subticks: price, Maker: party(maker), Taker: party(taker),
	}
}

// trade adds a block with one trade in market 1 for each time.
func (c *tape) trade(times ...int64) {
	for _, time := range times {
		c.add(time, c.fill(1, 10, 100))
	}
}

func (c *tape) ID() string { return c.id }

func (c *tape) Heights() (int64, int64, error) { return c.oldest, int64(len(c.blocks)), nil }

func (c *tape) Events(height int64) (events.List, int64, bool, error) {
	return c.blocks[height-1].list, c.blocks[height-1].time, height >= c.oldest, nil
}

func (c *tape) AppHash(height int64) []byte {
	if height < 1 {
		return nil
	}
	return c.blocks[height-1].hash
}
