package conditional_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
)

func TestEachKindOfOrderAloneInAMarketCarriesOnAfterAnImport(t *testing.T) {
	sell := func(d desk, options ...tu.OrderOption) { d.alice.Must(d.alice.Sell(d.btc, "1", "19000", options...)) }
	for name, setUp := range map[string]func(desk){
		"long-term":       func(d desk) { sell(d) },
		"short-term":      func(d desk) { sell(d, tu.ShortTerm) },
		"stop-loss":       func(d desk) { sell(d, tu.Stop("19500"), tu.AtMarket, own(4)) },
		"take-profit":     func(d desk) { d.SetPrice("BTC", "19000"); sell(d, tu.Take("19500")) },
		"trailing":        func(d desk) { sell(d, tu.Trail(50_000)); d.SetPrice("BTC", "20600"); d.SetPrice("BTC", "20000") },
		"just fired":      func(d desk) { sell(d, tu.Stop("19900")); d.SetPrice("BTC", "19900") },
		"fired, resting":  func(d desk) { sell(d, tu.Stop("20000")) },
		"without a price": func(d desk) { d.Advance(time.Hour); sell(d, tu.Stop("19500")) },
		"TWAP":            func(d desk) { sell(d, tu.Twap(5*time.Minute, 5*time.Minute, 0)) },
		"bracket":         func(d desk) { d.buyFromBob(d.alice, "1", "20000", tu.StopLoss("19500")) },
	} {
		t.Run(name, func(t *testing.T) {
			d := deskOf(t, tu.NewChain(t, tu.WithPriceAge(time.Minute), tu.WithReopenEvery(4)))
			setUp(d)
			d.RequireSameAfterImport(func(c *tu.Chain) {
				d := deskOf(t, c)
				d.MustBlock(d.PriceTx("BTC", "19500"), d.carol.Tx(d.carol.Buy(d.btc, "1", "19500")))
				d.MustBlock()
				require.Equal(t, "1", d.carol.Size(d.btc))
				require.Empty(t, d.alice.Orders())
			})
		})
	}
}

func TestStopsThatAreDueFireAfterAnImport(t *testing.T) {
	d := newDesk(t, withStepCap(1))
	var stops []placed
	batch := d.alice.Batch()
	for range 4 {
		stop := d.alice.Sell(d.btc, "1", "25000", tu.Stop("19000"))
		stops, batch.Orders = append(stops, stop), append(batch.Orders, stop.Order)
	}
	d.alice.Must(batch)
	d.SetPrice("BTC", "19000")
	d.SetPrice("BTC", "20000")
	d.RequireSameAfterImport(func(c *tu.Chain) {
		d := deskOf(t, c)
		d.requireFired(stops[2])
		d.MustBlock()
		d.requireFired(stops[3])
	})
}
