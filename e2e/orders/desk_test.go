package orders_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// desk is a chain with its markets and traders at hand, and the lane that a test sends its orders in.
type desk struct {
	*tu.Chain
	t                 *testing.T
	btc, spot         *tu.Market
	alice, bob, carol tu.Trader
	shortTerm         bool
}

func newDesk(t *testing.T, options ...tu.Option) *desk {
	t.Helper()
	return deskOf(t, tu.NewChain(t, options...))
}

func deskOf(t *testing.T, c *tu.Chain) *desk {
	t.Helper()
	return &desk{
		Chain: c, t: t, btc: c.Market("BTC-USD"), spot: c.Market("ETH-USDC"),
		alice: c.Trader("alice"), bob: c.Trader("bob"), carol: c.Trader("carol"),
	}
}

// inBothLanes runs a test with long-term orders and again, on a new chain, with short-term ones.
func inBothLanes(t *testing.T, test func(*testing.T, *desk), options ...tu.Option) {
	t.Helper()
	for _, name := range []string{"stateful", "short-term"} {
		t.Run(name, func(t *testing.T) {
			d := newDesk(t, options...)
			d.shortTerm = name == "short-term"
			test(t, d)
		})
	}
}

// lane is the OrderOption for the desk's lane.
func (d *desk) lane(o *clob.Order, m *tu.Market) {
	if d.shortTerm {
		tu.ShortTerm(o, m)
	}
}

func (d *desk) buy(who tu.Trader, size, price string, options ...tu.OrderOption) *clob.MsgPlaceOrder {
	return who.Buy(d.btc, size, price, append(options, d.lane)...)
}

func (d *desk) sell(who tu.Trader, size, price string, options ...tu.OrderOption) *clob.MsgPlaceOrder {
	return who.Sell(d.btc, size, price, append(options, d.lane)...)
}

// modify changes an order in BTC-USD. A size or price of "0" stays as it is.
func (d *desk) modify(placed *clob.MsgPlaceOrder, size, price string) *clob.MsgModifyOrder {
	return &clob.MsgModifyOrder{
		Sender: placed.Sender, Change: clob.OrderChange{OrderId: placed.Order.Id, Quantums: d.btc.Size(size), Subticks: d.btc.Price(price)},
	}
}

func (d *desk) cancelAll(who tu.Trader, markets ...uint32) *clob.MsgCancelAll {
	return &clob.MsgCancelAll{Sender: who.String(), Subaccount: who.ID, MarketIds: markets, ShortTerm: d.shortTerm}
}

// txs signs each message as a transaction of its own, by the signer that it names.
func (d *desk) txs(msgs ...clob.OrderMsg) (txs [][]byte) {
	d.t.Helper()
	for _, msg := range msgs {
		signer, _ := msg.Authors()
		traders := []tu.Trader{d.alice, d.bob, d.carol}
		i := slices.IndexFunc(traders, func(t tu.Trader) bool { return t.String() == signer })
		txs = append(txs, traders[i].Tx(msg))
	}
	return txs
}

// block commits the messages in order, and all must succeed.
func (d *desk) block(msgs ...clob.OrderMsg) tu.BlockResult {
	d.t.Helper()
	return d.MustBlock(d.txs(msgs...)...)
}

// try commits the messages in order, and returns the error of the last. The others must succeed.
func (d *desk) try(msgs ...clob.OrderMsg) error {
	d.t.Helper()
	results := d.NextBlock(d.txs(msgs...)...).Txs
	for _, result := range results[:len(results)-1] {
		require.NoError(d.t, result.Err())
	}
	return results[len(results)-1].Err()
}

// fills returns the last block's trades in BTC-USD as "0.1@20000".
func (d *desk) fills() (fills []string) {
	d.t.Helper()
	for _, fill := range tu.Events[*clob.EventFill](d.Chain) {
		fills = append(fills, d.btc.FormatQuantums(fill.Quantums.Amount())+"@"+d.btc.FormatPrice(fill.Subticks))
	}
	return fills
}

// requireMakers checks which resting orders the last block filled, in order.
func (d *desk) requireMakers(orders ...*clob.MsgPlaceOrder) {
	d.t.Helper()
	var want, got []clob.OrderId
	for _, placed := range orders {
		want = append(want, placed.Order.Id)
	}
	for _, fill := range tu.Events[*clob.EventFill](d.Chain) {
		got = append(got, fill.Maker.OrderId)
	}
	require.Equal(d.t, want, got)
}

// requireEnded checks that the last block ended the order with exactly one event, and that queries agree.
func (d *desk) requireEnded(placed *clob.MsgPlaceOrder, status clob.OrderStatus, reason clob.RemovalReason) {
	d.t.Helper()
	want := status.String() + " " + reason.String()
	var got []string
	for _, event := range tu.Events[*clob.EventOrderRemoved](d.Chain) {
		if event.OrderId == placed.Order.Id {
			got = append(got, event.Status.String()+" "+event.Reason.String())
		}
	}
	require.Equal(d.t, []string{want}, got)
	if state, err := d.FindOrder(placed.Order.Id); placed.IsShortTerm() {
		require.ErrorContains(d.t, err, "not found")
	} else {
		require.Equal(d.t, want, state.Status.String()+" "+state.Reason.String())
	}
}

const (
	executed  = clob.ORDER_STATUS_EXECUTED
	cancelled = clob.ORDER_STATUS_CANCELLED
	failed    = clob.ORDER_STATUS_FAILED
)

// outcomes returns a batch's reply, and the error of each action.
func outcomes(t *testing.T, result tu.TxResult) ([]clob.Outcome, []error) {
	t.Helper()
	var reply clob.MsgBatchUpdateOrdersResponse
	require.NoError(t, result.Response(0, &reply))
	return reply.Outcomes, reply.Errors(result.Events, 0)
}

func withParams(edit func(*clob.Params)) tu.Option {
	return tu.WithGenesis(clob.ModuleName, func(g *clob.GenesisState) { edit(&g.Params) })
}

func withExchangeParams(edit func(*exchange.Params)) tu.Option {
	return tu.WithGenesis(exchange.ModuleName, func(g *exchange.GenesisState) { edit(&g.Params) })
}

func aliceHas(usdc string) tu.Option { return tu.WithBalance("alice", tu.USDC(usdc)) }
