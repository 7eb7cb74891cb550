package trading

import (
	"cmp"
	"errors"
	"strings"
	"sync"
	"time"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

const (
	defaultLifetime     = int64(client.DefaultLifetime / time.Second)
	defaultTwapInterval = 60
)

var (
	sides        = map[string]exchange.Side{"buy": exchange.SIDE_BUY, "sell": exchange.SIDE_SELL}
	yesOrNo      = map[string]bool{"true": true, "yes": true, "y": true, "1": true, "false": false, "no": false, "n": false, "0": false}
	timesInForce = map[string]clob.TimeInForce{
		"gtc": clob.TIME_IN_FORCE_GTC, "ioc": clob.TIME_IN_FORCE_IOC, "fok": clob.TIME_IN_FORCE_FOK, "post-only": clob.TIME_IN_FORCE_POST_ONLY,
	}
)

// planner turns typed terms into orders and changes. Single commands and batch rows share it.
type planner struct {
	*session
	shortTerm bool
	account   func() (*exchange.QuerySubaccountResponse, error)
	books     map[uint32]*clob.QueryBookResponse
}

func (s *session) planner() *planner {
	return &planner{
		session: s, shortTerm: s.on(flagShortTerm), books: map[uint32]*clob.QueryBookResponse{},
		account: sync.OnceValues(func() (*exchange.QuerySubaccountResponse, error) {
			if s.own.Owner == "" {
				return new(exchange.QuerySubaccountResponse), nil
			}
			return s.Exchange.Subaccount(s.ctx, &exchange.QuerySubaccountRequest{Owner: s.own.Owner, SubaccountNumber: s.own.Number})
		}),
	}
}

// order checks in human units what the chain would refuse in wire units.
func (p *planner) order(info *exchange.MarketInfo, t *terms) (clob.Order, error) {
	m := &info.Market
	t.need("side", "size", "price")
	o := clob.Order{
		Id:           clob.OrderId{Subaccount: p.own, MarketId: m.Id, ClientId: freshClientID(), Kind: clob.ORDER_KIND_LONG_TERM},
		Side:         read(t, "side", choice(sides)),
		TimeInForce:  read(t, "tif", choice(timesInForce)),
		ReduceOnly:   read(t, "reduce-only", choice(yesOrNo)),
		Leverage:     read(t, "leverage", func(_, text string) (uint32, error) { return parseLeverage(m, text) }),
		FeeRecipient: read(t, "fee-recipient", named(p.address)),
		Condition:    readCondition(info, t),
		Twap:         readTwap(t),
		StopLoss:     readBracket(m, t, "stop-loss"),
		TakeProfit:   readBracket(m, t, "take-profit"),
	}
	if t.has("client-id") {
		o.Id.ClientId = read(t, "client-id", parseWhole[uint64])
	}
	switch {
	case o.Condition != nil && o.Twap != nil:
		t.fail(errors.New("an order has a trigger or is a TWAP, not both"))
	case p.shortTerm && (o.Condition != nil || o.Twap != nil || o.HasBracket()):
		t.fail(errors.New("a short-term order has no trigger, TWAP or bracket: leave out --short-term"))
	case p.shortTerm:
		o.Id.Kind = clob.ORDER_KIND_SHORT_TERM
	case o.Condition != nil:
		o.Id.Kind = clob.ORDER_KIND_CONDITIONAL
	case o.Twap != nil:
		o.Id.Kind = clob.ORDER_KIND_TWAP
	}
	closes := p.readSize(m, t, &o)
	if t.err != nil {
		return o, t.err
	}
	if err := cmp.Or(p.setPrice(info, t, &o), p.setLifetime(t, &o), checkBrackets(m, &o)); err != nil {
		return o, err
	}
	if err := o.Validate(); err != nil {
		return o, err
	}
	return o, cmp.Or(checkValue(info, &o, closes), o.ValidateFor(m, closes))
}

// readSize sets the order's size, and reports whether it closes a whole position.
func (p *planner) readSize(m *exchange.Market, t *terms, o *clob.Order) bool {
	var position units.Quantums
	if o.ReduceOnly {
		account, err := p.account()
		if t.fail(err); err == nil {
			position = account.Subaccount.Reducible(m.Id, o.Side)
		}
	}
	o.Quantums = read(t, "size", named(func(text string) (units.Quantums, error) { return m.ParseSize(text, position) }))
	return position != 0 && o.Quantums == position
}

func readCondition(info *exchange.MarketInfo, t *terms) *clob.Condition {
	var found []*clob.Condition
	if t.has("stop") {
		found = append(found, &clob.Condition{Type: clob.CONDITION_TYPE_STOP_LOSS, TriggerSubticks: read(t, "stop", named(info.Market.ParsePrice))})
	}
	if t.has("take") {
		found = append(found, &clob.Condition{Type: clob.CONDITION_TYPE_TAKE_PROFIT, TriggerSubticks: read(t, "take", named(info.Market.ParsePrice))})
	}
	if t.has("trail") {
		found = append(found, &clob.Condition{Type: clob.CONDITION_TYPE_TRAILING_STOP, TrailingPpm: read(t, "trail", named(units.ParsePercent))})
	}
	if len(found) > 1 {
		t.fail(errors.New("an order has one trigger: give stop, take or trail; stop-loss and take-profit attach a pair to an order"))
	}
	return cmp.Or(found...)
}

func readTwap(t *terms) *clob.TwapParameters {
	if !t.has("twap-duration") && !t.has("twap-interval") {
		return nil
	}
	t.need("twap-duration")
	return &clob.TwapParameters{
		DurationSeconds: read(t, "twap-duration", seconds(day)),
		IntervalSeconds: cmp.Or(read(t, "twap-interval", seconds(day)), defaultTwapInterval),
	}
}

func readBracket(m *exchange.Market, t *terms, name string) *clob.Bracket {
	if !t.has(name) {
		return nil
	}
	return &clob.Bracket{TriggerSubticks: read(t, name, named(m.ParsePrice))}
}

func (p *planner) setPrice(info *exchange.MarketInfo, t *terms, o *clob.Order) error {
	m := &info.Market
	if !strings.EqualFold(t.values["price"], "market") {
		if t.has("slippage") {
			return errors.New(`slippage goes with the price "market"; a limit price is itself the worst price`)
		}
		o.Subticks = read(t, "price", named(m.ParsePrice))
		return t.err
	}
	slippage := client.DefaultSlippage
	if t.has("slippage") {
		slippage = read(t, "slippage", named(units.ParsePercent))
	} else if o.Condition != nil {
		slippage = clob.DefaultBracketSlippagePpm // a stop is there for when the price jumps
	}
	if o.Twap != nil {
		o.Twap.TolerancePpm = slippage
		return t.err
	}
	from, err := p.referencePrice(info, o)
	o.MarketOrder, o.Subticks = true, client.WorstPrice(m, o.Side, from, slippage)
	return cmp.Or(t.err, err)
}

func (p *planner) referencePrice(info *exchange.MarketInfo, o *clob.Order) (price units.Amount, err error) {
	id := info.Market.Id
	if p.books[id] == nil {
		if p.books[id], err = p.Clob.Book(p.ctx, &clob.QueryBookRequest{MarketId: id, Depth: 1}); err != nil {
			return price, err
		}
	}
	return client.ReferencePrice(info, p.books[id], o)
}
