package clearing_test

import (
	"slices"
	"testing"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	tu "github.com/clobchain/clobchain/testutil"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// At 18,400 a long of 50 BTC on 100,000 has 20,000 left, and is at its target with this size.
const sizeAtTarget = "23.913"

// 1,100 subaccounts each have two positions of 2 USDC, in markets with no bids.
func TestDustInOtherMarketsDoesNotDelayALiquidation(t *testing.T) {
	for name, ethPrice := range map[string]string{"unhealthy dust": "1880", "bankrupt dust": "1700"} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			long := w.crossLong("100000", "50")
			x, y := w.launch("X-USD", "1"), w.launch("Y-USD", "1")
			w.eve.Must(lever(w.eve, x, 1, isolated), lever(w.eve, y, 1, isolated), w.eve.Sell(x, "1.1", "2000"), w.eve.Sell(y, "1.1", "2000"))
			for first := uint32(1); first <= 1100; first += 275 {
				var msgs []sdk.Msg
				for number := first; number < first+275; number++ {
					dust := w.eve.Sub(number)
					msgs = append(msgs, move(w.eve, dust, "0.402"), dust.Batch(dust.Buy(x, "0.001", "2000"), dust.Buy(y, "0.001", "2000")))
				}
				w.MustBlock(w.bigTx(w.eve, msgs...))
			}
			require.Equal(t, "-1.1", w.eve.Size(y))

			w.SetPrice("ETH", ethPrice)
			w.blocks(1)
			w.MustBlock(w.PriceTx("BTC", "18400"), w.dave.Tx(w.dave.Buy(w.btc, "50", "18400")), w.carol.Tx(request(w.carol, long, w.btc)))
			require.Equal(t, sizeAtTarget, long.Size(w.btc))
		})
	}
}

func TestRepeatedRequestsDoNotDelayALiquidation(t *testing.T) {
	w := newWorld(t)
	long, dust := w.crossLong("100000", "50"), w.sub(w.eve, 1, "0.2")
	w.trade(w.eth, dust, w.eve, "0.001", "2000")
	w.MustBlock(w.PriceTx("BTC", "18400"), w.PriceTx("ETH", "1830"), w.dave.Tx(w.dave.Buy(w.btc, "50", "18400")))
	requests := slices.Repeat([]sdk.Msg{request(w.eve, dust, w.eth)}, 1000)
	w.MustBlock(w.bigTx(w.eve, requests...), w.carol.Tx(request(w.carol, long, w.btc)))

	require.Equal(t, sizeAtTarget, long.Size(w.btc))
}

// The launcher has redeemed the fund of a market with 1,000,000 of open interest. She has a long of
// 2 USDC there, which goes bankrupt at 1,800.
func TestDustCannotEndAMarket(t *testing.T) {
	w := newWorld(t)
	m := w.launch("X-USD", "1000")
	w.redeemAll(w.eve)
	w.Advance(redemptionDelay)
	w.alice.Must(lever(w.alice, m, 2, isolated))
	w.trade(m, w.alice, w.bob, "500", "2000")
	dust := w.sub(w.eve, 1, "0.201")
	w.trade(m, dust, w.eve, "0.001", "2000")

	w.MustBlock(w.PriceTx("ETH", "1890"), w.eve.Tx(takeOver(w.eve, dust, m, "0.001", "1795.5")))
	w.blocks(untilTheChainActs)
	require.Equal(t, "0.001", dust.Size(m))

	w.SetPrice("ETH", "1700")
	require.Equal(t, "0", dust.Size(m))
	require.Equal(t, "500", w.alice.Size(m))
	w.requireTrading(m, "1700")
}

func TestGovernanceListsADemolishedTickerAgain(t *testing.T) {
	w := newWorld(t)
	old := w.launch("X-USD", "1000")
	w.MustPass(&exchange.MsgUpdateDerivativeMarket{
		Authority: app.Authority(), Update: exchange.MarketUpdate{MarketId: old.Id, Status: exchange.MARKET_STATUS_DEMOLISHED},
	})
	w.blocks(untilTheChainActs)
	again := w.listing("X-USD")
	again.Sender, again.Instant = app.Authority(), false
	again.Margins = &exchange.MarginRatios{Initial: exchange.NewRate(100_000), Maintenance: exchange.NewRate(50_000)}
	w.MustPass(again.Msg())

	m := w.Market("X-USD")
	require.Equal(t, old.Id+1, m.Id)
	w.requireTrading(m, "2000")
}

// A block has room for one liquidation and one close-out. The dust is in the market with the lower id.
func TestLargestGoesFirstWhereABudgetDoesNotReachEveryMarket(t *testing.T) {
	for name, tc := range map[string]struct{ btc, eth, ethLeft string }{
		"liquidations": {"18400", "1840", "47.826"},
		"close-outs":   {"17000", "1700", "0"},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t, tu.WithGenesis(exchange.ModuleName, func(g *exchange.GenesisState) {
				g.Params.LiquidationDelayBlocks, g.Params.LiquidationsPerBlock, g.Params.Clearing.CloseOutStepsPerBlock = 0, 1, 2
			}))
			dust, large := w.crossLong("0.2", "0.0001"), w.sub(w.carol, 1, "20000")
			w.trade(w.eth, large, w.bob, "100", "2000")
			w.MustBlock(w.PriceTx("BTC", tc.btc), w.PriceTx("ETH", tc.eth), w.dave.Tx(w.dave.Buy(w.btc, "1", tc.btc), w.dave.Buy(w.eth, "100", tc.eth)))
			require.Equal(t, tc.ethLeft, large.Size(w.eth))
			require.Equal(t, "0.0001", dust.Size(w.btc))

			w.blocks(1)
			require.Equal(t, "0", dust.Size(w.btc))
		})
	}
}
