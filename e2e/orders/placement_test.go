package orders_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	abci "github.com/cometbft/cometbft/abci/types"
	"github.com/cosmos/gogoproto/proto"
	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func TestStepMinimumValueAndMarketAreChecked(t *testing.T) {
	inBothLanes(t, func(t *testing.T, d *desk) {
		nowhere := d.buy(d.alice, "1", "20000")
		nowhere.Order.Id.MarketId = 99
		require.ErrorIs(t, d.try(nowhere), exchange.ErrMarketNotFound)
		require.ErrorIs(t, d.try(d.buy(d.alice, "0.00015", "20000")), clob.ErrInvalidSize)
		require.ErrorIs(t, d.try(d.buy(d.alice, "0.0001", "9999")), clob.ErrValueTooSmall)
		require.ErrorIs(t, d.try(d.alice.Buy(d.Market("ETH-USD"), "1", "2000", d.lane)), exchange.ErrMarketNotActive)
		require.ErrorIs(t, d.try(d.alice.Buy(d.spot, "1", "2000", d.lane)), exchange.ErrExchangeDisabled)
		require.Equal(t, "0", d.alice.Held())

		// The minimum does not block closing a whole position.
		d.aliceGoesLong("0.0001")
		d.block(d.sell(d.alice, "0.0001", "9999"), d.buy(d.carol, "0.0001", "10000"))
		require.Equal(t, "0", d.alice.Size(d.btc))
	},
		tu.WithMarket("ETH-USD", func(m *exchange.Market) { m.Status = exchange.MARKET_STATUS_PAUSED }),
		withExchangeParams(func(p *exchange.Params) { p.SpotEnabled = false }),
	)
}

func TestDisablingDerivativesLeavesSpot(t *testing.T) {
	d := newDesk(t, withExchangeParams(func(p *exchange.Params) { p.DerivativesEnabled = false }))
	require.ErrorIs(t, d.try(d.alice.Buy(d.spot, "1", "2000"), d.buy(d.alice, "1", "20000")), exchange.ErrExchangeDisabled)
}

func TestASpotMarketWithoutAnOracleTakesOnlyOrdersWithAPrice(t *testing.T) {
	d := newDesk(t, tu.WithMarket("ETH-USDC", func(m *exchange.Market) { m.Oracle = nil }))
	twap := tu.Twap(5*time.Minute, time.Minute, 0)
	require.ErrorContains(t, d.try(d.alice.Buy(d.spot, "1", "2100", tu.Stop("2100"))), "has no oracle")
	require.ErrorContains(t, d.try(d.alice.Buy(d.spot, "1", "0", twap)), "has no oracle")
	d.block(d.alice.Buy(d.spot, "1", "2000", twap))
	d.block(d.bob.Sell(d.spot, "1", "2000"))
	require.Equal(t, []string{"0.8@2000"}, d.spot.Asks())
}

func TestOrderLimitsAreForEachSubaccountAndLane(t *testing.T) {
	d := newDesk(t, tu.WithReopenEvery(4))
	fill := func(count int, options ...tu.OrderOption) (orders []*clob.MsgPlaceOrder) {
		for range count {
			orders = append(orders, d.buy(d.alice, "0.001", "19000", options...))
		}
		return orders
	}
	// The TWAP counts once, and the suborder that it has at once does not count.
	d.block(d.buy(d.alice, "1", "19000", tu.Twap(5*time.Minute, time.Minute, 0)), d.buy(d.alice, "1", "21000", tu.Stop("21000")))
	stateful, shortTerm := fill(198), fill(1000, tu.ShortTerm)
	d.MustBlock(d.SignTxWith(d.alice.Account, tu.TxOptions{Gas: 20_000_000}, d.alice.Batch(stateful...)), d.alice.Tx(d.alice.Batch(shortTerm...)))
	require.Len(t, d.alice.Orders(), 1201)
	require.ErrorIs(t, d.try(fill(1)[0]), clob.ErrTooManyOrders)
	require.ErrorIs(t, d.try(fill(1, tu.ShortTerm)[0]), clob.ErrTooManyOrders)

	d.block(d.modify(stateful[1], "0", "18000"), d.modify(shortTerm[1], "0", "18000"),
		tu.Cancel(stateful[0]), fill(1)[0], tu.Cancel(shortTerm[0]), fill(1, tu.ShortTerm)[0])
	d.alice.Must(&exchange.MsgDeposit{Sender: d.alice.String(), SubaccountNumber: 1, Amount: tu.USDC("100")}, d.buy(d.alice.Sub(1), "0.001", "19000"))
}

func TestCancelsWorkWithAStalePrice(t *testing.T) {
	inBothLanes(t, func(t *testing.T, d *desk) {
		one := d.buy(d.alice, "1", "19000")
		d.block(one, d.buy(d.alice, "1", "18000"))
		d.Advance(61 * time.Second)
		require.ErrorIs(t, d.try(d.buy(d.alice, "1", "17000")), exchange.ErrStalePrice)
		d.block(tu.Cancel(one))
		require.Equal(t, []string{"1@18000"}, d.btc.Bids())
		d.block(d.cancelAll(d.alice))
		require.Equal(t, "0", d.alice.Held())
	}, tu.WithPriceAge(time.Minute))
}

func TestPlacementEventsTellTheKindsApart(t *testing.T) {
	d := newDesk(t)
	block := d.block(d.buy(d.alice, "1", "19000"), d.buy(d.alice, "1", "21000", tu.Stop("21000")),
		d.buy(d.alice, "1", "19000", tu.Twap(5*time.Minute, time.Minute, 0)), d.buy(d.alice, "1", "19000", tu.ShortTerm))
	var listed []string
	for _, event := range tu.Events[proto.Message](d.Chain) {
		if name, ok := strings.CutPrefix(proto.MessageName(event), "clobchain.clob.v1.Event"); ok {
			listed = append(listed, name)
		}
	}
	require.Equal(t, []string{"LongTermOrderPlaced", "ConditionalOrderPlaced", "TwapOrderPlaced", "ShortTermOrderPlaced", "TwapSuborderPlaced"}, listed)
	for i, name := range listed[:3] {
		require.True(t, slices.ContainsFunc(block.Txs[i].Events, func(e abci.Event) bool { return strings.HasSuffix(e.Type, name) }), name)
	}
	require.Empty(t, block.Txs[3].Events)
}
