package indexer_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/cosmos/cosmos-sdk/types/query"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/indexer"
	"github.com/clobchain/clobchain/indexer/types"
	"github.com/clobchain/clobchain/internal/must"
	tu "github.com/clobchain/clobchain/testutil"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func describe[T any](rows []T, text func(T) string) (texts []string) {
	for _, row := range rows {
		texts = append(texts, text(row))
	}
	return texts
}

func of(trader tu.Trader) *types.QuerySubaccountHistoryRequest {
	return &types.QuerySubaccountHistoryRequest{Owner: trader.ID.Owner, SubaccountNumber: trader.ID.Number, Pagination: &query.PageRequest{Reverse: true}}
}

func TestTheHistoryOfARealChain(t *testing.T) {
	c := tu.NewChain(t, tu.WithBalance("carol", tu.USDC("1200")), tu.WithReopenEvery(100))
	alice, bob, carol, btc, spot := c.Trader("alice"), c.Trader("bob"), c.Trader("carol"), c.Market("BTC-USD"), c.Market("ETH-USDC")

	alice.Must(
		&exchange.MsgDeposit{Sender: alice.String(), Amount: tu.USDC("100")},
		&exchange.MsgWithdraw{Sender: alice.String(), Amount: tu.USDC("20")},
		&exchange.MsgSubaccountTransfer{Sender: alice.String(), DestinationSubaccountNumber: 1, Amount: tu.USDC("3")},
		&exchange.MsgExternalTransfer{Sender: alice.String(), Destination: bob.ID, Amount: tu.USDC("4")})
	quote, unfilled := alice.Sell(btc, "1.5", "20000", tu.ShortTerm), alice.Sell(btc, "1", "20100", tu.ShortTerm)
	stored := alice.Buy(btc, "1", "15000")
	c.MustBlock(alice.Tx(alice.Batch(quote, unfilled)), alice.Tx(stored), bob.Tx(bob.Sell(spot, "2", "2000")))
	carol.Must(&exchange.MsgSetLeverage{Sender: carol.String(), MarketId: btc.Id, Leverage: 20, MarginMode: exchange.MARGIN_MODE_CROSS}, carol.Buy(btc, "1", "20000"))
	c.MustBlock(alice.Tx(tu.Cancel(quote), tu.Cancel(unfilled)), alice.Tx(tu.Cancel(stored), alice.Buy(spot, "2", "2000")))
	c.Advance(time.Hour)
	bob.Must(bob.Buy(btc, "1", "19300"))
	funding := tu.Events[*exchange.EventFundingRate](c)
	c.SetPrice("BTC", "19300")
	bob.Must(&exchange.MsgLiquidatePosition{Sender: bob.String(), Subaccount: carol.ID, MarketId: btc.Id})
	liquidations, liquidatedAt := tu.Events[*exchange.EventLiquidation](c), c.Height()
	require.Len(t, funding, 1)
	require.Len(t, liquidations, 1)
	closed := liquidations[0].Quantums

	onBoth(t, func(t *testing.T, database indexer.Database) {
		h, ctx := open(t, indexer.Config{Database: database}, c.App().HistoryFeed()).catchUp(), t.Context()
		require.Equal(t, &types.QueryStatusResponse{
			ChainId: tu.ChainID, FirstHeight: 1, Height: c.Height(), Time: c.Now().Unix(), NodeHeight: c.Height(),
		}, h.status())
		markets := map[uint32]*tu.Market{btc.Id: btc, spot.Id: spot}
		inBTC := &types.QueryMarketHistoryRequest{MarketId: btc.Id}

		fills := func(req *types.QuerySubaccountHistoryRequest) []string {
			return describe(must.Get(h.Fills(ctx, req)).Fills, func(f types.Fill) string {
				m := markets[f.OrderId.MarketId]
				return fmt.Sprintf("%s %s %s@%s fee %s maker %t liquidation %t", m.Ticker, f.Side, m.FormatSize(f.Quantums), m.FormatPrice(f.Subticks), m.FormatQuote(f.Fee), f.Maker, f.Liquidation)
			})
		}
		require.Equal(t, []string{
			"BTC-USD SIDE_SELL 1@20000 fee 2 maker true liquidation false", "ETH-USDC SIDE_BUY 2@2000 fee 2 maker false liquidation false",
		}, fills(of(alice)))
		require.Equal(t, []string{
			"BTC-USD SIDE_BUY 1@20000 fee 10 maker false liquidation false",
			"BTC-USD SIDE_SELL " + btc.FormatSize(closed) + "@19300 fee 0 maker false liquidation true",
		}, fills(of(carol)))
		require.Equal(t, fills(of(alice))[1:], fills(&types.QuerySubaccountHistoryRequest{Owner: alice.String(), MarketId: spot.Id}))
		require.Empty(t, fills(of(alice.Sub(1))))

		require.Equal(t, []string{"3 SIDE_SELL 19300", "1 SIDE_BUY 20000"}, describe(must.Get(h.Trades(ctx, inBTC)).Trades, func(trade types.Trade) string {
			return fmt.Sprint(trade.TradeId, " ", trade.TakerSide, " ", btc.FormatPrice(trade.Subticks))
		}))
		high, low, size := btc.Price("20000"), btc.Price("19300"), btc.Size("1").Amount()
		require.Equal(t, []types.Candle{{
			MarketId: btc.Id, ResolutionSeconds: 86_400, StartTime: midnight, OpenSubticks: high, HighSubticks: high, LowSubticks: low, CloseSubticks: low,
			VolumeQuantums: size.Add(closed.Amount()), Turnover: size.Mul(high.Amount()).Add(closed.Amount().Mul(low.Amount())), TradeCount: 2, LastTradeId: 3,
		}}, h.candles(btc.Id, 86_400))

		orders := must.Get(h.Orders(ctx, of(alice))).Orders
		require.Equal(t, []string{
			"ORDER_KIND_LONG_TERM 0 of 1, worth 0: REMOVAL_REASON_USER_CANCELLED",
			"ORDER_KIND_SHORT_TERM 1 of 1.5, worth 20000: REMOVAL_REASON_USER_CANCELLED",
			"ORDER_KIND_LONG_TERM 2 of 2, worth 4000: REMOVAL_REASON_FILLED",
		}, describe(orders, func(o types.FinishedOrder) string {
			s, m := o.State, markets[o.State.Order.Id.MarketId]
			return fmt.Sprintf("%s %s of %s, worth %s: %s", s.Order.Id.Kind, m.FormatSize(s.FilledQuantums), m.FormatSize(s.Order.Quantums), m.FormatQuote(s.FilledValue), s.Reason)
		}), "the quote that never filled is not kept")
		require.Equal(t, c.Order(stored), orders[0].State)
		require.Equal(t, orders[1].State.Hash, must.Get(h.Fills(ctx, of(alice))).Fills[0].OrderHash)

		transfers := func(trader tu.Trader) []string {
			return describe(must.Get(h.Transfers(ctx, of(trader))).Transfers, func(r types.Transfer) string {
				return fmt.Sprint(r.Kind, " ", r.Amount, r.Denom, " ", r.Counterparty.Name())
			})
		}
		require.Equal(t, []string{
			"TRANSFER_KIND_DEPOSIT 100000000uusdc " + alice.ID.Name(), "TRANSFER_KIND_WITHDRAWAL -20000000uusdc " + alice.ID.Name(),
			"TRANSFER_KIND_SENT -3000000uusdc " + alice.Sub(1).ID.Name(), "TRANSFER_KIND_SENT -4000000uusdc " + bob.ID.Name(),
		}, transfers(alice))
		require.Equal(t, []string{"TRANSFER_KIND_RECEIVED 3000000uusdc " + alice.ID.Name()}, transfers(alice.Sub(1)))
		require.Equal(t, []string{"TRANSFER_KIND_RECEIVED 4000000uusdc " + alice.ID.Name()}, transfers(bob))

		rates := must.Get(h.FundingRates(ctx, inBTC)).Rates
		require.Len(t, rates, 1)
		require.Equal(t, *funding[0], rates[0].Funding)
		payments := must.Get(h.FundingPayments(ctx, of(carol))).Payments
		require.Len(t, payments, 1)
		require.Equal(t, units.New(-20_000e6).Mul(funding[0].Rate).DivFloor(units.Pow10(18)), payments[0].Payment.Amount)

		own := must.Get(h.Liquidations(ctx, of(carol))).Liquidations
		require.Len(t, own, 1)
		require.Equal(t, []any{liquidatedAt, *liquidations[0]}, []any{own[0].Height, own[0].Liquidation})
		require.Equal(t, own, must.Get(h.MarketLiquidations(ctx, inBTC)).Liquidations)
	})
}

