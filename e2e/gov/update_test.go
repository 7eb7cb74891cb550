package gov_test

import (
	"testing"

	gov "github.com/cosmos/cosmos-sdk/x/gov/types/v1"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	tu "github.com/clobchain/clobchain/testutil"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func takerFee(ppm units.Ppm) *exchange.FeeRates {
	return &exchange.FeeRates{Taker: exchange.NewRate(ppm)}
}

func setMargins(m *tu.Market, initial, maintenance units.Ppm) *exchange.MsgUpdateDerivativeMarket {
	return &exchange.MsgUpdateDerivativeMarket{Authority: app.Authority(), Update: exchange.MarketUpdate{MarketId: m.Id}, Margins: margins(initial, maintenance)}
}

func TestUpdateLeavesUnsetFieldsAlone(t *testing.T) {
	d := newDesk(t)
	for _, ticker := range []string{"ETH-USDC", "ETH-USD", "BTC-USD-FUT"} {
		m := d.Market(ticker)
		want := m.Market
		want.MakerFeePpm, want.RelayerSharePpm, want.MinValue = 0, 250_000, units.New(2_500_000)
		d.MustPass(
			update(m, exchange.MarketUpdate{Fees: &exchange.FeeRates{Maker: exchange.NewRate(0), RelayerShare: exchange.NewRate(250_000)}}),
			update(m, exchange.MarketUpdate{DisplayMinValue: "2.5"}))
		require.Equal(t, want, m.Info().Market)
		events := tu.Events[*exchange.EventMarketUpdate](d.Chain)
		require.Equal(t, want, events[len(events)-1].Market)
	}
}

func TestUpdateTakesEffectAfterTheBlocksTrades(t *testing.T) {
	d := newDesk(t)
	m := d.Market("ETH-USDC")
	id := d.Accept(update(m, exchange.MarketUpdate{Fees: takerFee(10_000)}))
	buy := d.alice.Buy(m, "1", "2000")
	require.Equal(t, gov.StatusPassed, d.EndVoting(id, d.bob.Tx(d.bob.Sell(m, "1", "2000")), d.alice.Tx(buy)).Status)
	require.Equal(t, "1", m.FormatQuote(d.Order(buy).Fees))
	d.trade(m, "1", "2000")
	require.Equal(t, "20", m.FormatQuote(tu.Events[*clob.EventFill](d.Chain)[0].Taker.Fee))
}

func TestNewTickAndStepUnderLiveOrders(t *testing.T) {
	d := newDesk(t)
	m := d.launch(d.instant(perpetual))
	d.trade(m, "0.3", "150")
	// Rounded to the new tick, these would meet.
	bid, ask := d.carol.Buy(m, "0.7", "150.01"), d.bob.Sell(m, "1.2", "150.02")
	stop := d.carol.Sell(m, "0.2", "140.03", tu.Stop("141.01"))
	d.MustBlock(d.carol.Tx(bid, stop), d.bob.Tx(ask))

	d.MustPass(update(m, exchange.MarketUpdate{DisplayTick: "0.05", DisplayStep: "1"}))
	require.Empty(t, tu.Events[*clob.EventFill](d.Chain))
	require.ErrorIs(t, d.carol.Do(d.carol.Buy(m, "1", "149.01")).Err(), clob.ErrInvalidPrice)
	require.ErrorIs(t, d.carol.Do(d.carol.Buy(m, "0.3", "149")).Err(), clob.ErrInvalidSize)
	require.Equal(t, [][]string{{"0.7@150.01"}, {"1.2@150.02"}}, [][]string{m.Bids(), m.Asks()})

	d.MustBlock(d.carol.Tx(tu.Cancel(bid), tu.Cancel(stop)), d.bob.Tx(tu.Cancel(ask)))
	require.Equal(t, []string{"0", "0"}, []string{d.carol.Held(), d.bob.Held()})
	d.MustBlock(d.carol.Tx(d.carol.Buy(m, "1", "149.95")), d.alice.Tx(d.alice.Sell(m, "0.3", "149.95", tu.ReduceOnly)))
	require.Equal(t, []string{"0", "0.3"}, []string{d.alice.Size(m), d.carol.Size(m)})
}

func TestSpotMarketTakesANewTickAndStep(t *testing.T) {
	d := newDesk(t)
	m := d.Market("ETH-USDC")
	d.MustPass(update(m, exchange.MarketUpdate{DisplayTick: "5", DisplayStep: "2"}))
	require.ErrorIs(t, d.alice.Do(d.alice.Buy(m, "2", "2001")).Err(), clob.ErrInvalidPrice)
	require.ErrorIs(t, d.alice.Do(d.alice.Buy(m, "1", "2005")).Err(), clob.ErrInvalidSize)
	d.trade(m, "2", "2005")
}

func TestNewFeeRecomputesSpotHolds(t *testing.T) {
	d := newDesk(t, tu.WithBalance("alice", tu.USDC("2001")))
	m := d.Market("ETH-USDC")
	older, newer, rich := d.alice.Buy(m, "1", "1000"), d.alice.Buy(m, "1", "1000"), d.bob.Buy(m, "1", "1000", tu.ShortTerm)
	d.MustBlock(d.alice.Tx(older), d.alice.Tx(newer), d.bob.Tx(rich))
	require.Equal(t, "2000.2", d.alice.Held())

	d.MustPass(update(m, exchange.MarketUpdate{Fees: &exchange.FeeRates{Maker: exchange.NewRate(10_000), Taker: exchange.NewRate(20_000)}}))
	require.Equal(t, clob.REMOVAL_REASON_UNDERCOLLATERALIZED, d.Removal(newer))
	require.Equal(t, []string{"1010", "1010"}, []string{d.alice.Held(), d.bob.Held()})
	require.Equal(t, []string{"2@1000"}, m.Bids())

	d.MustPass(update(m, exchange.MarketUpdate{Fees: &exchange.FeeRates{Maker: exchange.NewRate(-100)}}))
	require.Equal(t, "1000", d.alice.Held())
}

func TestNewMarginRecomputesHolds(t *testing.T) {
	d := newDesk(t, tu.WithoutFees(), tu.WithBalance("alice", tu.USDC("1000")))
	m := d.Market("ETH-USD")
	stop, bid := d.alice.Buy(m, "0.5", "2200", tu.Stop("2100")), d.alice.Buy(m, "1", "1900")
	d.alice.Must(stop, bid)
	require.Equal(t, "300", d.alice.Held())

	d.MustPass(setMargins(m, 500_000, 250_000))
	require.Equal(t, clob.REMOVAL_REASON_UNDERCOLLATERALIZED, d.Removal(bid))
	require.Equal(t, "550", d.alice.Held())
	require.Empty(t, tu.Events[*clob.EventFill](d.Chain))
}

func TestDeepBookIsUpdatedOverBlocks(t *testing.T) {
	d := newDesk(t, tu.WithoutFees(), tu.WithBalance("carol", tu.USDC("600")),
		tu.WithGenesis(clob.ModuleName, func(g *clob.GenesisState) { g.Params.MaxItemsPerStep = 1 }))
	m := d.Market("ETH-USD")
	first := d.carol.Buy(m, "1", "1000")
	d.MustBlock(d.alice.Tx(d.alice.Buy(m, "1", "1000")), d.bob.Tx(d.bob.Buy(m, "1", "1000")),
		d.carol.Tx(first, d.carol.Buy(m, "1", "1000"), d.carol.Buy(m, "1", "1000")))
	d.MustPass(setMargins(m, 500_000, 250_000))
	require.True(t, m.Info().Market.Updating)

	// At the new margin carol cannot afford the two orders that her cancel leaves.
	block := d.NextBlock(d.carol.Tx(tu.Cancel(first)), d.bob.Tx(d.bob.Sell(m, "1", "1000")))
	require.NoError(t, block.Txs[0].Err())
	require.ErrorIs(t, block.Txs[1].Err(), exchange.ErrMarketNotActive)

	for _, d := range []desk{deskOf(t, d.ExportAndImport()), d} {
		for range 4 {
			d.MustBlock()
		}
		require.False(t, d.Market("ETH-USD").Updating)
		require.Equal(t, []string{"500", "500", "500"}, []string{d.alice.Held(), d.bob.Held(), d.carol.Held()})
	}
}

func TestAllowCrossKeepsOpenPositionsIsolated(t *testing.T) {
	d := newDesk(t)
	m := d.launch(d.instant(perpetual))
	d.trade(m, "1", "150")
	change := setMargins(m, 50_000, 30_000)
	change.AllowCross = true
	d.MustPass(change)

	d.MustBlock(d.carol.Tx(d.carol.Sell(m, "1", "150")), d.alice.Tx(d.alice.Buy(m, "1", "150")))
	require.Equal(t, []bool{true, true, false}, []bool{d.alice.Position(m).Isolated, d.bob.Position(m).Isolated, d.carol.Position(m).Isolated})
	d.carol.Must(&exchange.MsgSetLeverage{Sender: d.carol.String(), MarketId: m.Id, Leverage: 20})
}

func TestUpdateRefusals(t *testing.T) {
	d := newDesk(t, tu.WithReopenEvery(10))
	pair, perp := d.Market("ETH-USDC"), d.Market("ETH-USD")
	maker := func(ppm units.Ppm) exchange.MarketUpdate {
		return exchange.MarketUpdate{Fees: &exchange.FeeRates{Maker: exchange.NewRate(ppm)}}
	}
	d.mustFail(update(pair, maker(501)), exchange.ErrInvalidMarket, "maker_fee_ppm is 501")
	d.mustFail(update(perp, maker(-301)), exchange.ErrInvalidMarket, "a rebate of 301 ppm")
	d.mustFail(update(pair, exchange.MarketUpdate{Fees: &exchange.FeeRates{RelayerShare: exchange.NewRate(1_000_001)}}), exchange.ErrInvalidMarket, "relayer_share_ppm")
	d.mustFail(update(pair, exchange.MarketUpdate{DisplayTick: "0.0015"}), exchange.ErrInvalidGrid, "a tick of 0.001 or 0.002")
	d.mustFail(setMargins(perp, 30_000, 30_000), exchange.ErrInvalidMarket, "maintenance_margin_ppm")
	d.mustFail(setMargins(perp, 30_000, 0), exchange.ErrInvalidMarket, "maintenance_margin_ppm")
	d.mustFail(setMargins(pair, 50_000, 30_000), exchange.ErrInvalidMarket, "is a spot market")
	d.mustFail(&exchange.MsgUpdateSpotMarket{Authority: app.Authority(), Update: exchange.MarketUpdate{MarketId: perp.Id}}, exchange.ErrInvalidMarket, "not a spot market")
	d.mustFail(&exchange.MsgUpdateSpotMarket{Authority: app.Authority(), Update: exchange.MarketUpdate{MarketId: 99}}, exchange.ErrMarketNotFound, "99")
	require.ErrorContains(t, d.refusal(setStatus(perp, exchange.MARKET_STATUS_EXPIRED)), "only active, paused or demolished")
	priced := setMargins(perp, 50_000, 30_000)
	priced.DisplaySettlementPrice = "2000"
	require.ErrorContains(t, d.refusal(priced), "only with the status demolished")

	// A proposal is all or nothing.
	require.Equal(t, gov.StatusFailed, d.Pass(update(perp, maker(0)), update(pair, maker(501))).Status)
	require.Equal(t, []exchange.Market{pair.Market, perp.Market}, []exchange.Market{pair.Info().Market, perp.Info().Market})
}
