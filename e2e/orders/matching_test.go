package orders_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func TestPriceThenTimeAtTheRestingPrice(t *testing.T) {
	inBothLanes(t, func(t *testing.T, d *desk) {
		worse, first, second := d.sell(d.bob, "0.1", "20010"), d.sell(d.carol, "0.2", "20000"), d.sell(d.bob, "0.3", "20000", tu.ClientID(0))
		d.block(worse, first, second, d.sell(d.bob, "1", "20021"))
		taker := d.buy(d.alice, "1", "20020")
		d.block(taker)
		d.requireMakers(first, second, worse)
		require.Equal(t, []string{"0.2@20000", "0.3@20000", "0.1@20010"}, d.fills())
		d.requireEnded(first, executed, clob.REMOVAL_REASON_FILLED)
		require.Equal(t, []string{"0.4@20020"}, d.btc.Bids())

		state := d.Order(taker)
		require.Equal(t, clob.ORDER_STATUS_ACTIVE, state.Status)
		require.Equal(t, clob.ORDER_STAGE_RESTING, state.Stage)
		require.Equal(t, d.btc.Size("0.6"), state.FilledQuantums)
	})
}

func TestTimeInForce(t *testing.T) {
	inBothLanes(t, func(t *testing.T, d *desk) {
		d.block(d.sell(d.bob, "0.1", "20000"), d.sell(d.bob, "0.1", "20001"), d.sell(d.bob, "0.1", "20002"), d.sell(d.bob, "0.1", "20003"))
		for _, step := range []struct {
			order  *clob.MsgPlaceOrder
			status clob.OrderStatus
			reason clob.RemovalReason
			fills  []string
		}{
			{d.buy(d.alice, "0.1", "20000", tu.PostOnly), failed, clob.REMOVAL_REASON_POST_ONLY_WOULD_CROSS, nil},
			{d.buy(d.alice, "0.1", "19999", tu.IOC), cancelled, clob.REMOVAL_REASON_IOC_REST, nil},
			{d.buy(d.alice, "0.2001", "20001", tu.FOK), failed, clob.REMOVAL_REASON_FOK_UNFILLED, nil},
			{d.buy(d.alice, "0.2", "20001", tu.FOK), executed, clob.REMOVAL_REASON_FILLED, []string{"0.1@20000", "0.1@20001"}},
			{d.buy(d.alice, "0.5", "20002", tu.IOC), cancelled, clob.REMOVAL_REASON_IOC_REST, []string{"0.1@20002"}},
			{d.buy(d.alice, "0.5", "21000", tu.AtMarket), cancelled, clob.REMOVAL_REASON_IOC_REST, []string{"0.1@20003"}},
		} {
			d.block(step.order)
			d.requireEnded(step.order, step.status, step.reason)
			require.Equal(t, step.fills, d.fills())
			require.Empty(t, d.btc.Bids())
			require.Equal(t, "0", d.alice.Held())
		}
		d.block(d.buy(d.alice, "0.1", "20000", tu.PostOnly))
		require.Equal(t, []string{"0.1@20000"}, d.btc.Bids())
	})
}

func TestAFillOrKillThatFailsHalfwayChangesNothing(t *testing.T) {
	inBothLanes(t, func(t *testing.T, d *desk) {
		// The book looks deep enough, but part of it is the taker's own.
		first, second := d.sell(d.bob, "0.1", "20000"), d.sell(d.carol, "0.1", "20000")
		d.block(first, d.sell(d.alice, "0.1", "20000"), second)
		before := []any{d.alice.Subaccount().Subaccount.Balances, d.bob.Subaccount(), d.carol.Orders()}
		fok := d.buy(d.alice, "0.3", "20000", tu.FOK)
		d.block(fok)
		d.requireEnded(fok, failed, clob.REMOVAL_REASON_FOK_UNFILLED)
		require.Len(t, tu.Events[*clob.EventOrderRemoved](d.Chain), 1)
		require.Empty(t, d.fills())
		require.Equal(t, before, []any{d.alice.Subaccount().Subaccount.Balances, d.bob.Subaccount(), d.carol.Orders()})

		d.block(d.buy(d.alice, "0.2", "20000", tu.FOK))
		d.requireMakers(first, second)
		require.EqualValues(t, 1, tu.Events[*clob.EventFill](d.Chain)[0].TradeId)
	})
}

func TestAMarketOrderMustReachTheBook(t *testing.T) {
	inBothLanes(t, func(t *testing.T, d *desk) {
		require.ErrorIs(t, d.try(d.buy(d.alice, "0.1", "30000", tu.AtMarket)), clob.ErrPriceOutOfReach)
		d.block(d.sell(d.bob, "0.1", "20000"))
		require.ErrorIs(t, d.try(d.buy(d.alice, "0.1", "19999", tu.AtMarket)), clob.ErrPriceOutOfReach)
		require.Equal(t, "0", d.alice.Held())

		// An order from earlier in the block counts, and so does the same trader's limit order.
		d.block(d.sell(d.bob, "0.1", "19999"), d.buy(d.alice, "0.1", "19000"), d.buy(d.alice, "0.1", "19999", tu.AtMarket))
		require.Equal(t, []string{"0.1@19999"}, d.fills())
		require.Equal(t, []string{"0.1@19000"}, d.btc.Bids())
	})
}

