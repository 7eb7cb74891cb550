package indexer_test

import (
	"math"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/indexer"
	"github.com/clobchain/clobchain/indexer/types"
	"github.com/clobchain/clobchain/internal/feed"
	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func rowsOf(id exchange.SubaccountId) *types.QuerySubaccountHistoryRequest {
	return &types.QuerySubaccountHistoryRequest{Owner: id.Owner, SubaccountNumber: id.Number}
}

func TestEachSideOfADeleveragingHasItsRow(t *testing.T) {
	huge := units.Pow10(40).Add(units.New(1))
	loser := exchange.EventDeleveraging{
		Subaccount: taker, Counterparty: maker, MarketId: 1, Side: exchange.SIDE_SELL, Quantums: math.MaxInt64,
		Value: huge, Price: units.New(2), MarkPrice: units.New(3), Cost: huge.Neg(), ClosedOut: true,
	}
	winner := loser
	winner.Subaccount, winner.Counterparty, winner.Side, winner.Cost, winner.ClosedOut = maker, taker, exchange.SIDE_BUY, huge, false
	debt := exchange.EventDebtCovered{Subaccount: maker, MarketId: 1, FundPaid: units.New(5), Deficit: huge}
	chain := newTape()
	chain.add(midnight)
	chain.add(midnight+1, &loser, &winner, &debt)

	onBoth(t, func(t *testing.T, database indexer.Database) {
		h, ctx := open(t, indexer.Config{Database: database}, feed.New(chain)).catchUp(), t.Context()
		require.NoError(t, database.Rewind(ctx, 1))
		h.catchUp() // which fails on a row that the rewind left
		clearing, market := h.ClearingQueries(), &types.QueryMarketHistoryRequest{MarketId: 1}

		lost := types.Deleveraging{Height: 2, Time: midnight + 1, Deleveraging: loser}
		won := types.Deleveraging{Height: 2, EventIndex: 1, Time: midnight + 1, Deleveraging: winner}
		require.Equal(t, []types.Deleveraging{lost}, must.Get(clearing.Deleveragings(ctx, rowsOf(taker))).Deleveragings)
		require.Equal(t, []types.Deleveraging{won}, must.Get(clearing.Deleveragings(ctx, rowsOf(maker))).Deleveragings)
		require.Equal(t, []types.Deleveraging{won, lost}, must.Get(clearing.MarketDeleveragings(ctx, market)).Deleveragings)

		covered := []types.CoveredDebt{{Height: 2, EventIndex: 2, Time: midnight + 1, Debt: debt}}
		require.Equal(t, covered, must.Get(clearing.CoveredDebts(ctx, rowsOf(maker))).CoveredDebts)
		require.Equal(t, covered, must.Get(clearing.MarketCoveredDebts(ctx, market)).CoveredDebts)
		require.Empty(t, must.Get(clearing.CoveredDebts(ctx, rowsOf(taker))).CoveredDebts)
		require.Empty(t, h.candles(1, 60))
	})
}

// writeReleasedHistory makes the first release's schema, with one block that has one liquidation.
func writeReleasedHistory(t *testing.T, database indexer.Database) {
	t.Helper()
	schema := string(must.Get(os.ReadFile("internal/store/migrations/0001_history.sql")))
	if database.SQLite != "" {
		schema = strings.NewReplacer("NUMERIC", "TEXT", "BYTEA", "BLOB", "/* WITHOUT ROWID */", "WITHOUT ROWID").Replace(schema)
	}
	db := direct(t, database)
	must.Get(db.ExecContext(t.Context(), schema+`
		CREATE TABLE schema_versions (version BIGINT PRIMARY KEY);
		INSERT INTO schema_versions VALUES (1);
		UPDATE progress SET chain_id = 'tape', first_height = 1, height = 1, time = 100;
		INSERT INTO blocks VALUES (1, 100);`))
	must.Get(db.ExecContext(t.Context(), `INSERT INTO liquidations VALUES (1, 0, 100, $1, 0, 1, 'bot', 7, '10', '5', '5', '0', '0', '0')`, taker.Owner))
}

func TestAReleasedHistoryCarriesOn(t *testing.T) {
	old := exchange.EventLiquidation{
		Subaccount: taker, MarketId: 1, Liquidator: "bot", Quantums: 7, Payout: units.New(10), LiquidatorReward: units.New(5), FundReward: units.New(5),
	}
	closeOut := old
	closeOut.Side, closeOut.Value, closeOut.MarkPrice, closeOut.CloseOut, closeOut.DeleveragedQuantums = exchange.SIDE_SELL, units.New(700), units.New(99), true, 4
	chain := newTape()
	chain.add(100, &old)
	chain.add(101, &old) // from before the upgrade too, but not yet indexed
	chain.add(102, &closeOut, &exchange.EventDeleveraging{Subaccount: taker, MarketId: 1})

	onBoth(t, func(t *testing.T, database indexer.Database) {
		writeReleasedHistory(t, database)
		h, ctx := open(t, indexer.Config{Database: database}, feed.New(chain)).catchUp(), t.Context()
		require.Equal(t, []types.Liquidation{
			{Height: 3, Time: 102, Liquidation: closeOut, Priced: true}, {Height: 2, Time: 101, Liquidation: old}, {Height: 1, Time: 100, Liquidation: old},
		}, must.Get(h.Liquidations(ctx, rowsOf(taker))).Liquidations)
		require.Len(t, must.Get(h.ClearingQueries().Deleveragings(ctx, rowsOf(taker))).Deleveragings, 1)

		var unpriced int
		const count = "SELECT count(*) FROM liquidations WHERE value IS NULL AND mark_price IS NULL AND close_out IS NULL"
		require.NoError(t, direct(t, database).QueryRowContext(ctx, count).Scan(&unpriced))
		require.Equal(t, 2, unpriced)
	})
}
