package orders_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func (d *desk) margin(who tu.Trader) string { return who.Position(d.btc).Margin.Decimal(6) }

func TestOpeningAndClosingMoveMarginInProportion(t *testing.T) {
	inBothLanes(t, func(t *testing.T, d *desk) {
		alice, bob := d.alice, d.bob
		state := func() []string { return []string{alice.Size(d.btc), d.margin(alice), alice.Total()} }
		d.block(d.sell(bob, "1", "20000"), d.sell(bob, "1", "21000"), d.buy(alice, "2", "21000"))
		require.Equal(t, []string{"2", "4100", "15900"}, state())

		d.block(d.buy(d.carol, "0.5", "22000"), d.sell(alice, "0.5", "22000"))
		require.Equal(t, []string{"1.5", "3075", "17675"}, state(), "a quarter of the margin and a profit of 750")

		d.block(d.buy(d.carol, "2.5", "20000"), d.sell(alice, "2.5", "20000"))
		require.Equal(t, []string{"-1", "2000", "18000"}, state(), "3,075 less a loss of 750 comes back, and 2,000 goes in")
	}, tu.WithoutFees(), aliceHas("20000"))
}

func TestAFillThatGrowsAPositionMustLeaveInitialMargin(t *testing.T) {
	inBothLanes(t, func(t *testing.T, d *desk) {
		// Buying 1 at 21,201 leaves an equity of 999 at the mark of 20,000, where 1,000 is needed.
		maker, next := d.buy(d.alice, "1", "21201"), d.buy(d.carol, "1", "19990")
		d.block(maker, next, d.sell(d.bob, "1", "19990"))
		d.requireEnded(maker, failed, clob.REMOVAL_REASON_UNDERCOLLATERALIZED)
		d.requireMakers(next)

		taker := d.buy(d.alice, "1", "21201")
		d.block(d.sell(d.bob, "1", "21201"), taker)
		d.requireEnded(taker, failed, clob.REMOVAL_REASON_UNDERCOLLATERALIZED)
		require.Equal(t, []string{"1@21201"}, d.btc.Asks())
		require.Equal(t, "2200", d.alice.Available())

		d.block(d.sell(d.bob, "1", "21200"), d.buy(d.alice, "1", "21200"))
		require.Equal(t, "1", d.alice.Size(d.btc))
	}, tu.WithoutFees(), aliceHas("2200"))
}

func TestAFillThatShrinksAPositionMustDoNoHarm(t *testing.T) {
	d := newDesk(t, tu.WithoutFees(), aliceHas("3000"), withExchangeParams(func(p *exchange.Params) { p.HealthChecksPerBlock = 0 }))
	d.block(d.sell(d.bob, "1", "20000"), d.buy(d.alice, "1", "20000"))
	for _, step := range []struct {
		why, mark, size, price string
		want                   clob.RemovalReason
	}{
		{"a debt of 1", "20000", "1", "16999", clob.REMOVAL_REASON_UNDERCOLLATERALIZED},
		{"equity falls from 700 to 430, below 477.9", "17700", "0.1", "15000", clob.REMOVAL_REASON_UNDERCOLLATERALIZED},
		{"400 for 522 becomes 340 for 469.8", "17400", "0.1", "16800", clob.REMOVAL_REASON_UNDERCOLLATERALIZED},
		{"400 for 522 becomes 400 for 469.8", "17400", "0.1", "17400", clob.REMOVAL_REASON_FILLED},
	} {
		d.SetPrice("BTC", step.mark)
		exit := d.sell(d.alice, step.size, step.price, tu.ReduceOnly, tu.IOC)
		d.block(d.buy(d.carol, step.size, step.price, tu.PostOnly), exit)
		require.Equal(t, step.want, d.Removal(exit), step.why)
		d.block(d.cancelAll(d.carol))
	}
	require.Equal(t, "0.9", d.alice.Size(d.btc))
}

func TestASellAboveItsLimitTakesMoreMarginFromFreeCollateral(t *testing.T) {
	d := newDesk(t, tu.WithoutFees(), aliceHas("1999"))
	short := d.sell(d.alice, "1", "19000")
	d.block(d.buy(d.bob, "1", "20000"), short)
	d.requireEnded(short, failed, clob.REMOVAL_REASON_UNDERCOLLATERALIZED)

	d.alice.Must(&exchange.MsgDeposit{Sender: d.alice.String(), Amount: tu.USDC("1")}, d.sell(d.alice, "1", "19000"))
	require.Equal(t, "2000", d.margin(d.alice))
	require.Equal(t, "0", d.alice.Total())
}
