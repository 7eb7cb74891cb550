package conditional_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

func TestStopsBeyondABlocksCapFireInOrderThoughThePriceComesBack(t *testing.T) {
	d := newDesk(t, withStepCap(3))
	stop := func(owner tu.Trader, trigger string) placed {
		return owner.Sell(d.btc, "1", "19000", tu.Stop(trigger), tu.AtMarket)
	}
	lowest, highest, beyond := stop(d.alice, "19500"), stop(d.carol, "19950"), stop(d.alice, "19499")
	txs, want := [][]byte{d.bob.Tx(d.bob.Buy(d.btc, "20", "20000")), d.alice.Tx(lowest, beyond)}, []placed{highest}
	for i, owner := range []tu.Trader{d.carol, d.alice, d.alice, d.carol, d.alice, d.carol} {
		o := stop(owner, "19900")
		o.Order.Id.ClientId = uint64(1000 - i) // arrival decides, not the id
		txs, want = append(txs, owner.Tx(o)), append(want, o)
	}
	d.MustBlock(append(txs, d.carol.Tx(highest))...)
	want = append(want, lowest)

	d.SetPrice("BTC", "19500")
	d.requireFired(want[:3]...)
	late := stop(d.alice, "19600")
	d.MustBlock(d.PriceTx("BTC", "20000"), d.alice.Tx(late))
	d.requireFired(want[3:6]...)
	d.Restart()
	d.MustBlock()
	d.requireFired(want[6:]...)
	d.MustBlock()
	d.requireFired()

	var filled []clob.OrderId
	for height := range d.Height() {
		for _, fill := range tu.EventsAt[*clob.EventFill](d.Chain, height+1) {
			filled = append(filled, fill.Taker.OrderId)
		}
	}
	require.Len(t, filled, len(want))
	for i, o := range want {
		require.Equal(t, o.Order.Id, filled[i], "fill %d", i)
	}
	require.Len(t, d.alice.Orders(), 2, "the one that the price did not reach, and the one that came after it")
}

func TestEarlierMoveIsWorkedOffBeforeALaterOne(t *testing.T) {
	d := newDesk(t, withStepCap(1))
	sell := func() placed { return d.alice.Sell(d.btc, "1", "30000", tu.Stop("19000")) }
	first, cancelled, third, buy := sell(), sell(), sell(), d.alice.Buy(d.btc, "1", "10000", tu.Stop("21000"))
	d.alice.Must(buy, first, cancelled, third)
	d.SetPrice("BTC", "19000")
	d.requireFired(first)
	d.MustBlock(d.PriceTx("BTC", "21000"), d.alice.Tx(tu.Cancel(cancelled)))
	d.requireFired(third)
	d.SetPrice("BTC", "20000")
	d.requireFired(buy)
}

func TestManyTrailingStopsInARisingMarketHoldUpNoOtherOrder(t *testing.T) {
	d := newDesk(t, withStepCap(2))
	eth := d.Market("ETH-USD")
	trail := func(m *tu.Market) placed { return d.alice.Sell(m, "1", "30000", tu.Trail(100_000)) }
	buy, inETH := d.alice.Buy(d.btc, "1", "10000", tu.Stop("20200")), trail(eth)
	d.alice.Must(trail(d.btc), trail(d.btc), trail(d.btc), buy, inETH)
	d.MustBlock(d.PriceTx("BTC", "20100"), d.PriceTx("ETH", "2100"))
	d.SetPrice("BTC", "20200")
	d.requireFired(buy)
	require.Equal(t, eth.Price("1890"), d.Order(inETH).TriggerSubticks)

	d.SetPrice("BTC", "20000")
	d.MustBlock()
	for _, o := range d.alice.Orders() {
		if o.Order.IsTrailing() && o.Order.Id.MarketId == d.btc.Id {
			require.Equal(t, d.btc.Price("18180"), o.TriggerSubticks, "each has seen the high")
		}
	}
}

func TestNewHighDoesNotSaveATrailingStopThatIsDueToFire(t *testing.T) {
	d := newDesk(t, withStepCap(1))
	trail := func() placed { return d.alice.Sell(d.btc, "1", "30000", tu.Trail(10_000)) }
	stops := []placed{trail(), trail(), trail()}
	d.alice.Must(stops[0], stops[1], stops[2])
	for i, oracle := range []string{"19800", "21000", "22000"} {
		d.SetPrice("BTC", oracle)
		d.requireFired(stops[i])
	}
}
