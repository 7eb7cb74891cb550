package client

import (
	"cmp"
	"context"
	"fmt"
	"sync"

	"github.com/clobchain/clobchain/internal/human"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// Builder turns orders as people write them into wire units, for one subaccount, and checks in decimals
// what the chain would refuse in quantums and subticks. A Desk and the command line both build with it.
//
// It asks the node for each thing once, so it serves one transaction. It is not safe for concurrent use.
type Builder struct {
	subaccount exchange.SubaccountId
	head       func() (Head, error)
	account    func() (*exchange.Subaccount, error)
	book       func(marketID uint32) (*clob.QueryBookResponse, error)
}

// NewBuilder returns a builder whose queries end with ctx. A subaccount with no owner has no positions.
func (c *Client) NewBuilder(ctx context.Context, subaccount exchange.SubaccountId) *Builder {
	books := map[uint32]*clob.QueryBookResponse{}
	return &Builder{
		subaccount: subaccount,
		head:       sync.OnceValues(func() (Head, error) { return retry(ctx, c.Head) }),
		account: sync.OnceValues(func() (*exchange.Subaccount, error) {
			if subaccount.Owner == "" {
				return new(exchange.Subaccount), nil
			}
			return c.subaccount(ctx, subaccount)
		}),
		book: func(id uint32) (_ *clob.QueryBookResponse, err error) {
			if books[id] == nil {
				books[id], err = retry(ctx, func(ctx context.Context) (*clob.QueryBookResponse, error) {
					return c.Clob.Book(ctx, &clob.QueryBookRequest{MarketId: id, Depth: 1})
				})
			}
			return books[id], err
		},
	}
}

// Order builds an order of a market. It takes the client id as it is, also 0.
func (b *Builder) Order(info *exchange.MarketInfo, o Order) (clob.Order, error) {
	m := &info.Market
	d := &draft{Builder: b, market: m}
	position := d.reducible(o.ReduceOnly, o.Side)
	if o.Round {
		o.Size, o.Price = roundSize(m, o.Size, position), roundPrice(m, o.Price, o.Side)
	}
	order := clob.Order{
		Id:   clob.OrderId{Subaccount: b.subaccount, MarketId: m.Id, ClientId: o.ClientID},
		Side: o.Side, TimeInForce: o.TimeInForce, ReduceOnly: o.ReduceOnly, Leverage: o.Leverage, FeeRecipient: o.FeeRecipient,
		Condition: d.condition(o), Twap: d.twap(o), StopLoss: d.bracket("stop-loss", o.StopLoss), TakeProfit: d.bracket("take-profit", o.TakeProfit),
	}
	order.Id.Kind, order.Quantums = d.kind(&order, o.ShortTerm), d.size(o.Size, position)
	if d.err != nil {
		return order, d.err
	}
	d.setPrice(info, &order, o)
	order.GoodTilHeight, order.GoodTilTime = d.lifetime(&order, o.Blocks, o.GoodFor)
	if err := cmp.Or(d.err, human.CheckBrackets(m, &order), order.Validate()); err != nil {
		return order, err
	}
	closes := order.Quantums == position
	return order, cmp.Or(checkValue(info, &order, closes), order.ValidateFor(m, closes))
}

// Change builds new terms for an order. With the order as it stands, which may be nil, it also checks what
// a new size is worth, and takes a size off the step that closes a position.
func (b *Builder) Change(info *exchange.MarketInfo, c Change, current *clob.Order) (clob.OrderChange, error) {
	d, next := &draft{Builder: b, market: &info.Market}, clob.Order{Id: c.ID}
	if current != nil {
		next = *current
	}
	if c.ID.MarketId != d.market.Id {
		d.failf(clob.ErrInvalidOrder, "%s is not in %s", c.ID.Name(), d.market.Ticker)
	}
	position := d.reducible(next.ReduceOnly, next.Side)
	change := clob.OrderChange{OrderId: c.ID, Quantums: d.size(c.Size, position), Subticks: d.price("price", c.Price)}
	if c.Blocks != 0 || c.GoodFor != 0 {
		change.GoodTilHeight, change.GoodTilTime = d.lifetime(&next, c.Blocks, c.GoodFor)
	}
	if d.err != nil || current == nil || c.Size == "" || next.Twap != nil {
		return change, d.err
	}
	next.Quantums, next.Subticks = change.Quantums, cmp.Or(change.Subticks, next.Subticks)
	return change, checkValue(info, &next, next.Quantums == position)
}

// checkValue checks what an order, or each leg of a TWAP, is worth.
func checkValue(info *exchange.MarketInfo, o *clob.Order, closesPosition bool) error {
	m, size, price, what := &info.Market, o.Quantums, o.Subticks, "the order"
	if o.Twap != nil {
		legs := o.Twap.Legs()
		size, price, what = size/units.Quantums(legs), o.LegPrice(m, info.MarkPrice), fmt.Sprintf("each of the %d legs", legs)
		if size < m.StepQuantums {
			return errorOf(clob.ErrInvalidTwap, "%s is less than the step of %s, which is %s: give a size of at least %s, or fewer legs",
				what, m.Ticker, m.FormatSize(m.StepQuantums), m.FormatQuantums(m.StepQuantums.Amount().Mul(units.New(int64(legs)))))
		}
		if o.Subticks == 0 && info.MarkPrice.IsZero() {
			return nil // the chain will say that it has no price
		}
	} else if closesPosition {
		return nil
	}
	if value := m.Value(size, price); value.LT(m.MinValue) {
		return errorOf(clob.ErrValueTooSmall, "%s is worth %s (%s at %s), and the minimum value in %s is %s",
			what, m.FormatQuote(value), m.FormatSize(size), m.FormatPrice(price), m.Ticker, m.FormatQuote(m.MinValue))
	}
	return nil
}
