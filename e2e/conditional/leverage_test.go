package conditional_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func (d desk) setLeverage(owner tu.Trader, leverage uint32, mode exchange.MarginMode) (freed string, err error) {
	d.t.Helper()
	var reply exchange.MsgSetLeverageResponse
	err = owner.Do(&exchange.MsgSetLeverage{Sender: owner.String(), MarketId: d.btc.Id, Leverage: leverage, MarginMode: mode}).Response(0, &reply)
	return d.btc.FormatQuote(reply.Freed), err
}

func (d desk) requireFreed(owner tu.Trader, leverage uint32, want string) {
	d.t.Helper()
	freed, err := d.setLeverage(owner, leverage, exchange.MARGIN_MODE_UNSPECIFIED)
	require.NoError(d.t, err)
	require.Equal(d.t, want, freed)
}

func (d desk) requireRefused(owner tu.Trader, leverage uint32, mode exchange.MarginMode, want error) {
	d.t.Helper()
	before := owner.Subaccount().Subaccount
	_, err := d.setLeverage(owner, leverage, mode)
	require.ErrorIs(d.t, err, want)
	require.Equal(d.t, before, owner.Subaccount().Subaccount)
}

func own(leverage uint32) tu.OrderOption {
	return func(o *clob.Order, _ *tu.Market) { o.Leverage = leverage }
}

func TestConditionalOrderReservesMarginAtTheLeverageInForce(t *testing.T) {
	d := newDesk(t, tu.WithBalance("alice", tu.USDC("5000")))
	d.alice.Must(d.alice.Buy(d.btc, "1", "20000", tu.Stop("21000")))
	require.Equal(t, "2000", d.alice.Held())
	d.requireFreed(d.alice, 20, "1000")
	require.Equal(t, "1000", d.alice.Held())
	d.requireRefused(d.alice, 1, exchange.MARGIN_MODE_UNSPECIFIED, exchange.ErrInsufficientFunds)
	d.requireRefused(d.alice, 21, exchange.MARGIN_MODE_UNSPECIFIED, exchange.ErrInvalidLeverage)
	d.requireFreed(d.alice, 4, "-4000")
	require.Equal(t, "0", d.alice.Available())
	d.requireFreed(d.alice, 7, "2142.857142") // a hold rounds up
}

func TestLeverageRecomputesThePositionAndEveryOrderOfItsMarket(t *testing.T) {
	d := newDesk(t, tu.WithBalance("alice", tu.USDC("10000")))
	d.buyFromBob(d.alice, "1", "20000")
	d.MustBlock(d.alice.Tx(d.alice.Buy(d.btc, "0.1", "18000", tu.ShortTerm)), d.alice.Tx(
		d.alice.Buy(d.btc, "0.5", "19000"),
		d.alice.Buy(d.btc, "0.2", "21000", tu.Stop("21000")),
		d.alice.Buy(d.btc, "0.5", "19000", tu.Twap(5*time.Minute, time.Minute, 0)),
		d.alice.Sell(d.btc, "1", "25000", tu.ReduceOnly),
		d.alice.Buy(d.Market("ETH-USD"), "1", "1000"),
	))
	require.Equal(t, "1840", d.alice.Held(), "180, 950, 420 and a leg's 190, and 100 in ETH")

	d.requireFreed(d.alice, 5, "-3740")
	require.Equal(t, "4000", d.btc.FormatQuote(d.alice.Position(d.btc).Margin))
	require.Equal(t, "3580", d.alice.Held())
	d.requireRefused(d.alice, 3, exchange.MARGIN_MODE_UNSPECIFIED, exchange.ErrInsufficientFunds)
	d.requireFreed(d.alice, 20, "5610")
	require.Equal(t, "9000", d.alice.Total())
	d.alice.Must(cancelAll(d.alice))
	require.Equal(t, "0", d.alice.Held())
}

func TestRaisingLeverageLeavesAnIsolatedPositionItsInitialMargin(t *testing.T) {
	d := newDesk(t)
	_, err := d.setLeverage(d.alice, 10, exchange.MARGIN_MODE_ISOLATED)
	require.NoError(t, err)
	d.buyFromBob(d.alice, "1", "20000")
	d.SetPrice("BTC", "19800")
	d.requireRefused(d.alice, 20, exchange.MARGIN_MODE_UNSPECIFIED, exchange.ErrInitialMargin) // 1,000 less 200, against 990
	d.requireFreed(d.alice, 16, "750")
}

func TestMarginModeChangesOnlyWithNoPositionAndNoOrder(t *testing.T) {
	d := newDesk(t)
	stop := d.alice.Buy(d.btc, "1", "20000", tu.Stop("21000"))
	d.alice.Must(stop)
	d.requireRefused(d.alice, 5, exchange.MARGIN_MODE_ISOLATED, exchange.ErrInvalidMarginMode)
	d.alice.Must(tu.Cancel(stop))
	_, err := d.setLeverage(d.alice, 5, exchange.MARGIN_MODE_ISOLATED)
	require.NoError(t, err)
	d.buyFromBob(d.alice, "1", "20000")
	require.True(t, d.alice.Position(d.btc).Isolated)
	require.False(t, d.bob.Position(d.btc).Isolated)
	d.requireRefused(d.alice, 5, exchange.MARGIN_MODE_CROSS, exchange.ErrInvalidMarginMode)
}

func TestDefaultLeverageIsAtMostTheMarketsGreatest(t *testing.T) {
	d := newDesk(t, tu.WithMarket("BTC-USD", func(m *exchange.Market) { m.InitialMarginPpm = 200_000 }))
	d.alice.Must(d.alice.Buy(d.btc, "1", "20000", tu.Stop("21000")))
	require.Equal(t, "4000", d.alice.Held())
}

func TestOrdersOwnLeverage(t *testing.T) {
	d := newDesk(t)
	buy := func(options ...tu.OrderOption) placed { return d.alice.Buy(d.btc, "1", "10000", options...) }
	d.requireFreed(d.alice, 5, "0")
	require.ErrorIs(t, d.alice.Do(buy(own(21))).Err(), exchange.ErrInvalidLeverage)

	first, second := buy(own(20), tu.Stop("21000")), buy()
	d.alice.Must(first, second)
	require.Equal(t, "1000", d.alice.Held(), "it is the leverage of both")
	require.ErrorIs(t, d.alice.Do(buy(own(5))).Err(), exchange.ErrInvalidLeverage)
	d.alice.Must(tu.Cancel(first), d.modifyPrice(second, "12000"))
	require.Equal(t, "600", d.alice.Held(), "it stays while an order does")

	third := buy()
	d.alice.Must(tu.Cancel(second), third)
	require.Equal(t, "2000", d.alice.Held(), "back at 5")

	d.alice.Must(tu.Cancel(third))
	d.buyFromBob(d.alice, "1", "20000", own(2), tu.Twap(5*time.Minute, 5*time.Minute, 0))
	d.MustBlock()
	require.Equal(t, "10000", d.btc.FormatQuote(d.alice.Position(d.btc).Margin), "a TWAP's legs have its leverage")
	require.ErrorIs(t, d.alice.Do(buy(own(5))).Err(), exchange.ErrInvalidLeverage)
	same := buy(own(2))
	d.alice.Must(same, tu.Cancel(same))
	require.EqualValues(t, 2, d.alice.Position(d.btc).Leverage, "it stays while a position does")
}
