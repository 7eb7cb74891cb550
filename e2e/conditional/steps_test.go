package conditional_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cosmos/gogoproto/proto"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func TestABlockRunsItsStepsInOrder(t *testing.T) {
	d := newDesk(t, tu.WithBalance("carol", tu.USDC("2000")))
	d.buyFromBob(d.carol, "1", "20000")
	d.alice.Must(d.alice.Sell(d.btc, "1", "30000", tu.Stop("19000")), d.alice.Buy(d.btc, "1", "18500"), d.scheduleCancel(d.alice.Sub(1)))
	d.EndVoting(d.Accept(&exchange.MsgUpdateDerivativeMarket{Authority: app.Authority(), Update: exchange.MarketUpdate{MarketId: d.btc.Id, Status: exchange.MARKET_STATUS_PAUSED}}),
		d.PriceTx("BTC", "18500"),
		d.alice.Tx(d.alice.Buy(d.btc, "1", "15000", tu.Twap(5*time.Minute, time.Minute, 0))),
		d.bob.Tx(&exchange.MsgLiquidatePosition{Sender: d.bob.String(), Subaccount: d.carol.ID, MarketId: d.btc.Id}),
		d.bob.Tx(d.bob.Sell(d.btc, "0.1", "18500", tu.ShortTerm)),
	)

	want := []string{
		"ScheduledCancelDone", "TwapOrderPlaced", "ShortTermOrderPlaced", "Fill", "Liquidation", "TwapSuborderPlaced", "OrderTriggered", "MarketStatusUpdate",
	}
	var steps []string
	for _, event := range tu.Events[proto.Message](d.Chain) {
		if _, name, _ := strings.Cut(proto.MessageName(event), ".Event"); slices.Contains(want, name) {
			steps = append(steps, name)
		}
	}
	require.Equal(t, want, slices.Compact(steps))
	require.False(t, tu.Events[*clob.EventFill](d.Chain)[0].Liquidation, "the queue is matched first")
}

func (d desk) scheduleCancel(who tu.Trader) *clob.MsgScheduleCancel {
	return &clob.MsgScheduleCancel{Sender: who.String(), Subaccount: who.ID, CancelTime: d.Now().Unix() + clob.MinScheduledCancelSeconds}
}

func TestPendingOrdersBeyondABlocksCapBecomeActiveInOrder(t *testing.T) {
	d := newDesk(t, tu.WithPriceAge(time.Minute), withStepCap(1))
	d.Advance(time.Hour)
	stop := func(id uint64) placed { return d.alice.Sell(d.btc, "1", "25000", tu.Stop("19000"), tu.ClientID(id)) }
	first, second := stop(2), stop(1)
	d.alice.Must(first, second)
	d.SetPrice("BTC", "20000")
	require.Equal(t, []clob.OrderStatus{clob.ORDER_STATUS_ACTIVE, clob.ORDER_STATUS_PENDING_PRICE}, []clob.OrderStatus{d.Order(first).Status, d.Order(second).Status})
	d.MustBlock()
	require.Equal(t, clob.ORDER_STATUS_ACTIVE, d.Order(second).Status)
}

func TestTheClampFollowsItsParameter(t *testing.T) {
	d := newDesk(t, tu.WithGenesis(clob.ModuleName, func(g *clob.GenesisState) { g.Params.MinPriceChangePpm = 10_000 }))
	edge := d.alice.Sell(d.btc, "1", "30000", tu.Stop("19000"))
	d.alice.Must(edge, d.alice.Sell(d.btc, "1", "30000", tu.Stop("18999")))
	d.buyFromBob(d.carol, "0.0001", "18000")
	d.requireFired(edge)
}
