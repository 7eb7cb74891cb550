package risk_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func TestClosingReturnsMarginAndProfitInProportion(t *testing.T) {
	w := newWorld(t, withAlice("10000"))
	standing := func() []string {
		p := w.alice.Position(w.btc)
		return []string{w.alice.Size(w.btc), w.btc.FormatNanoticks(p.EntryPrice), usd(p.Margin), w.alice.Total()}
	}
	w.trade(w.btc, w.alice, w.bob, "1", "20000")
	require.Equal(t, []string{"1", "20000", "2000", "8000"}, standing())
	w.trade(w.btc, w.alice, w.bob, "1", "21000")
	require.Equal(t, []string{"2", "20500", "4100", "5900"}, standing())
	require.Equal(t, "-1000", usd(w.alice.Position(w.btc).UnrealisedProfit), "the mark is the oracle's price, not the last trade's")

	w.SetPrice("BTC", "22000")
	w.trade(w.btc, w.carol, w.alice, "0.5", "22000")
	require.Equal(t, []string{"1.5", "20500", "3075", "7675"}, standing(), "a margin of 1,025 and a profit of 750")
	require.Equal(t, "2", w.btc.FormatQuantums(w.btc.Info().State.OpenInterestQuantums))

	w.trade(w.btc, w.carol, w.alice, "2", "22000")
	require.Equal(t, []string{"-0.5", "22000", "1100", "11900"}, standing(), "3,075 and 2,250 come back, and the short takes 1,100")
	require.Equal(t, "2.5", w.btc.FormatQuantums(w.btc.Info().State.OpenInterestQuantums))
}

// limits returns a position's liquidation and bankruptcy prices, cut to cents.
func limits(trader tu.Trader, m *tu.Market) []string {
	p, cent := trader.Position(m), units.Pow10(int(m.PriceDecimals)+exchange.NanotickDecimals-2)
	return []string{p.LiquidationPrice.DivFloor(cent).Decimal(2), p.BankruptcyPrice.DivFloor(cent).Decimal(2)}
}

func TestLiquidationAndBankruptcyPrices(t *testing.T) {
	w := newWorld(t, withAlice("5000"))
	w.bob.Must(setLeverage(w.bob, w.btc, 10, exchange.MARGIN_MODE_ISOLATED))
	w.trade(w.btc, w.alice, w.bob, "1", "20000")
	require.Equal(t, []string{"21359.22", "22000"}, limits(w.bob, w.btc), "22,000 ÷ 1.03")
	require.Equal(t, []string{"15463.91", "15000"}, limits(w.alice, w.btc), "15,000 ÷ 0.97")

	w.trade(w.eth, w.carol, w.alice, "10", "2000")
	require.Equal(t, []string{"16082.47", "15000"}, limits(w.alice, w.btc), "the short needs 600 of the equity")
	require.Equal(t, []string{"0", "0"}, limits(w.carol, w.eth), "no price uses up a million")

	for _, step := range []struct {
		mark   string
		listed int
	}{{"16082.48", 0}, {"16082.47", 2}} {
		w.SetPrice("BTC", step.mark)
		res, err := exchange.NewQueryClient(w.Conn()).Liquidatable(t.Context(), &exchange.QueryLiquidatableRequest{})
		require.NoError(t, err)
		require.Len(t, res.Positions, step.listed, step.mark)
		for _, p := range res.Positions {
			require.Equal(t, w.alice.ID, p.Subaccount)
			require.Equal(t, []string{"1082.47", "1082.4741"}, []string{usd(p.Equity), usd(p.MaintenanceMargin)})
		}
	}
}

func TestEquityLeavesOutSpotHoldsAndIsolatedPositions(t *testing.T) {
	w := newWorld(t, withAlice("10000"))
	w.isolatedLong()
	w.MustBlock(w.PriceTx("BTC", "19000"), w.alice.Tx(w.alice.Buy(w.Market("ETH-USDC"), "1", "1500"), w.alice.Buy(w.eth, "1", "1500")))
	c := collateral(w.alice)
	require.Equal(t, []string{"6500", "6350", "0"}, []string{usd(c.Equity), usd(c.FreeCollateral), usd(c.MaintenanceMargin)})
}
