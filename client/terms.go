package client

import (
	"cmp"
	"context"
	"strings"
	"time"

	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

const (
	// DefaultSlippage is how far a market order goes past the best price, unless it says otherwise.
	DefaultSlippage units.Ppm = 10_000
	// DefaultLifetime is how long a stateful order lives, unless it says otherwise.
	DefaultLifetime = 30 * 24 * time.Hour
)

// terms turns what people write into wire units. It keeps the first mistake in err.
type terms struct {
	*Desk
	ctx  context.Context
	head Head
	err  error
}

func (t *terms) fail(err error) { t.err = cmp.Or(t.err, err) }

// read parses a value, and gives 0 for an empty one.
func read[T any](t *terms, kind interface{ Wrapf(string, ...any) error }, name, text string, parse func(string) (T, error)) (value T) {
	if text != "" {
		var err error
		if value, err = parse(text); err != nil {
			t.fail(kind.Wrapf("%s %s", name, err))
		}
	}
	return value
}

func (t *terms) price(name, text string) units.Subticks {
	return read(t, clob.ErrInvalidPrice, name, text, t.Market.ParsePrice)
}

func (t *terms) size(text string, position units.Quantums) units.Quantums {
	return read(t, clob.ErrInvalidSize, "size", text, func(text string) (units.Quantums, error) { return t.Market.ParseSize(text, position) })
}

func (t *terms) rate(name, text string) units.Ppm {
	return read(t, clob.ErrInvalidOrder, name, text, units.ParsePercent)
}

func (t *terms) lifetime(kind clob.OrderKind, blocks int64, span time.Duration) (height, unix int64) {
	if kind.IsStateful() && blocks != 0 || !kind.IsStateful() && span != 0 {
		t.fail(clob.ErrInvalidLifetime.Wrap("a short-term order lives for Blocks, and any other for GoodFor"))
	}
	if kind.IsStateful() {
		return 0, t.head.Deadline(int64(cmp.Or(span, DefaultLifetime) / time.Second))
	}
	return t.head.Height + cmp.Or(blocks, clob.DefaultShortTermBlocks), 0
}

func (t *terms) change(c Change) clob.OrderChange {
	change := clob.OrderChange{OrderId: c.ID, Quantums: t.size(c.Size, 0), Subticks: t.price("price", c.Price)}
	if c.ID.MarketId != t.Market.Id {
		t.fail(clob.ErrInvalidOrder.Wrapf("%s is not in %s", c.ID.Name(), t.Market.Ticker))
	}
	if c.Blocks != 0 || c.GoodFor != 0 {
		change.GoodTilHeight, change.GoodTilTime = t.lifetime(c.ID.Kind, c.Blocks, c.GoodFor)
	}
	return change
}

func (t *terms) order(o Order) clob.Order {
	atMarket, position := strings.EqualFold(o.Price, AtMarket), t.reducible(o)
	if o.Round && position == 0 {
		o.Size = roundTo(o.Size, t.Market.SizeDecimals, uint64(t.Market.StepQuantums), units.Amount.DivFloor)
	}
	if divide := units.Amount.DivFloor; o.Round {
		if o.Side == Sell {
			divide = units.Amount.DivCeil
		}
		o.Price = roundTo(o.Price, t.Market.PriceDecimals, uint64(t.Market.TickSubticks), divide)
	}
	order := clob.Order{
		Id:   clob.OrderId{Subaccount: t.trader.Subaccount, MarketId: t.Market.Id, ClientId: cmp.Or(o.ClientID, t.trader.NextClientID())},
		Side: o.Side, Quantums: t.size(o.Size, position), TimeInForce: o.TimeInForce, ReduceOnly: o.ReduceOnly,
		Condition: t.condition(o), StopLoss: t.bracket("stop-loss", o.StopLoss), TakeProfit: t.bracket("take-profit", o.TakeProfit),
	}
	if o.TwapDuration != 0 || o.TwapInterval != 0 {
		order.Twap = &clob.TwapParameters{DurationSeconds: t.seconds(o.TwapDuration), IntervalSeconds: t.seconds(cmp.Or(o.TwapInterval, time.Minute))}
	}
	switch {
	case o.ShortTerm:
		order.Id.Kind = clob.ORDER_KIND_SHORT_TERM
	case order.Condition != nil:
		order.Id.Kind = clob.ORDER_KIND_CONDITIONAL
	case order.Twap != nil:
		order.Id.Kind = clob.ORDER_KIND_TWAP
	default:
		order.Id.Kind = clob.ORDER_KIND_LONG_TERM
	}
	order.GoodTilHeight, order.GoodTilTime = t.lifetime(order.Id.Kind, o.Blocks, o.GoodFor)
	switch {
	case atMarket:
		t.atMarket(&order, o.Slippage)
	case o.Slippage != "" || o.Price == "":
		t.fail(clob.ErrInvalidPrice.Wrap("give a limit price, or AtMarket and perhaps a Slippage"))
	default:
		order.Subticks = t.price("price", o.Price)
	}
	t.fail(order.Validate())
	return order
}

// reducible returns the position that a reduce-only order may close whole, even if that is off the step.
func (t *terms) reducible(o Order) units.Quantums {
	if !o.ReduceOnly {
		return 0
	}
	if _, err := t.Market.ParseSize(o.Size, 0); err == nil {
		return 0
	}
	account, err := t.subaccount(t.ctx)
	if t.fail(err); err != nil {
		return 0
	}
	position := account.Reducible(t.Market.Id, o.Side)
	if _, err := t.Market.ParseSize(o.Size, position); err != nil {
		return 0
	}
	return position
}

func (t *terms) seconds(span time.Duration) int64 {
	if span < 0 || span > 24*time.Hour || span%time.Second != 0 {
		t.fail(clob.ErrInvalidTwap.Wrapf("%s is not a whole number of seconds, up to a day", span))
	}
	return int64(span / time.Second)
}

func (t *terms) condition(o Order) *clob.Condition {
	switch all := o.Stop + o.Take + o.Trail; all {
	case "":
	case o.Stop:
		return &clob.Condition{Type: clob.CONDITION_TYPE_STOP_LOSS, TriggerSubticks: t.price("stop", o.Stop)}
	case o.Take:
		return &clob.Condition{Type: clob.CONDITION_TYPE_TAKE_PROFIT, TriggerSubticks: t.price("take", o.Take)}
	case o.Trail:
		return &clob.Condition{Type: clob.CONDITION_TYPE_TRAILING_STOP, TrailingPpm: t.rate("trail", o.Trail)}
	default:
		t.fail(clob.ErrInvalidTrigger.Wrap("give one of Stop, Take and Trail; StopLoss and TakeProfit attach a pair to an order"))
	}
	return nil
}

func (t *terms) bracket(name, trigger string) *clob.Bracket {
	if trigger == "" {
		return nil
	}
	return &clob.Bracket{TriggerSubticks: t.price(name, trigger)}
}

func (t *terms) atMarket(o *clob.Order, rate string) {
	slippage := DefaultSlippage
	if rate != "" {
		slippage = t.rate("slippage", rate)
	} else if o.Condition != nil {
		slippage = clob.DefaultBracketSlippagePpm
	}
	if o.Twap != nil {
		o.Twap.TolerancePpm = slippage
		return
	}
	from, err := t.reference(o)
	t.fail(err)
	o.MarketOrder, o.Subticks = true, WorstPrice(t.Market, o.Side, from, slippage)
}

func (t *terms) reference(o *clob.Order) (units.Amount, error) {
	info, err := t.info(t.ctx)
	if err != nil {
		return units.Amount{}, err
	}
	book, err := retry(t.ctx, func(ctx context.Context) (*clob.QueryBookResponse, error) {
		return t.trader.client.Clob.Book(ctx, &clob.QueryBookRequest{MarketId: t.Market.Id, Depth: 1})
	})
	if err != nil {
		return units.Amount{}, err
	}
	return ReferencePrice(info, book, o)
}