func TestAnOfferThatWasUndoneIsNothingForAMarketOrderToReach(t *testing.T) {
	d := newDesk(t)
	tooMuch := &exchange.MsgWithdraw{Sender: d.bob.String(), Amount: tu.USDC("2000000")}
	block := d.NextBlock(d.bob.Tx(d.sell(d.bob, "0.1", "20000"), tooMuch), d.alice.Tx(d.buy(d.alice, "0.1", "20000", tu.AtMarket)))
	require.ErrorIs(t, block.Txs[0].Err(), exchange.ErrInsufficientFunds)
	require.ErrorIs(t, block.Txs[1].Err(), clob.ErrPriceOutOfReach)
}

func TestSelfTradeCancelsTheRestingOrderAndTheTakerGoesOn(t *testing.T) {
	inBothLanes(t, func(t *testing.T, d *desk) {
		d.alice.Must(&exchange.MsgDeposit{Sender: d.alice.String(), SubaccountNumber: 1, Amount: tu.USDC("1000")})
		own, sibling, bobs := d.sell(d.alice, "0.1", "20000"), d.sell(d.alice.Sub(1), "0.1", "20000"), d.sell(d.bob, "0.1", "20001")
		d.block(own, sibling, bobs)
		d.block(d.buy(d.alice, "0.2", "20001"))
		d.requireEnded(own, cancelled, clob.REMOVAL_REASON_SELF_TRADE)
		d.requireMakers(sibling, bobs)
		require.Equal(t, "0", d.alice.Held())
	})
}

func TestACancelBeatsAnEarlierTakerOfItsBlock(t *testing.T) {
	inBothLanes(t, func(t *testing.T, d *desk) {
		for _, taker := range []*clob.MsgPlaceOrder{
			d.alice.Buy(d.btc, "1", "20000", tu.IOC), d.alice.Buy(d.btc, "1", "20000", tu.AtMarket, tu.ShortTerm),
		} {
			ask := d.sell(d.bob, "1", "20000")
			d.block(ask)
			d.block(taker, tu.Cancel(ask))
			require.Empty(t, d.fills())
			d.requireEnded(ask, cancelled, clob.REMOVAL_REASON_USER_CANCELLED)
			d.requireEnded(taker, cancelled, clob.REMOVAL_REASON_IOC_REST)
		}
	})
}

func TestTheQueueRunsPostOnlyThenTriggeredThenTheRest(t *testing.T) {
	d := newDesk(t)
	stop := d.buy(d.carol, "0.1", "20000", tu.Stop("20100"))
	d.block(stop)
	d.SetPrice("BTC", "20100")
	require.Equal(t, clob.ORDER_STAGE_TRIGGERED, d.Order(stop).Stage)

	early, late := d.buy(d.alice, "0.1", "20000", tu.ShortTerm), d.buy(d.alice, "0.1", "20000")
	quote := d.sell(d.bob, "0.2", "20000", tu.PostOnly)
	d.block(early, late, quote)
	d.requireMakers(quote, quote)
	fills := tu.Events[*clob.EventFill](d.Chain)
	require.Equal(t, stop.Order.Id, fills[0].Taker.OrderId)
	require.Equal(t, early.Order.Id, fills[1].Taker.OrderId)
	require.Equal(t, clob.ORDER_STAGE_RESTING, d.Order(late).Stage)
}

func TestArrivalOrderHoldsAcrossTheLanes(t *testing.T) {
	d := newDesk(t)
	a, b, c, e := d.sell(d.bob, "0.1", "20000"), d.sell(d.carol, "0.1", "20000", tu.ShortTerm), d.sell(d.carol, "0.1", "20000"), d.sell(d.bob, "0.1", "20000", tu.ShortTerm)
	d.block(b, c, e, a, d.buy(d.alice, "0.4", "20000"))
	d.requireMakers(b, c, e, a)
}

func TestFillCaps(t *testing.T) {
	inBothLanes(t, func(t *testing.T, d *desk) {
		var asks []*clob.MsgPlaceOrder
		for range 7 {
			asks = append(asks, d.sell(d.bob, "0.1", "20000"))
		}
		d.block(d.bob.Batch(asks...))
		greedy, exact, waits := d.buy(d.alice, "0.3", "20000"), d.buy(d.carol, "0.2", "20000"), d.buy(d.alice, "0.1", "20000", tu.IOC)
		d.block(greedy, exact, waits)
		d.requireMakers(asks[:4]...)
		d.requireEnded(greedy, cancelled, clob.REMOVAL_REASON_FILL_LIMIT)
		d.requireEnded(exact, executed, clob.REMOVAL_REASON_FILLED)
		require.Equal(t, clob.ORDER_STAGE_QUEUED, d.Order(waits).Stage)

		d.block(d.buy(d.carol, "0.1", "20000"))
		d.requireMakers(asks[4:6]...)
		require.Equal(t, waits.Order.Id, tu.Events[*clob.EventFill](d.Chain)[0].Taker.OrderId)
	}, withParams(func(p *clob.Params) { p.MaxFillsPerOrder, p.MaxFillsPerBlock = 2, 4 }))
}
