package testutil

import (
	"fmt"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// DefaultLifetime is how long an order from Buy or Sell is good for.
const DefaultLifetime = 30 * 24 * time.Hour

// OrderOption changes an order from Buy or Sell.
type OrderOption func(*clob.Order, *Market)

// Buy returns the message for a long-term limit order with a new client id. Nothing is sent.
func (t Trader) Buy(m *Market, size, price string, options ...OrderOption) *clob.MsgPlaceOrder {
	t.c.t.Helper()
	return t.order(m, exchange.SIDE_BUY, size, price, options)
}

// Sell is Buy for the other side.
func (t Trader) Sell(m *Market, size, price string, options ...OrderOption) *clob.MsgPlaceOrder {
	t.c.t.Helper()
	return t.order(m, exchange.SIDE_SELL, size, price, options)
}

func (t Trader) order(m *Market, side exchange.Side, size, price string, options []OrderOption) *clob.MsgPlaceOrder {
	t.c.t.Helper()
	t.c.lastClientID++
	order := clob.Order{
		Id:   clob.OrderId{Subaccount: t.ID, MarketId: m.Id, ClientId: t.c.lastClientID, Kind: clob.ORDER_KIND_LONG_TERM},
		Side: side, Quantums: m.Size(size), Subticks: m.Price(price), GoodTilTime: t.c.now.Add(DefaultLifetime).Unix(),
	}
	for _, option := range options {
		option(&order, m)
	}
	return &clob.MsgPlaceOrder{Sender: t.String(), Order: order}
}

// IOC is an OrderOption.
func IOC(o *clob.Order, _ *Market) { o.TimeInForce = clob.TIME_IN_FORCE_IOC }

// FOK is an OrderOption.
func FOK(o *clob.Order, _ *Market) { o.TimeInForce = clob.TIME_IN_FORCE_FOK }

// PostOnly is an OrderOption.
func PostOnly(o *clob.Order, _ *Market) { o.TimeInForce = clob.TIME_IN_FORCE_POST_ONLY }

// AtMarket is an OrderOption that makes the price a market order's worst price.
func AtMarket(o *clob.Order, _ *Market) { o.MarketOrder = true }

// ReduceOnly is an OrderOption.
func ReduceOnly(o *clob.Order, _ *Market) { o.ReduceOnly = true }

// ShortTerm is an OrderOption. The order gets the longest life that the next block allows.
func ShortTerm(o *clob.Order, m *Market) {
	o.Id.Kind, o.GoodTilTime, o.GoodTilHeight = clob.ORDER_KIND_SHORT_TERM, 0, m.c.height+clob.ShortTermBlocks
}

// ClientID sets the client id.
func ClientID(id uint64) OrderOption { return func(o *clob.Order, _ *Market) { o.Id.ClientId = id } }

// GoodFor sets a stateful order's lifetime, from the next block's time.
func GoodFor(d time.Duration) OrderOption {
	return func(o *clob.Order, m *Market) { o.GoodTilTime = m.c.now.Add(d).Unix() }
}

// Stop makes it a stop-loss order with this trigger.
func Stop(trigger string) OrderOption { return conditional(clob.CONDITION_TYPE_STOP_LOSS, trigger, 0) }

// Take makes it a take-profit order with this trigger.
func Take(trigger string) OrderOption {
	return conditional(clob.CONDITION_TYPE_TAKE_PROFIT, trigger, 0)
}

// Trail makes it a trailing stop whose price stays as it is.
func Trail(distance units.Ppm) OrderOption {
	return conditional(clob.CONDITION_TYPE_TRAILING_STOP, "0", distance)
}

func conditional(kind clob.ConditionType, trigger string, distance units.Ppm) OrderOption {
	return func(o *clob.Order, m *Market) {
		o.Id.Kind, o.Condition = clob.ORDER_KIND_CONDITIONAL, &clob.Condition{Type: kind, TriggerSubticks: m.Price(trigger), TrailingPpm: distance}
	}
}

// Twap makes it a TWAP. With a price of "0" it follows the oracle, within the tolerance.
func Twap(duration, interval time.Duration, tolerance units.Ppm) OrderOption {
	return func(o *clob.Order, _ *Market) {
		o.Id.Kind = clob.ORDER_KIND_TWAP
		o.Twap = &clob.TwapParameters{
			DurationSeconds: int64(duration / time.Second), IntervalSeconds: int64(interval / time.Second), TolerancePpm: tolerance,
		}
	}
}

// StopLoss attaches a bracket.
func StopLoss(trigger string) OrderOption {
	return func(o *clob.Order, m *Market) { o.StopLoss = &clob.Bracket{TriggerSubticks: m.Price(trigger)} }
}

// TakeProfit attaches a bracket.
func TakeProfit(trigger string) OrderOption {
	return func(o *clob.Order, m *Market) { o.TakeProfit = &clob.Bracket{TriggerSubticks: m.Price(trigger)} }
}

// Cancel returns the message that cancels a placed order.
func Cancel(placed *clob.MsgPlaceOrder) *clob.MsgCancelOrder {
	return &clob.MsgCancelOrder{Sender: placed.Sender, Ref: clob.OrderRef{OrderId: placed.Order.Id}}
}

// Batch returns a batch that places these orders, for the lane of the first. Add cancels and modifies to it.
func (t Trader) Batch(orders ...*clob.MsgPlaceOrder) *clob.MsgBatchUpdateOrders {
	batch := &clob.MsgBatchUpdateOrders{Sender: t.String(), Subaccount: t.ID, ShortTerm: len(orders) > 0 && orders[0].IsShortTerm()}
	for _, placed := range orders {
		batch.Orders = append(batch.Orders, placed.Order)
	}
	return batch
}

// FindOrder returns a live order, or a stateful one that ended in the last 24 hours.
func (c *Chain) FindOrder(id clob.OrderId) (clob.OrderState, error) {
	res, err := clob.NewQueryClient(c.Conn()).Order(c.t.Context(), &clob.QueryOrderRequest{
		Owner: id.Subaccount.Owner, SubaccountNumber: id.Subaccount.Number, MarketId: id.MarketId, ClientId: id.ClientId, Kind: id.Kind,
	})
	if err != nil {
		return clob.OrderState{}, err
	}
	for _, order := range res.Orders {
		if order.Order.Id == id {
			return order, nil
		}
	}
	return clob.OrderState{}, fmt.Errorf("%s: %w", id.Name(), clob.ErrOrderNotFound)
}

// Order returns the state of a placed order, which must be found.
func (c *Chain) Order(placed *clob.MsgPlaceOrder) clob.OrderState {
	c.t.Helper()
	order, err := c.FindOrder(placed.Order.Id)
	require.NoError(c.t, err)
	return order
}
