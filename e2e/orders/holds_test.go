package orders_test

import (
	"testing"

	authtypes "github.com/cosmos/cosmos-sdk/x/auth/types"
	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func TestASpotBuyNeedsTheTakerFeeAndRestsWithTheMakerFee(t *testing.T) {
	inBothLanes(t, func(t *testing.T, d *desk) {
		require.ErrorIs(t, d.try(d.alice.Buy(d.spot, "1", "2000.01", d.lane)), exchange.ErrInsufficientFunds)
		require.Equal(t, "0", d.alice.Held())
		bid := d.alice.Buy(d.spot, "1", "2000", d.lane)
		d.block(bid)
		require.Equal(t, "2000.2", d.alice.Held())

		d.block(d.bob.Sell(d.spot, "0.25", "2000", d.lane))
		require.Equal(t, "1500.15", d.alice.Held())
		require.Equal(t, "1500.95", d.alice.Total())
		d.block(tu.Cancel(bid))
		require.Equal(t, "0", d.alice.Held())

		require.ErrorIs(t, d.try(d.alice.Sell(d.spot, "0.251", "2100", d.lane)), exchange.ErrInsufficientFunds)
		d.block(d.alice.Sell(d.spot, "0.2", "2100", d.lane))
		require.Equal(t, "0.05", d.alice.Balance("aeth").Available.Decimal(18))
		require.Equal(t, "0", d.alice.Held(), "a sell's fee comes out of what it gets")
	}, aliceHas("2001"))
}

func TestADerivativeOrderHoldsMarginAndFee(t *testing.T) {
	inBothLanes(t, func(t *testing.T, d *desk) {
		require.ErrorIs(t, d.try(d.buy(d.alice, "1", "20001")), exchange.ErrInsufficientFunds)
		d.block(d.buy(d.alice, "1", "20000"))
		require.Equal(t, "2002", d.alice.Held())

		d.block(d.sell(d.bob, "1", "20000"))
		require.Equal(t, "8", d.alice.Available())
		d.block(d.sell(d.alice, "1", "21000", tu.ReduceOnly))
		require.Equal(t, "0", d.alice.Held())
	}, aliceHas("2010"))
}

// withTinyFills makes one step of ETH-USDC at 1.001 worth 1,001 units.
func withTinyFills() tu.Option {
	return tu.WithMarket("ETH-USDC", func(m *exchange.Market) { m.TickSubticks, m.MinValue, m.MakerFeePpm = 1000, units.New(1), -200 })
}

func TestRoundingNeverDrainsTheFeeAccount(t *testing.T) {
	d := newDesk(t, withTinyFills(), tu.WithReopenEvery(100))
	// Whatever the exchange has paid out of the fee account is in these two.
	collected := func() int64 {
		ctx := d.Ctx()
		sum := d.App().ExchangeKeeper.Fees(ctx).AmountOf("uusdc")
		for _, module := range []string{authtypes.FeeCollectorName, "distribution"} {
			sum = sum.Add(d.App().BankKeeper.GetBalance(ctx, authtypes.NewModuleAddress(module), "uusdc").Amount)
		}
		return sum.Int64()
	}
	d.block(d.alice.Buy(d.spot, "10", "1.001"))
	require.Equal(t, "10.01", d.alice.Held(), "an order that earns a rebate holds no fee")

	for round := int64(1); round <= 10; round++ {
		var takers []*clob.MsgPlaceOrder
		for range 1000 {
			takers = append(takers, d.bob.Sell(d.spot, "0.001", "1.001", tu.ShortTerm, tu.IOC))
		}
		d.block(d.bob.Batch(takers...))
		require.Equal(t, 1000*round, collected())
	}
	fill := tu.Events[*clob.EventFill](d.Chain)[0]
	require.Equal(t, "1 0", fill.Taker.Fee.String()+" "+fill.Maker.Fee.String())
	require.Equal(t, "999989.99", d.alice.Total())
	require.Equal(t, "1000010", d.bob.Total())
}

func TestManySmallFillsCostWhatWasHeld(t *testing.T) {
	// 100 fills are worth 100,100 units, and their fee of 50.05 rounds up once.
	d := newDesk(t, withTinyFills(), aliceHas("0.100151"))
	var makers []*clob.MsgPlaceOrder
	for range 100 {
		makers = append(makers, d.bob.Sell(d.spot, "0.001", "1.001", tu.ShortTerm))
	}
	taker := d.alice.Buy(d.spot, "0.1", "1.001")
	d.block(d.bob.Batch(makers...), taker)
	d.requireEnded(taker, executed, clob.REMOVAL_REASON_FILLED)
	require.Equal(t, "51", d.Order(taker).Fees.String())
	require.Equal(t, "0", d.alice.Total())
}
