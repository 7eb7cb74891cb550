package risk_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func TestStalePositionCountsAtItsLastPriceAndShieldsNoOther(t *testing.T) {
	w := newWorld(t, withAlice("5000"), withoutChecks(), tu.WithPriceAge(time.Minute))
	w.trade(w.btc, w.alice, w.bob, "1", "20000")
	w.trade(w.eth, w.alice, w.bob, "10", "2000")
	w.MustBlock(w.PriceTx("BTC", "22000"), w.PriceTx("ETH", "1600"), w.dave.Tx(w.dave.Buy(w.eth, "10", "1600")))
	require.Equal(t, "3000", usd(collateral(w.alice).Equity))

	w.Advance(2 * time.Minute)
	w.SetPrice("ETH", "1600")
	require.Equal(t, "3000", usd(collateral(w.alice).Equity), "her profit in BTC counts, at its last price")
	require.ErrorIs(t, w.carol.Do(request(w.carol, w.alice, w.eth)).Err(), exchange.ErrNotLiquidatable)
	w.MustBlock(w.PriceTx("ETH", "1400"), w.dave.Tx(&clob.MsgCancelAll{Sender: w.dave.String(), Subaccount: w.dave.ID}, w.dave.Buy(w.eth, "10", "1400")))
	c := collateral(w.alice)
	require.Equal(t, []string{"1000", "1080"}, []string{usd(c.Equity), usd(c.MaintenanceMargin)})
	require.Equal(t, "1004000", usd(collateral(w.bob).Equity), "his loss in BTC counts, at its last price")

	// Each ETH that is closed needs 42 less.
	require.Equal(t, "1.905", w.liquidate(w.alice, w.eth)[0].size)
	require.Equal(t, "1", w.alice.Size(w.btc))
}

func TestStalePriceStopsOnlyTheMoneyThatRestsOnIt(t *testing.T) {
	w := newWorld(t, tu.WithPriceAge(time.Minute))
	w.isolatedLong()
	w.Advance(2 * time.Minute)

	inEther := &exchange.MsgWithdraw{Sender: w.bob.String(), Amount: tu.USDC("1")}
	inEther.Amount.Denom = "aeth"
	block := w.NextBlock(
		w.alice.Tx(withdraw(w.alice, "1")), w.bob.Tx(inEther), w.bob.Tx(withdraw(w.bob, "1")),
		w.bob.Tx(&exchange.MsgSubaccountTransfer{Sender: w.bob.String(), DestinationSubaccountNumber: 1, Amount: tu.USDC("1")}),
		w.alice.Tx(&exchange.MsgDecreasePositionMargin{Sender: w.alice.String(), MarketId: w.btc.Id, Amount: tu.USDC("1")}),
	)
	for i, want := range []error{nil, nil, exchange.ErrStalePrice, exchange.ErrStalePrice, exchange.ErrStalePrice} {
		require.ErrorIs(t, block.Txs[i].Err(), want, "transaction %d", i)
	}
}

func TestPriceBeyondAMarketsRangeCountsAsTheEndOfIt(t *testing.T) {
	for price, want := range map[string]struct{ settled, long, short string }{
		"2000000000000000":     {"1844674407370955.1615", "2100000", "0"},
		"0.000000000000000001": {"0.0000000000001", "980000", "1019999.999999"},
	} {
		t.Run(price, func(t *testing.T) {
			w := newWorld(t, withoutChecks())
			w.trade(w.future, w.alice, w.bob, "1", "20000")
			w.SetPrice("BTC", price)
			require.ErrorIs(t, w.carol.Do(w.carol.Buy(w.future, "1", "20000")).Err(), exchange.ErrStalePrice)

			w.beforeExpiry(0)
			w.NextBlock()
			require.Equal(t, want.settled, w.expiryPrice())
			require.Equal(t, []string{want.long, want.short}, []string{w.alice.Total(), w.bob.Total()})
		})
	}
}

func TestMarketIsStaleWhileEitherOfItsPricesIs(t *testing.T) {
	w := newWorld(t, tu.WithPriceAge(time.Minute), tu.WithMarket("BTC-USD", func(m *exchange.Market) { m.Oracle.Quote = "ETH" }))
	for _, fresh := range []string{"BTC", "ETH"} {
		w.Advance(61 * time.Second)
		w.SetPrice(fresh, "100")
		require.ErrorIs(t, w.alice.Do(w.alice.Buy(w.btc, "1", "1")).Err(), exchange.ErrStalePrice, fresh)
	}
	w.SetPrice("BTC", "100")
	w.alice.Must(w.alice.Buy(w.btc, "1", "1"))
}
