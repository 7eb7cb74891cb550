package orders_test

import (
	"context"
	"fmt"
	"strconv"
	"testing"
	"time"

	"cosmossdk.io/log"
	pruningtypes "cosmossdk.io/store/pruning/types"
	storetypes "cosmossdk.io/store/types"
	abci "github.com/cometbft/cometbft/abci/types"
	dbm "github.com/cosmos/cosmos-db"
	"github.com/cosmos/cosmos-sdk/baseapp"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
	grpctypes "github.com/cosmos/cosmos-sdk/types/grpc"
	"github.com/stretchr/testify/require"
	"google.golang.org/grpc/metadata"

	"github.com/clobchain/clobchain/app"
	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func TestTheBookAndItsQueueSurviveRestartAndExport(t *testing.T) {
	for name, interrupt := range map[string]func(*tu.Chain) *tu.Chain{
		"restart":                func(c *tu.Chain) *tu.Chain { c.Restart(); return c },
		"export":                 (*tu.Chain).ExportAndImport,
		"export for zero height": func(c *tu.Chain) *tu.Chain { return c.ExportAndImportWith(app.ExportOptions{ForZeroHeight: true}) },
	} {
		t.Run(name, func(t *testing.T) {
			d := newDesk(t)
			bot := d.registerKey()
			// The queue's order is that of neither ids, kinds nor owners.
			queue := []*clob.MsgPlaceOrder{
				d.buy(d.carol, "0.3", "19990", tu.ClientID(90), tu.ShortTerm), d.buy(d.alice, "0.1", "19990", tu.ClientID(50)),
				d.buy(d.alice, "0.2", "19990", tu.ClientID(70), tu.ShortTerm), d.buy(d.carol, "0.1", "19990", tu.ClientID(20)),
			}
			gone, brief := d.buy(d.alice, "1", "19991", tu.ShortTerm), d.buy(d.alice, "1", "100", tu.ShortTerm)
			brief.Order.GoodTilHeight = d.Height() + 4
			d.block(queue[0], queue[1], gone, brief)
			sold := d.sell(d.bob, "0.2", "19990")
			d.block(queue[2], queue[3], tu.Cancel(gone), d.modify(queue[2], "0.1", "0"), sold, d.scheduleCancel(d.alice, time.Minute))
			before := []any{d.alice.Subaccount(), d.carol.Subaccount(), d.Order(queue[2]).Hash, d.Order(sold).Status}

			d = deskOf(t, interrupt(d.Chain))
			require.Equal(t, before, []any{d.alice.Subaccount(), d.carol.Subaccount(), d.Order(queue[2]).Hash, d.Order(sold).Status})
			require.Equal(t, []string{"0.4@19990", "1@100"}, d.btc.Bids())
			bot = d.alice.SignedBy(bot.Account)
			newest := d.buy(bot, "0.2", "19990")
			d.MustBlock(bot.Tx(newest), d.bob.Tx(d.sell(d.bob, "0.5", "19990")))
			d.requireMakers(append(queue, newest)...)
			require.EqualValues(t, 2, tu.Events[*clob.EventFill](d.Chain)[0].TradeId)

			d.NextBlock()
			d.NextBlock()
			require.Equal(t, []string{"0.1@19990"}, d.btc.Bids(), "the brief order has expired")
			d.Advance(time.Minute)
			d.NextBlock()
			require.Empty(t, d.btc.Bids(), "the deadline has passed")
		})
	}
}

func TestAShortTermTransactionDoesNotRunAgainAfterAnExport(t *testing.T) {
	d := newDesk(t)
	tx := d.alice.Tx(d.buy(d.alice, "0.1", "20000", tu.ShortTerm, tu.IOC))
	d.MustBlock(d.bob.Tx(d.sell(d.bob, "1", "20000")), tx)
	require.ErrorIs(t, d.ExportAndImport().NextBlock(tx).Err(), clob.ErrDuplicateTx)
}

func TestAChainThatCountsItsHeightsAnewNeedsAnIDThatItNeverHad(t *testing.T) {
	d := newDesk(t)
	tx := d.alice.Tx(d.buy(d.alice, "0.1", "20000", tu.ShortTerm, tu.IOC))
	d.MustBlock(d.bob.Tx(d.sell(d.bob, "1", "20000")), tx)
	zero := app.ExportOptions{ForZeroHeight: true}
	refused := func(from *tu.Chain, options app.ExportOptions, initialHeight int64) {
		exported, err := from.App().Export(options)
		require.NoError(t, err)
		node, err := app.New(log.NewNopLogger(), dbm.NewMemDB(), app.Config{Home: t.TempDir()}, baseapp.SetChainID(tu.ChainID))
		require.NoError(t, err)
		defer func() { require.Contains(t, fmt.Sprint(recover()), "give the genesis another chain_id") }()
		_, _ = node.InitChain(&abci.RequestInitChain{
			ChainId: tu.ChainID, Time: d.Now(), InitialHeight: initialHeight, ConsensusParams: &exported.ConsensusParams, AppStateBytes: exported.AppState,
		})
	}
	refused(d.Chain, zero, 1)
	refused(d.Chain, zero, d.Height()+clob.ShortTermBlocks)
	refused(d.Chain, app.ExportOptions{}, d.Height())

	anew := d.ExportAndImportWith(zero)
	require.ErrorIs(t, anew.NextBlock(tx).Err(), sdkerrors.ErrUnauthorized)
	refused(anew, zero, 1)
}

func TestARestartOfHeightsCoversEveryEarlierChain(t *testing.T) {
	// The first chain's digests came to the second with an ordinary export, and are dropped only now.
	genesis := clob.GenesisState{PastChains: []clob.PastChain{{ChainId: "first", MinInitialHeight: 101}, {ChainId: "second", MinInitialHeight: 106}}}
	genesis.RestartHeights(105)
	require.Equal(t, []clob.PastChain{{ChainId: "first", MinInitialHeight: 141}, {ChainId: "second", MinInitialHeight: 146}}, genesis.PastChains)
}

func TestRebuildingTheBookUsesNoGas(t *testing.T) {
	d := newDesk(t)
	d.block(d.sell(d.bob, "1", "20000"), d.sell(d.bob, "1", "20001", tu.ShortTerm))
	keeper, ctx := d.App().ClobKeeper, d.Ctx().WithGasMeter(storetypes.NewInfiniteGasMeter())
	keeper.Invalidate()
	require.Len(t, keeper.MatchingOrder(ctx, d.btc.Id), 2)
	require.Zero(t, ctx.GasMeter().GasConsumed())
}

func TestANodeThatIsKilledBeforeItsCommitReplaysTheBlock(t *testing.T) {
	d := newDesk(t)
	gone := d.sell(d.bob, "1", "19999", tu.ShortTerm)
	d.block(gone, d.sell(d.bob, "1", "20000", tu.ShortTerm))
	txs := d.txs(tu.Cancel(gone), d.buy(d.alice, "0.1", "20000", tu.ShortTerm), d.buy(d.carol, "0.2", "20000"))
	lost, err := d.App().FinalizeBlock(&abci.RequestFinalizeBlock{Txs: txs, Height: d.Height() + 1, Time: d.Now()})
	require.NoError(t, err)

	// The other replicas run the block once, and must agree.
	d.Restart()
	require.Equal(t, []string{"1@19999", "1@20000"}, d.btc.Asks())
	for i, result := range d.MustBlock(txs...).Txs {
		require.Equal(t, *lost.TxResults[i], result.ExecTxResult)
	}
	require.Equal(t, []string{"0.1@20000", "0.2@20000"}, d.fills())
}

func TestAShortTermOrderIsRestoredInItsFortiethBlock(t *testing.T) {
	d := newDesk(t, tu.WithReopenEvery(100))
	bid := d.buy(d.alice, "1", "20000", tu.ShortTerm)
	d.block(bid)
	for d.Height() < bid.Order.GoodTilHeight-1 {
		d.NextBlock()
	}
	d.Restart()
	d.block(d.sell(d.bob, "0.1", "20000"))
	d.requireMakers(bid)
	for range 3 { // past the deletion of the log that first had it
		d.Restart()
		d.NextBlock()
		require.Empty(t, d.btc.Bids())
	}
}

func TestAPrunedNodeAnswersRecentHeightsAfterARestart(t *testing.T) {
	d := newDesk(t, tu.WithReopenEvery(50), tu.WithBaseAppOptions(baseapp.SetPruning(pruningtypes.NewCustomPruningOptions(10, 10))))
	d.block(d.sell(d.bob, "1", "20000"))
	first := d.Height()
	for range 200 {
		d.block(d.buy(d.alice, "0.001", "20000", tu.ShortTerm))
	}
	d.Restart()

	at := func(height int64) context.Context {
		return metadata.AppendToOutgoingContext(t.Context(), grpctypes.GRPCBlockHeightHeader, strconv.FormatInt(height, 10))
	}
	query, request := exchange.NewQueryClient(d.Conn()), &exchange.QuerySubaccountRequest{Owner: d.alice.String()}
	for height := d.Height() - 9; height <= d.Height(); height++ {
		res, err := query.Subaccount(at(height), request)
		require.NoError(t, err)
		require.Equal(t, (height-first)*int64(d.btc.Size("0.001")), res.Positions[0].Quantums)
	}
	_, err := query.Subaccount(at(100), request)
	require.ErrorContains(t, err, "height 100 was pruned")
	require.Len(t, tu.EventsAt[*clob.EventFill](d.Chain, 100), 1, "events are kept outside the tree")
	_, err = clob.NewQueryClient(d.Conn()).Book(at(d.Height()-1), &clob.QueryBookRequest{MarketId: d.btc.Id})
	require.ErrorContains(t, err, "only for the latest height")

	d.block(d.buy(d.alice, "0.8", "20000"))
	require.Equal(t, "1", d.alice.Size(d.btc))
}
