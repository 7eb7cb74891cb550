package client

import (
	"cmp"
	"time"

	"github.com/clobchain/clobchain/internal/human"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

const (
	defaultLifetime     = 30 * 24 * time.Hour
	defaultTwapInterval = time.Minute
)

// draft reads the terms of one order. It keeps the first mistake in err.
type draft struct {
	*Builder
	market *exchange.Market
	err    error
}

func (d *draft) fail(err error) { d.err = cmp.Or(d.err, err) }

func (d *draft) failf(kind error, format string, args ...any) { d.fail(errorOf(kind, format, args...)) }

// read parses a value, and gives 0 for an empty one.
func read[T any](d *draft, kind error, name, text string, parse func(string) (T, error)) (value T) {
	if text != "" {
		var err error
		if value, err = parse(text); err != nil {
			d.failf(kind, "%s %s", name, err)
		}
	}
	return value
}

func (d *draft) price(name, text string) units.Subticks {
	return read(d, clob.ErrInvalidPrice, name, text, d.market.ParsePrice)
}

func (d *draft) size(text string, position units.Quantums) units.Quantums {
	return read(d, clob.ErrInvalidSize, "size", text, func(text string) (units.Quantums, error) { return d.market.ParseSize(text, position) })
}

func (d *draft) rate(name, text string) units.Ppm {
	return read(d, clob.ErrInvalidOrder, name, text, units.ParsePercent)
}

// reducible returns the position that a reduce-only order may close whole, even if that is off the step.
func (d *draft) reducible(reduceOnly bool, side exchange.Side) units.Quantums {
	if !reduceOnly {
		return 0
	}
	account, err := d.account()
	if d.fail(err); err != nil {
		return 0
	}
	return account.Reducible(d.market.Id, side)
}

func (d *draft) condition(o Order) *clob.Condition {
	switch all := o.Stop + o.Take + o.Trail; all {
	case "":
	case o.Stop:
		return &clob.Condition{Type: clob.CONDITION_TYPE_STOP_LOSS, TriggerSubticks: d.price("stop", o.Stop)}
	case o.Take:
		return &clob.Condition{Type: clob.CONDITION_TYPE_TAKE_PROFIT, TriggerSubticks: d.price("take", o.Take)}
	case o.Trail:
		return &clob.Condition{Type: clob.CONDITION_TYPE_TRAILING_STOP, TrailingPpm: d.rate("trail", o.Trail)}
	default:
		d.failf(clob.ErrInvalidTrigger, "an order has one trigger: give one of stop, take and trail; stop-loss and take-profit attach a pair to an order")
	}
	return nil
}

func (d *draft) twap(o Order) *clob.TwapParameters {
	if o.TwapDuration == 0 && o.TwapInterval == 0 {
		return nil
	}
	seconds := func(span time.Duration) int64 {
		if span < 0 || span > 24*time.Hour || span%time.Second != 0 {
			d.failf(clob.ErrInvalidTwap, "%s is not a whole number of seconds, up to a day", span)
		}
		return int64(span / time.Second)
	}
	return &clob.TwapParameters{DurationSeconds: seconds(o.TwapDuration), IntervalSeconds: seconds(cmp.Or(o.TwapInterval, defaultTwapInterval))}
}

func (d *draft) bracket(name, trigger string) *clob.Bracket {
	if trigger == "" {
		return nil
	}
	return &clob.Bracket{TriggerSubticks: d.price(name, trigger)}
}

func (d *draft) kind(o *clob.Order, shortTerm bool) clob.OrderKind {
	switch {
	case o.Condition != nil && o.Twap != nil:
		d.failf(clob.ErrInvalidOrder, "an order has a trigger or is a TWAP, not both")
	case shortTerm && (o.Condition != nil || o.Twap != nil || o.HasBracket()):
		d.failf(clob.ErrInvalidOrder, "a short-term order has no trigger, TWAP or bracket: leave out short-term")
	case shortTerm:
		return clob.ORDER_KIND_SHORT_TERM
	case o.Condition != nil:
		return clob.ORDER_KIND_CONDITIONAL
	case o.Twap != nil:
		return clob.ORDER_KIND_TWAP
	}
	return clob.ORDER_KIND_LONG_TERM
}

// lifetime returns the height or the time until which an order is good.
func (d *draft) lifetime(o *clob.Order, blocks int64, span time.Duration) (height, unix int64) {
	stateful, seconds := o.Id.Kind.IsStateful(), int64(cmp.Or(span, defaultLifetime)/time.Second)
	switch {
	case stateful && blocks != 0 || !stateful && span != 0:
		d.failf(clob.ErrInvalidLifetime, "a short-term order lives for Blocks, and any other for GoodFor")
	case seconds < 1 || seconds > clob.MaxStatefulSeconds:
		d.failf(clob.ErrInvalidLifetime, "good-for is %s, and must be from 1s to %s", span, human.Span(clob.MaxStatefulSeconds))
	case o.Twap != nil && seconds < o.Twap.DurationSeconds:
		d.failf(clob.ErrInvalidLifetime, "good-for is %s, which is less than the TWAP's duration of %s", human.Span(seconds), human.Span(o.Twap.DurationSeconds))
	}
	head, err := d.head()
	if d.fail(err); stateful {
		return 0, min(head.Deadline(seconds), head.Time.Unix()+clob.MaxStatefulSeconds)
	}
	return head.Height + cmp.Or(blocks, clob.DefaultShortTermBlocks), 0
}
