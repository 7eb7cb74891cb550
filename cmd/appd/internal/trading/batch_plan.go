package trading

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/clobchain/clobchain/cmd/appd/internal/batchfile"
	"github.com/clobchain/clobchain/internal/human"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// runOrder is the order in which the chain runs a batch's actions, and lists their outcomes.
var runOrder = []string{"cancel-all", "cancel", "modify", "place"}

// rowColumns are the columns that each action reads, besides the action and the market. Another value
// is a mistake: a size on a cancel, say, would not cancel a part.
var rowColumns = map[string][]string{
	"cancel-all": {},
	"cancel":     {"client-id", "kind"},
	"modify":     append([]string{"client-id", "kind"}, changeTerms...),
	"place":      append(slices.Collect(maps.Keys(placeFlags)), "side", "size", "price", "reduce-only"),
}

// batch is a file's actions and the message that carries them.
type batch struct {
	planner
	msg     clob.MsgBatchUpdateOrders
	actions []*action
	live    *clob.QueryOrdersResponse
}

func (s *session) planBatch(rows []batchfile.Row) (*batch, error) {
	b := &batch{planner: newPlanner(s)}
	b.msg = clob.MsgBatchUpdateOrders{Sender: s.signer, Subaccount: s.own, ShortTerm: s.on(flagShortTerm), AllOrNothing: s.on(flagAllOrNothing)}
	for _, row := range rows {
		first := len(b.actions)
		if err := b.add(&terms{values: row.Fields}); err != nil {
			return nil, fmt.Errorf("row %d: %w", row.Number, err)
		}
		for _, a := range b.actions[first:] {
			a.Row = row.Number
		}
	}
	return b, b.checkCount()
}

func (b *batch) checkCount() error {
	if n := b.msg.Actions(); n > clob.MaxActionsPerTx {
		return fmt.Errorf("it has %d actions, counting a cancel-all once for each market, and a transaction holds at most %d", n, clob.MaxActionsPerTx)
	}
	return nil
}

func (b *batch) add(t *terms) error {
	name := cmp.Or(read(t, "action", choice(map[string]string{"place": "place", "modify": "modify", "cancel": "cancel", "cancel-all": "cancel-all"})), "place")
	for _, column := range slices.Sorted(maps.Keys(t.values)) {
		// A spreadsheet fills a column of check boxes with FALSE.
		unticked := column == "reduce-only" && !read(t, column, choice(yesOrNo))
		if column != "action" && column != "market" && !slices.Contains(rowColumns[name], column) && !unticked {
			t.fail(fmt.Errorf("a %s takes no %s, and this row has %.40q: leave it empty", name, column, t.values[column]))
		}
	}
	if name != "cancel-all" {
		t.need("market")
	}
	if t.err != nil {
		return t.err
	}
	if !t.has("market") {
		markets, err := b.markets()
		for i := range markets {
			b.addCancelAll(&markets[i].Market)
		}
		return cmp.Or(err, b.checkCount())
	}
	info, err := b.market(t.values["market"])
	if err != nil {
		return err
	}
	var state clob.OrderState
	switch name {
	case "cancel-all":
		b.addCancelAll(&info.Market)
		return nil
	case "place":
		state.Order, err = b.order(info, t)
		b.msg.Orders = append(b.msg.Orders, state.Order)
	case "cancel":
		state, err = b.find(info, t)
		b.msg.Cancels = append(b.msg.Cancels, clob.OrderRef{OrderId: state.Order.Id})
	case "modify":
		var change clob.OrderChange
		if state, err = b.find(info, t); err == nil {
			change, err = b.change(info, &state, t)
		}
		b.msg.Modifies = append(b.msg.Modifies, change)
	}
	if err != nil {
		return err
	}
	a := newAction(name, &info.Market, state)
	if name == "modify" && state.Order.Quantums == 0 {
		change := b.msg.Modifies[len(b.msg.Modifies)-1]
		a.Price, a.Size = info.Market.FormatPrice(change.Subticks), info.Market.FormatSize(change.Quantums)
	}
	b.actions = append(b.actions, &a)
	return nil
}

func (b *batch) addCancelAll(m *exchange.Market) {
	b.msg.CancelAllMarketIds = append(b.msg.CancelAllMarketIds, m.Id)
	b.actions = append(b.actions, &action{
		Action: "cancel-all", Order: human.Order{OrderName: human.OrderName{Market: m.Ticker}}, Fills: []fillView{}, verdict: verdict{Message: "Cancel all in " + m.Ticker},
	})
}

// find returns the order that a row names. One that is not live is no mistake in the file, since it may
// just have filled: the chain refuses that row alone.
func (b *batch) find(info *exchange.MarketInfo, t *terms) (clob.OrderState, error) {
	c := readCandidates(info, b.own, t)
	if t.has("kind") && c.id.Kind.IsStateful() == b.msg.ShortTerm {
		t.fail(errors.New("a batch is in one lane: short-term orders go in a batch with --short-term, and all others in one without"))
	}
	if b.live == nil && b.own.Owner != "" {
		var err error
		b.live, err = b.Clob.Orders(b.ctx, &clob.QueryOrdersRequest{Owner: b.own.Owner, SubaccountNumber: b.own.Number})
		t.fail(err)
	}
	if t.err != nil {
		return clob.OrderState{}, t.err
	}
	if b.live != nil {
		for _, o := range b.live.Orders {
			if id := o.Order.Id; id.MarketId == c.id.MarketId && id.ClientId == c.id.ClientId && id.Kind.IsStateful() != b.msg.ShortTerm {
				c.orders = append(c.orders, o)
			}
		}
	}
	order, err := c.live()
	if !errors.As(err, new(notLive)) {
		return order, err
	}
	switch {
	case c.id.IsBracket():
		return order, err // only the chain knows its leg, so it cannot be named
	case b.msg.ShortTerm:
		c.id.Kind = clob.ORDER_KIND_SHORT_TERM
	case !t.has("kind"):
		c.id.Kind = clob.ORDER_KIND_LONG_TERM
	}
	return clob.OrderState{Order: clob.Order{Id: c.id}}, nil
}
