package incentives_test

import (
	"testing"

	storetypes "cosmossdk.io/store/types"
	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// counting returns a chain on which both volume and points are being counted.
func counting(t *testing.T, options ...tu.Option) *world {
	w := newWorld(t, options...)
	w.MustPass(discounts(tier(100, 0, 10, 10)), launch("100"))
	w.blockAt(start(0))
	return w
}

func TestUndoneFillsCountForNothing(t *testing.T) {
	w := counting(t, tu.WithBalance("carol", tu.USDC("200")))
	w.MustBlock(w.alice.Tx(w.alice.Sell(w.btc, "0.5", "20000")), w.carol.Tx(w.carol.Sell(w.btc, "0.05", "20001")))
	// At this mark alice can afford to sell, and carol cannot.
	w.SetPrice("BTC", "30000")

	tooLarge, fits := w.bob.Buy(w.btc, "0.55", "20001", tu.FOK), w.bob.Buy(w.btc, "0.1", "20000", tu.FOK)
	w.bob.Must(tooLarge, fits)
	require.Equal(t, clob.REMOVAL_REASON_FOK_UNFILLED, w.Removal(tooLarge))
	require.Equal(t, clob.REMOVAL_REASON_FILLED, w.Removal(fits))
	require.Equal(t, "2000", w.volume(w.bob))

	w.bob.Must(w.bob.Buy(w.btc, "0.45", "20001", tu.IOC))
	for _, trader := range []tu.Trader{w.alice, w.bob} {
		require.Equal(t, "10000", w.volume(trader))
		require.Equal(t, "10000", w.points(trader))
	}
	require.Empty(t, w.carol.Orders())
	require.Equal(t, "0", w.volume(w.carol))
	require.Equal(t, "0", w.points(w.carol))
}

func TestLiquidationCountsOnlyForAMakerWhoPaysAFee(t *testing.T) {
	// Closing stops once bob is healthy, after 8,834.4. A liquidation pays no fee, and so no rebate.
	for rate, want := range map[units.Ppm][]string{100: {"6.88344", "8834.4"}, -200: {"3", "0"}} {
		w := counting(t, tu.WithBalance("bob", tu.USDC("1010")), withMakerRate("BTC-USD", rate))
		w.trade(w.btc, w.alice, w.bob)
		w.SetPrice("BTC", "18000")
		w.carol.Must(w.carol.Buy(w.btc, "0.5", "18000"))
		w.alice.Must(&exchange.MsgLiquidatePosition{Sender: w.alice.String(), Subaccount: w.bob.ID, MarketId: w.btc.Id})

		fills := tu.Events[*clob.EventFill](w.Chain)
		require.Len(t, fills, 1)
		require.True(t, fills[0].Liquidation)
		require.Equal(t, []string{want[0], want[1], want[1]}, []string{w.feeAccount(), w.volume(w.carol), w.points(w.carol)})
		require.Equal(t, []string{"10000", "10000"}, []string{w.volume(w.bob), w.points(w.bob)})
	}
}

// accessMeter counts reads, writes and steps of iterators.
type accessMeter struct {
	storetypes.GasMeter
	reads, writes int
}

func (m *accessMeter) ConsumeGas(_ storetypes.Gas, kind string) {
	switch kind {
	case storetypes.GasReadCostFlatDesc, storetypes.GasIterNextCostFlatDesc, storetypes.GasHasDesc:
		m.reads++
	case storetypes.GasWriteCostFlatDesc:
		m.writes++
	}
}

func TestEachTraderCostsOneReadAndOneWrite(t *testing.T) {
	require.Nil(t, func(w *world) exchange.Tally { return w.App().IncentivesKeeper.OpenTally(w.Ctx()) }(newWorld(t)), "with nothing to count")

	w := counting(t)
	w.stake(w.bob, 100)
	w.trade(w.btc, w.alice, w.bob)
	cost := func(fills int, traders ...tu.Trader) (reads, writes int) {
		meter := &accessMeter{GasMeter: storetypes.NewInfiniteGasMeter()}
		tally := w.App().IncentivesKeeper.OpenTally(w.Ctx().WithGasMeter(meter))
		for range fills {
			for _, trader := range traders {
				tally.Discounts(&w.btc.Market, trader.ID.Owner)
				tally.Count(exchange.Fill{Market: &w.btc.Market, Owner: trader.ID.Owner, Value: whole(1)})
			}
		}
		tally.Flush()
		return meter.reads, meter.writes
	}
	reads, writes := cost(1, w.alice)
	moreReads, moreWrites := cost(1000, w.alice, w.bob)
	require.Equal(t, []int{reads + 1, writes + 1}, []int{moreReads, moreWrites})
}
