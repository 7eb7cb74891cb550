package risk_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func TestIncreaseMargin(t *testing.T) {
	w := newWorld(t, withAlice("5000"))
	w.isolatedLong()
	w.alice.Must(addMargin(w.alice, w.alice, w.btc, "500"))
	require.Equal(t, []string{"18041.23", "17500"}, limits(w.alice, w.btc))
	require.Equal(t, "2500", w.alice.Total())

	w.carol.Must(addMargin(w.carol, w.alice, w.btc, "100"))
	require.Equal(t, "2600", usd(w.alice.Position(w.btc).Margin))
	require.Equal(t, "999900", w.carol.Total())

	w.trade(w.eth, w.alice, w.bob, "5", "2000")
	w.SetPrice("ETH", "1900")
	inEther := addMargin(w.alice, w.alice, w.btc, "1")
	inEther.Amount.Denom = "aeth"
	block := w.NextBlock(
		w.alice.Tx(addMargin(w.alice, w.alice, w.btc, "1000.000001")),
		w.alice.Tx(addMargin(w.alice.Sub(1), w.alice, w.btc, "1")),
		w.alice.Tx(addMargin(w.alice, w.alice, w.future, "1")),
		w.alice.Tx(inEther),
		w.alice.Tx(addMargin(w.alice, w.alice, w.btc, "1000")),
	)
	for i, want := range []error{exchange.ErrInsufficientFunds, exchange.ErrInsufficientFunds, exchange.ErrPositionNotFound, exchange.ErrInvalidAmount, nil} {
		require.ErrorIs(t, block.Txs[i].Err(), want, "transaction %d", i)
	}
	require.Equal(t, "500", w.alice.Total(), "what the cross position has lost stays")
}

func TestDecreaseMarginLeavesInitialMarginWithoutProfit(t *testing.T) {
	w := newWorld(t, withAlice("2000"))
	w.isolatedLong()
	for _, step := range []struct{ mark, most, left string }{
		{"19500", "525", "1475"}, // 975 and a loss of 500
		{"22000", "375", "1100"},
	} {
		take := func(usdc string) []byte {
			return w.alice.Tx(&exchange.MsgDecreasePositionMargin{Sender: w.alice.String(), MarketId: w.btc.Id, Amount: tu.USDC(usdc)})
		}
		w.SetPrice("BTC", step.mark)
		block := w.NextBlock(take(step.most+".000001"), take(step.most))
		require.ErrorIs(t, block.Txs[0].Err(), exchange.ErrInitialMargin)
		require.NoError(t, block.Txs[1].Err())
		require.Equal(t, step.left, usd(w.alice.Position(w.btc).Margin))
	}
	require.Equal(t, "900", w.alice.Available())
}

func TestRiseFreesNoMarginUntilItsCloseOutsHaveRun(t *testing.T) {
	w := newWorld(t, withAlice("2000"))
	w.isolatedLong()
	w.SetPrice("BTC", "19000")
	take := &exchange.MsgDecreasePositionMargin{Sender: w.alice.String(), MarketId: w.btc.Id, Amount: tu.USDC("51")}
	require.ErrorIs(t, w.NextBlock(w.PriceTx("BTC", "20000"), w.alice.Tx(take)).Txs[1].Err(), exchange.ErrInitialMargin, "at 19,000 only 50 are free")
	w.alice.Must(take)
}

func TestHaltedMarketTakesNoMarginAndNoLiquidation(t *testing.T) {
	for want, halt := range map[error]tu.Option{
		exchange.ErrMarketNotActive:  tu.WithMarket("BTC-USD", func(m *exchange.Market) { m.Status = exchange.MARKET_STATUS_PAUSED }),
		exchange.ErrExchangeDisabled: withParams(func(p *exchange.Params) { p.DerivativesEnabled = false }),
	} {
		t.Run(want.Error(), func(t *testing.T) {
			w := newWorld(t, withHoldings(holding{"1", "40000", "4000"}), tu.WithFund("BTC-USD", tu.USDC("0")), halt)
			bankrupt := w.alice.Sub(1)
			require.ErrorIs(t, w.alice.Do(addMargin(w.alice, bankrupt, w.btc, "1")).Err(), want)
			require.ErrorIs(t, w.carol.Do(request(w.carol, bankrupt, w.btc)).Err(), want)
			w.NextBlock()
			require.Equal(t, "1", bankrupt.Size(w.btc), "nor does the chain act")
		})
	}
}