func TestSettlementsSayWhatBecameOfEachPosition(t *testing.T) {
	c := tu.NewChain(t, tu.WithoutFees(), tu.WithBalance("alice", tu.USDC("2500")), tu.WithFund("BTC-USD", tu.USDC("3000")), tu.WithAccounts("dave"),
		tu.WithMarket("BTC-USD", func(m *exchange.Market) { m.IsolatedOnly = true }),
		tu.WithMarket("BTC-USD-FUT", func(m *exchange.Market) { m.TakerFeePpm = 500 }), tu.WithReopenEvery(100),
		tu.WithGenesis(exchange.ModuleName, func(g *exchange.GenesisState) { g.Params.HealthChecksPerBlock, g.Params.SettlementStepsPerBlock = 0, 2 }))
	alice, bob, carol, dave, btc, future := c.Trader("alice"), c.Trader("bob"), c.Trader("carol"), c.Trader("dave"), c.Market("BTC-USD"), c.Market("BTC-USD-FUT")
	settle := func(m *tu.Market) {
		for range 3 {
			c.NextBlock()
		}
		require.Equal(t, exchange.SETTLEMENT_PHASE_DONE, m.Info().State.Settlement.Phase)
	}
	c.MustBlock(alice.Tx(alice.Buy(btc, "1", "20000")), bob.Tx(bob.Sell(btc, "1", "20000"), bob.Sell(future, "2", "20000")), carol.Tx(carol.Buy(future, "2", "20000")))
	c.SetPrice("BTC", "15000")
	// Bob is owed 7,000 and the cash is 5,500. Dave's further margin pays 200 of his claim, which is no settlement.
	c.MustBlock(bob.Tx(bob.Buy(btc, "1", "15000")), dave.Tx(dave.Sell(btc, "1", "15000")))
	dave.Must(&exchange.MsgIncreasePositionMargin{Sender: dave.String(), Destination: dave.ID, MarketId: btc.Id, Amount: tu.USDC("200")})
	require.Len(t, tu.Events[*exchange.EventClaimPaid](c), 1)
	alice.Must(&exchange.MsgDeposit{Sender: alice.String(), Amount: tu.USDC("1500")})
	// Of Alice's debt of 5,700, she pays 2,000 and the fund 3,000. The rest is 17.5% of Bob's 1,300 and Dave's 2,700.
	c.SetPrice("BTC", "12300")
	dave.Must(&exchange.MsgLiquidatePosition{Sender: dave.String(), Subaccount: alice.ID, MarketId: btc.Id})
	settle(btc)
	c.SetPrice("BTC", "15000")
	beforeExpiry := c.Height()
	c.SetTime(time.Unix(future.ExpiryTime, 0))
	settle(future)

	onBoth(t, func(t *testing.T, database indexer.Database) {
		h := open(t, indexer.Config{Database: database}, c.App().HistoryFeed()).catchUp()
		steps := func(trader tu.Trader, m *tu.Market) []string {
			req := of(trader)
			req.MarketId = m.Id
			return describe(must.Get(h.Settlements(t.Context(), req)).SettlementSteps, func(s types.SettlementStep) string {
				return fmt.Sprintf("%s %s@%s payout %s amount %s cut %s fee %s", strings.TrimPrefix(s.Kind.String(), "SETTLEMENT_STEP_KIND_"),
					m.FormatQuantums(units.New(s.Quantums)), m.FormatNanoticks(s.SettlementPrice),
					m.FormatQuote(s.Payout), m.FormatQuote(s.Amount), m.FormatQuote(s.Cut), m.FormatQuote(s.Fee))
			})
		}
		require.Equal(t, []string{"CLOSED 1@12300 payout -5700 amount -2000 cut 0 fee 0"}, steps(alice, btc))
		require.Equal(t, []string{"CLOSED -1@12300 payout 4400 amount 0 cut 0 fee 0", "PAID 0@0 payout 0 amount 3927.5 cut 472.5 fee 0"}, steps(dave, btc))
		require.Equal(t, []string{"PAID 0@0 payout 0 amount 1072.5 cut 227.5 fee 0"}, steps(bob, btc), "what was left of his claim")
		require.Equal(t, []string{"CLOSED -2@15000 payout 14000 amount 0 cut 0 fee 0", "PAID 0@0 payout 0 amount 14000 cut 0 fee 15"}, steps(bob, future))
		require.Equal(t, []string{"CLOSED 2@15000 payout -6000 amount -6000 cut 0 fee 0", "PAID 0@0 payout 0 amount 0 cut 0 fee 15"}, steps(carol, future))

		require.NoError(t, database.Rewind(t.Context(), beforeExpiry))
		h.catchUp()
		require.Len(t, steps(bob, future), 2, "the rewind deleted the rows that were then written again")
	})
}

func TestRealChainsThatPart(t *testing.T) {
	c, other := tu.NewChain(t, tu.WithReopenEvery(100)), tu.NewChain(t, tu.WithReopenEvery(100))
	database := databases["sqlite"](t)
	h := open(t, indexer.Config{Database: database}, c.App().HistoryFeed()).catchUp()
	c.SetPrice("BTC", "20001")
	h.catchUp()

	other.SetPrice("BTC", "20002")
	require.ErrorContains(t, open(t, indexer.Config{Database: database}, other.App().HistoryFeed()).try(),
		`the node's block 2 is not the one that was indexed. They agree up to block 1: "appd indexer rewind 1"`)

	imported := c.ExportAndImport()
	require.Equal(t, imported.Height(), open(t, indexer.Config{Database: database}, imported.App().HistoryFeed()).catchUp().status().Height,
		"a chain that starts from an export carries on")
}
