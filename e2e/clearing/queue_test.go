package clearing_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func withEmptyFund() tu.Option { return tu.WithFund("BTC-USD", tu.USDC("0")) }

func (w *world) placeOf(t tu.Trader) []uint64 {
	w.t.Helper()
	res, err := exchange.NewClearingQueryClient(w.Conn()).DeleveragingPlace(w.t.Context(),
		&exchange.QueryDeleveragingPlaceRequest{Owner: t.ID.Owner, SubaccountNumber: t.ID.Number, MarketId: w.btc.Id})
	require.NoError(w.t, err)
	return []uint64{res.Place, res.Positions}
}

func (w *world) shortages() string {
	w.t.Helper()
	res, err := exchange.NewClearingQueryClient(w.Conn()).Shortages(w.t.Context(), &exchange.QueryShortagesRequest{})
	require.NoError(w.t, err)
	text := ""
	for _, coin := range res.Shortages {
		text += coin.String()
	}
	return text
}

func setStatus(m *tu.Market, status exchange.MarketStatus) *exchange.MsgUpdateDerivativeMarket {
	return &exchange.MsgUpdateDerivativeMarket{Authority: app.Authority(), Update: exchange.MarketUpdate{MarketId: m.Id, Status: status}}
}

func TestQueueSparesWhomThePriceWouldLeaveUnhealthy(t *testing.T) {
	w := newWorld(t, withEmptyFund())
	long, hedged := w.isolatedLong("2000", "1", 10), w.sub(w.carol, 1, "4010")
	w.trade(w.btc, w.eve, hedged, "1", "20100")
	w.trade(w.eth, hedged, w.eve, "10", "2000")
	w.Restart()
	require.Equal(t, [][]uint64{{1, 2}, {2, 2}}, [][]uint64{w.placeOf(hedged), w.placeOf(w.bob)})

	// At 18,000 the first in the queue would have 110, where its ETH needs 420.
	w.prices("14000", "1400")
	require.Equal(t, []string{"0", "-1", "0"}, []string{long.Size(w.btc), hedged.Size(w.btc), w.bob.Size(w.btc)})
	require.Equal(t, "1002000", w.bob.Total())
	require.Equal(t, []uint64{1, 1}, w.placeOf(hedged))
}

func TestWhomDeleveragingLeavesBelowTheLevelIsClosedOutInTurn(t *testing.T) {
	w := newWorld(t, withEmptyFund())
	long, hedged := w.sub(w.alice, 1, "2000"), w.sub(w.carol, 1, "4000")
	w.trade(w.btc, long, hedged, "1", "20000")
	w.trade(w.eth, hedged, w.eve, "10", "2000")
	w.prices("14000", "1300")
	require.Equal(t, []string{"0", "0", "0"}, []string{hedged.Size(w.btc), hedged.Size(w.eth), hedged.Total()})
	require.Equal(t, []string{"99000", "3007000", ""}, []string{fund(w.eth), w.eve.Total(), w.shortages()})
}

func TestDebtWithNoPositionLeftIsAShortageThatFeesFill(t *testing.T) {
	w := newWorldWithFees(t, withEmptyFund(), tu.WithoutFees(), tu.WithMarket("ETH-USDC", func(m *exchange.Market) { m.TakerFeePpm = 100_000 }))
	long, hedged := w.sub(w.alice, 1, "2000"), w.sub(w.carol, 1, "4000")
	w.trade(w.btc, long, hedged, "1", "20000")
	w.trade(w.eth, hedged, w.eve, "10", "2000")
	// While BTC-USD is paused the hedge closes its loser, backed by a profit of which deleveraging leaves a third.
	w.MustPass(setStatus(w.btc, exchange.MARKET_STATUS_PAUSED))
	w.prices("14000", "1300")
	w.MustBlock(w.eve.Tx(w.eve.Buy(w.eth, "10", "1300")), hedged.Tx(hedged.Sell(w.eth, "10", "1300", tu.ReduceOnly)))
	w.MustPass(setStatus(w.btc, exchange.MARKET_STATUS_ACTIVE))
	w.NextBlock()
	require.Equal(t, []string{"0", "1000000000uusdc"}, []string{hedged.Total(), w.shortages()})
	w.requireTrading(w.btc, "14000")

	relayed := func(o *clob.Order, _ *tu.Market) { o.FeeRecipient = w.eve.ID.Owner }
	w.MustBlock(w.bob.Tx(w.bob.Buy(w.spot, "3", "1300")), w.dave.Tx(w.dave.Sell(w.spot, "3", "1300", relayed)))
	require.Equal(t, []string{"610000000uusdc", "3007000"}, []string{w.shortages(), w.eve.Total()}, "the relayer gets none of the 390")
	w.RequireSameAfterImport(func(c *tu.Chain) {
		bob, dave, spot := c.Trader("bob"), c.Trader("dave"), c.Market("ETH-USDC")
		c.MustBlock(bob.Tx(bob.Buy(spot, "5", "1300")), dave.Tx(dave.Sell(spot, "5", "1300")))
	})
	require.Equal(t, []string{"", "40000000uusdc"}, []string{w.shortages(), w.App().ExchangeKeeper.Fees(w.Ctx()).String()})
}

func TestDustOnTheBookDoesNotHoldOffDeleveraging(t *testing.T) {
	w := newWorld(t, tu.WithGenesis(exchange.ModuleName, func(g *exchange.GenesisState) { g.Params.Clearing.CloseOutStepsPerBlock = 10 }))
	long, dust := w.isolatedLong("2000", "1", 10), w.eve.Batch()
	for dust.ShortTerm = true; len(dust.Orders) < 150; {
		dust.Orders = append(dust.Orders, w.eve.Buy(w.btc, "0.0001", "17000", tu.ShortTerm).Order)
	}
	w.MustBlock(w.PriceTx("BTC", "17000"), w.eve.Tx(dust))
	require.Equal(t, []string{"0", "0.01", "-0.01"}, []string{long.Size(w.btc), w.eve.Size(w.btc), w.bob.Size(w.btc)})
	require.Equal(t, "99000", fund(w.btc))
}

func TestBetterPriceOnTheBookGoesBackToTheFundFirst(t *testing.T) {
	// The debt is 1,000 and the fund 400, so the price is 17,600.
	for bid, want := range map[string][]string{"17599": {"0", "0", "0"}, "17700": {"1", "100", "0"}, "18100": {"1", "400", "100"}} {
		w := newWorld(t, tu.WithFund("BTC-USD", tu.USDC("400")))
		long := w.isolatedLong("2000", "1", 10)
		w.MustBlock(w.PriceTx("BTC", "17000"), w.dave.Tx(w.dave.Buy(w.btc, "1", bid)))
		require.Equal(t, want, []string{w.dave.Size(w.btc), fund(w.btc), long.Total()}, bid)
	}
}
