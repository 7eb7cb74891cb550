package risk_test

import (
	"slices"
	"testing"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// liquidated returns the numbers of the subaccounts that the last block liquidated, in order.
func (w *world) liquidated() (numbers []uint32) {
	for _, e := range tu.Events[*exchange.EventLiquidation](w.Chain) {
		numbers = append(numbers, e.Subaccount.Number)
	}
	return numbers
}

func TestChainLiquidatesAfterItsDelay(t *testing.T) {
	w := newWorld(t, withHoldings(holding{"1", "20000", "2000"}, holding{"1", "20000", "2000"}))
	w.fallTo("18500", "2")
	w.alice.Must(addMargin(w.alice, w.alice.Sub(1), w.btc, "55"))
	require.Empty(t, w.liquidations())

	w = w.reimported()
	require.Equal(t, []uint32{2}, w.liquidated(), "the first has recovered")
	require.Equal(t, []outcome{{size: "1", payout: "500", fundReward: "500"}}, w.liquidations())
	require.Equal(t, "100500", fund(w.btc))
}

func TestChainWaitsAgainForATraderWhomItMadeHealthy(t *testing.T) {
	w := newWorld(t, withAlice("2300"))
	w.trade(w.btc, w.alice, w.bob, "1", "20000")
	w.fallTo("18200", "1")
	w.NextBlock()
	w.NextBlock()
	require.Equal(t, "0.867", w.alice.Size(w.btc))

	w.SetPrice("BTC", "18190")
	w.NextBlock()
	require.Equal(t, "0.867", w.alice.Size(w.btc))
	w.NextBlock()
	require.Len(t, w.liquidations(), 1)
}

func TestChainStartsOnlySoManyLiquidationsABlock(t *testing.T) {
	w := newWorld(t, withHoldings(slices.Repeat([]holding{{"1", "20000", "2000"}}, 3)...),
		withParams(func(p *exchange.Params) { p.HealthChecksPerBlock, p.LiquidationDelayBlocks = 1, 0 }))
	w.fallTo("18500", "3")
	all := w.liquidated()
	require.LessOrEqual(t, len(all), 1)
	for range 3 {
		w.NextBlock()
		require.LessOrEqual(t, len(w.liquidated()), 1)
		all = append(all, w.liquidated()...)
	}
	require.ElementsMatch(t, []uint32{1, 2, 3}, all)
}

func withTwoPlaces() tu.Option {
	return withParams(func(p *exchange.Params) { p.LiquidationsPerBlock = 2 })
}

func TestMostAtStakeGoesFirst(t *testing.T) {
	// The fourth is the largest and the first the smallest. Among the others the least equity decides.
	w := newWorld(t, withTwoPlaces(), withHoldings(holding{"0.1", "20000", "204"},
		holding{"1", "20000", "2000"}, holding{"1", "20000", "2030"}, holding{"2", "20000", "4020"}, holding{"1", "20000", "2020"}))
	w.fallTo("18500", "6")
	for _, want := range [][]uint32{nil, {4, 2}, {5, 3}, {1}} {
		w.NextBlock()
		require.Equal(t, want, w.liquidated())
	}
}

func TestCandidateThatAnEarlierFillClosedUsesNoPlace(t *testing.T) {
	// At 18,500 their equities are 100, 200, 300, 400 and 500.
	w := newWorld(t, withTwoPlaces(), withoutChecks(), withHoldings(holding{"1", "20000", "1600"},
		holding{"-1", "17000", "1700"}, holding{"1", "20000", "1800"}, holding{"1", "20000", "1900"}, holding{"1", "20000", "2000"}))
	short := w.alice.Sub(2)
	short.Must(short.Buy(w.btc, "1", "18500", tu.ReduceOnly))
	w.fallTo("18500", "5")

	var requests []sdk.Msg
	for number := range uint32(5) {
		requests = append(requests, request(w.carol, w.alice.Sub(5-number), w.btc))
	}
	w.carol.Must(requests...)
	require.Equal(t, []uint32{1, 3}, w.liquidated())
	require.Equal(t, []string{"0", "200"}, []string{short.Size(w.btc), short.Total()}, "its own bid took the first one's long, with no penalty")
	var reasons []exchange.SkipReason
	for _, e := range tu.Events[*exchange.EventLiquidationSkipped](w.Chain) {
		reasons = append(reasons, e.Reason)
	}
	require.Equal(t, []exchange.SkipReason{exchange.SKIP_REASON_HEALTHY, exchange.SKIP_REASON_BLOCK_FULL, exchange.SKIP_REASON_BLOCK_FULL}, reasons)
}

func TestBlockStartsNoLiquidationOnceItHasMetAThousandOrders(t *testing.T) {
	w := newWorld(t, withHoldings(slices.Repeat([]holding{{"0.5", "20000", "1000"}}, 3)...))
	for _, maker := range []tu.Trader{w.carol, w.dave} {
		batch := maker.Batch()
		for batch.ShortTerm = true; len(batch.Orders) < 750; {
			batch.Orders = append(batch.Orders, maker.Buy(w.btc, "0.001", "18500", tu.ShortTerm).Order)
		}
		maker.Must(batch)
	}
	w.SetPrice("BTC", "18500")
	for _, want := range [][]uint32{nil, {1, 2}, {3}} {
		w.NextBlock()
		require.Equal(t, want, w.liquidated())
	}
}
