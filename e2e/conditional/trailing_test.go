package conditional_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

func TestTrailingStopsFollowTheBestOraclePrice(t *testing.T) {
	d := newDesk(t)
	sell, buy := d.alice.Sell(d.btc, "1", "30000", tu.Trail(50_000)), d.alice.Buy(d.btc, "1", "10000", tu.Trail(100_000))
	d.alice.Must(sell, buy)
	for _, step := range []struct {
		oracle, sellAt, buyAt string
		fires                 []placed
	}{
		{"20000", "19000", "22000", nil},
		{"19500", "19000", "21450", nil},
		{"21000.0001", "19950", "21450", nil}, // 19,950.000095, rounded away from the price
		{"19950.0001", "19950", "21450", nil},
		{"19950", "19950", "21450", []placed{sell}},
		{"18000.0001", "19950", "19800.0002", nil},
		{"19800.0001", "19950", "19800.0002", nil},
		{"19800.0002", "19950", "19800.0002", []placed{buy}},
	} {
		d.SetPrice("BTC", step.oracle)
		require.Equal(t, []string{step.sellAt, step.buyAt}, []string{d.trigger(sell), d.trigger(buy)}, "at %s", step.oracle)
		d.requireFired(step.fires...)
	}
}

func TestTradesFireATrailingStopAndDoNotMoveIt(t *testing.T) {
	d := newDesk(t)
	stop := d.alice.Sell(d.btc, "1", "30000", tu.Trail(2_000))
	d.alice.Must(stop)
	d.buyFromBob(d.carol, "0.1", "20090")
	require.Equal(t, "19960", d.trigger(stop))
	d.buyFromBob(d.carol, "0.1", "19960")
	d.requireFired(stop)
}

func TestTrailingMarketStopsWorstPriceFollowsItsTrigger(t *testing.T) {
	d := newDesk(t)
	d.buyFromBob(d.alice, "1", "20000")
	stop := d.alice.Sell(d.btc, "1", "17100", tu.Trail(50_000), tu.AtMarket, tu.ReduceOnly)
	stop.Order.Condition.TriggerSubticks = d.btc.Price("19000")
	d.alice.Must(stop)
	d.SetPrice("BTC", "30000")
	d.MustBlock(d.PriceTx("BTC", "28500"), d.bob.Tx(d.bob.Buy(d.btc, "0.4", "25650"), d.bob.Buy(d.btc, "1", "25649")))
	require.Equal(t, d.btc.Price("25650"), tu.Events[*clob.EventOrderTriggered](d.Chain)[0].OrderSubticks, "10% below 28,500")
	d.MustBlock()
	d.requireEnded(stop, clob.ORDER_STATUS_CANCELLED, clob.REMOVAL_REASON_IOC_REST)
	require.Equal(t, "0.6", d.alice.Size(d.btc))
}

func TestTrailingStopWithATriggerOffTheTickCanBeModifiedAgain(t *testing.T) {
	d := newDesk(t)
	stop := d.alice.Sell(d.btc, "1", "18000", tu.Trail(50_000))
	d.alice.Must(stop)
	d.SetPrice("BTC", "20001")
	d.SetPrice("BTC", "19900")
	d.alice.Must(d.modifyPrice(stop, "18100"))
	d.alice.Must(d.modifyPrice(stop, "18200"))
	require.Equal(t, "19000.95", d.trigger(stop))
}

func TestTrailingDistanceIsBetweenZeroAndOne(t *testing.T) {
	d := newDesk(t)
	for _, distance := range []tu.OrderOption{tu.Trail(0), tu.Trail(-1), tu.Trail(1_000_000)} {
		require.ErrorIs(t, d.alice.Do(d.alice.Sell(d.btc, "1", "18000", distance)).Err(), clob.ErrInvalidTrigger)
	}
}
