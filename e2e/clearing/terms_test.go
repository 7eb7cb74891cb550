package clearing_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	insurance "github.com/clobchain/clobchain/x/insurance/types"
)

func TestOpenInterestRaisesInitialMarginForEveryWallet(t *testing.T) {
	w := newWorld(t)
	w.MustPass(&exchange.MsgUpdateDerivativeMarket{Authority: app.Authority(), Update: exchange.MarketUpdate{
		MarketId: w.btc.Id, Risk: &exchange.RiskTermsChange{OpenInterestLower: exchange.NewTokens(100_000), OpenInterestUpper: exchange.NewTokens(300_000)},
	}})
	early := w.crossLong("3000", "1")
	w.trade(w.btc, w.eve, w.bob, "9", "20000")
	require.EqualValues(t, 525_000, w.btc.Info().InitialMarginPpm)
	c := collateral(early)
	require.Equal(t, []string{"0", "10500", "600"}, []string{usd(c.Withdrawable), usd(c.InitialMargin), usd(c.MaintenanceMargin)})

	// One more makes the ratio 62%.
	for number, test := range []struct{ usdc, size string }{{"12399", "0"}, {"12400", "1"}} {
		wallet := w.sub(w.dave, uint32(number+1), test.usdc)
		w.MustBlock(wallet.Tx(wallet.Buy(w.btc, "1", "20000")), w.bob.Tx(w.bob.Sell(w.btc, "1", "20000", tu.IOC)))
		require.Equal(t, test.size, wallet.Size(w.btc))
	}
	w.MustBlock(w.eve.Tx(w.eve.Buy(w.btc, "1", "20000")), early.Tx(early.Sell(w.btc, "1", "20000", tu.ReduceOnly)))
	require.Equal(t, "3000", early.Total())
}

func TestBandLetsALimitTradeUpToItAndRemovesWhatTheMarkHasPassed(t *testing.T) {
	for _, ticker := range []string{"ETH-USD", "ETH-USDC"} {
		w := newWorld(t)
		m := w.Market(ticker)
		w.bob.Must(w.bob.Sell(m, "1", "2200"), w.bob.Sell(m, "1", "2200.01"))
		greedy := w.alice.Buy(m, "2", "2500")
		w.alice.Must(greedy)
		require.Equal(t, clob.REMOVAL_REASON_PRICE_BAND, w.Removal(greedy))
		require.Equal(t, m.Size("1"), w.Order(greedy).FilledQuantums)
		require.Equal(t, []string{"1@2200.01"}, m.Asks())

		passed := w.carol.Buy(m, "1", "2000")
		w.carol.Must(passed, w.carol.Buy(m, "1", "1980"))
		w.SetPrice("ETH", "1800")
		require.Len(t, m.Bids(), 2, "it stays until an order reaches it")
		w.dave.Must(w.dave.Sell(m, "1", "1700", tu.IOC))
		require.Equal(t, clob.REMOVAL_REASON_PRICE_BAND, w.Removal(passed))
		require.Equal(t, m.Price("1980"), tu.Events[*clob.EventFill](w.Chain)[0].Subticks)
	}
}

func TestStopOutlivesAPartialLiquidationAndShrinks(t *testing.T) {
	w := newWorld(t)
	long := w.isolatedLong("2000", "1", 10)
	stop := long.Sell(w.btc, "1", "17000", tu.Stop("18400"), tu.AtMarket, tu.ReduceOnly)
	long.Must(stop)
	w.MustBlock(w.PriceTx("BTC", "18500"), w.dave.Tx(w.dave.Buy(w.btc, "1", "18500"), request(w.dave, long, w.btc)))
	require.Equal(t, []string{"0.6293", "0.6293"}, []string{long.Size(w.btc), w.btc.FormatSize(w.Order(stop).Order.Quantums)})
}

func TestRedemptionWaitsForAFreshPrice(t *testing.T) {
	w := newWorld(t, tu.WithPriceAge(time.Minute))
	w.dave.Must(&insurance.MsgUnderwrite{Sender: w.dave.String(), Ticker: "BTC-USD", Amount: tu.USDC("100000")})
	w.redeemAll(w.dave)
	w.isolatedLong("2000", "1", 10)
	w.Advance(redemptionDelay)
	w.blocks(2)
	require.Equal(t, "900000", w.bank(w.dave))
	w.SetPrice("BTC", "17000")
	require.Equal(t, "999499.964583", w.bank(w.dave), "half of the debt, with an hour's funding")
}

func TestMarketsWithPositionsCostAQuietBlockNothing(t *testing.T) {
	w := newWorld(t)
	open := func(number int) {
		m := w.launch(fmt.Sprint("X", number, "-USD"), "1")
		w.trade(m, w.alice, w.bob, "1", "2000")
		w.dave.Must(w.dave.Buy(m, "10", "2020"))
		w.NextBlock()
	}
	open(0)
	one := w.StoreOperations()
	for number := 1; number < 5; number++ {
		open(number)
	}
	require.Equal(t, one, w.StoreOperations())
}
