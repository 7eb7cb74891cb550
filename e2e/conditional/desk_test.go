// Package conditional_test runs stops, take-profits, brackets and leverage on the simulated chain.
package conditional_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

// desk is a chain without fees, with BTC at 20,000.
type desk struct {
	*tu.Chain
	t                 *testing.T
	btc               *tu.Market
	alice, bob, carol tu.Trader
}

type placed = *clob.MsgPlaceOrder

func newDesk(t *testing.T, options ...tu.Option) desk {
	t.Helper()
	return deskOf(t, tu.NewChain(t, append(options, tu.WithoutFees())...))
}

func deskOf(t *testing.T, c *tu.Chain) desk {
	t.Helper()
	return desk{Chain: c, t: t, btc: c.Market("BTC-USD"), alice: c.Trader("alice"), bob: c.Trader("bob"), carol: c.Trader("carol")}
}

func withStepCap(items uint32) tu.Option {
	return tu.WithGenesis(clob.ModuleName, func(g *clob.GenesisState) { g.Params.MaxItemsPerStep = items })
}

// buyFromBob commits a block in which a trader buys at a price.
func (d desk) buyFromBob(buyer tu.Trader, size, price string, options ...tu.OrderOption) placed {
	d.t.Helper()
	buy := buyer.Buy(d.btc, size, price, options...)
	d.MustBlock(d.bob.Tx(d.bob.Sell(d.btc, size, price)), buyer.Tx(buy))
	return buy
}

// requireFired requires that the last block fired exactly these orders, in this order.
func (d desk) requireFired(orders ...placed) {
	d.t.Helper()
	var want, got []string
	for _, o := range orders {
		want = append(want, o.Order.Id.Name())
	}
	for _, event := range tu.Events[*clob.EventOrderTriggered](d.Chain) {
		got = append(got, event.OrderId.Name())
	}
	require.Equal(d.t, want, got, "fired in block %d", d.Height())
}

// requireEnded requires that the last block ended an order, and that its event and its query agree.
func (d desk) requireEnded(o placed, status clob.OrderStatus, reason clob.RemovalReason) {
	d.t.Helper()
	state := d.Order(o)
	require.Equal(d.t, []any{status, reason}, []any{state.Status, state.Reason})
	require.Contains(d.t, tu.Events[*clob.EventOrderRemoved](d.Chain),
		&clob.EventOrderRemoved{OrderId: o.Order.Id, OrderHash: state.Hash, Status: status, Reason: reason, FilledQuantums: state.FilledQuantums, State: &state})
}

func (d desk) trigger(o placed) string {
	d.t.Helper()
	return d.btc.FormatPrice(d.Order(o).TriggerSubticks)
}

func (d desk) moveTrigger(o placed, trigger string) *clob.MsgUpdateTriggers {
	return &clob.MsgUpdateTriggers{Sender: o.Sender, OrderId: o.Order.Id, TriggerSubticks: d.btc.Price(trigger)}
}

func (d desk) modifyPrice(o placed, price string) *clob.MsgModifyOrder {
	return &clob.MsgModifyOrder{Sender: o.Sender, Change: clob.OrderChange{OrderId: o.Order.Id, Subticks: d.btc.Price(price)}}
}

func cancelAll(t tu.Trader) *clob.MsgCancelAll {
	return &clob.MsgCancelAll{Sender: t.String(), Subaccount: t.ID}
}
