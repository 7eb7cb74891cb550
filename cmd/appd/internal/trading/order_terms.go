package trading

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/clobchain/clobchain/client"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

var (
	sides        = map[string]exchange.Side{"buy": exchange.SIDE_BUY, "sell": exchange.SIDE_SELL}
	yesOrNo      = map[string]bool{"true": true, "yes": true, "y": true, "1": true, "false": false, "no": false, "n": false, "0": false}
	timesInForce = map[string]clob.TimeInForce{
		"gtc": clob.TIME_IN_FORCE_GTC, "ioc": clob.TIME_IN_FORCE_IOC, "fok": clob.TIME_IN_FORCE_FOK, "post-only": clob.TIME_IN_FORCE_POST_ONLY,
	}
)

// readOrder reads the terms of place-order, or of a batch's row, for a client.Builder.
func readOrder(s *session, m *exchange.Market, t *terms) (client.Order, error) {
	t.need("side", "size", "price")
	o := client.Order{
		Side: read(t, "side", choice(sides)), Size: t.values["size"], Price: t.values["price"], Slippage: t.values["slippage"],
		TimeInForce: read(t, "tif", choice(timesInForce)), ReduceOnly: read(t, "reduce-only", choice(yesOrNo)),
		Leverage:     read(t, "leverage", func(_, text string) (uint32, error) { return parseLeverage(m, text) }),
		FeeRecipient: read(t, "fee-recipient", named(s.address)), ClientID: freshClientID(), ShortTerm: s.on(flagShortTerm),
		Stop: t.values["stop"], Take: t.values["take"], Trail: t.values["trail"], StopLoss: t.values["stop-loss"], TakeProfit: t.values["take-profit"],
		TwapDuration: read(t, "twap-duration", duration(day)), TwapInterval: read(t, "twap-interval", duration(day)),
	}
	if t.has("twap-interval") {
		t.need("twap-duration")
	}
	if t.has("client-id") {
		o.ClientID = read(t, "client-id", parseWhole[uint64])
	}
	o.Blocks, o.GoodFor = readLifetime(t, o.ShortTerm)
	return o, t.err
}

// readLifetime reads good-for, which for a short-term order is a number of blocks.
func readLifetime(t *terms, shortTerm bool) (blocks int64, span time.Duration) {
	if !shortTerm {
		return 0, read(t, "good-for", duration(clob.MaxStatefulSeconds))
	}
	return read(t, "good-for", func(what, text string) (int64, error) {
		if n, err := parseWhole[uint32](what, text); err == nil && n >= 1 && n <= clob.ShortTermBlocks {
			return int64(n), nil
		}
		return 0, fmt.Errorf("%s is %.40q: a short-term order is good for a number of blocks, from 1 to %d", what, text, clob.ShortTermBlocks)
	}), 0
}

// planner turns typed terms into orders and changes. Single commands and batch rows share it.
type planner struct {
	*session
	builder *client.Builder
}

func newPlanner(s *session) planner { return planner{s, s.NewBuilder(s.ctx, s.own)} }

func (p planner) order(info *exchange.MarketInfo, t *terms) (clob.Order, error) {
	order, err := readOrder(p.session, &info.Market, t)
	if err != nil {
		return clob.Order{}, err
	}
	return p.builder.Order(info, order)
}

// change reads new terms for an order, and applies them to it. An order with no size is one that is not known.
func (p planner) change(info *exchange.MarketInfo, state *clob.OrderState, t *terms) (clob.OrderChange, error) {
	if !slices.ContainsFunc(changeTerms, t.has) {
		t.fail(errors.New("a modify needs a new price, size or good-for"))
	}
	o := &state.Order
	c := client.Change{ID: o.Id, Size: t.values["size"], Price: t.values["price"]}
	if c.Blocks, c.GoodFor = readLifetime(t, !o.Id.Kind.IsStateful()); t.err != nil {
		return clob.OrderChange{}, t.err
	}
	if o.Quantums == 0 {
		return p.builder.Change(info, c, nil)
	}
	change, err := p.builder.Change(info, c, o)
	if change.Quantums != 0 {
		o.Quantums = state.FilledQuantums + change.Quantums
	}
	o.Subticks = cmp.Or(change.Subticks, o.Subticks)
	o.GoodTilHeight, o.GoodTilTime = cmp.Or(change.GoodTilHeight, o.GoodTilHeight), cmp.Or(change.GoodTilTime, o.GoodTilTime)
	return change, err
}
