package human

import (
	"cmp"

	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// The kinds of a bracket's two legs, which on the wire are conditional orders.
const (
	KindStopLoss   = "stop-loss"
	KindTakeProfit = "take-profit"
)

// OrderName says which order is meant. The table tags are for the commands' tables.
type OrderName struct {
	Market    string `json:"market"`
	ClientID  uint64 `json:"client_id,string"`
	Kind      string `json:"kind"`
	Leg       uint64 `json:"leg,string,omitempty" table:"-"`
	OrderHash string `json:"order_hash,omitempty" table:"-"`
}

// Order is an order's terms, and how far it has come where that is known.
type Order struct {
	OrderName
	Side          string `json:"side"`
	Price         string `json:"price"`
	Size          string `json:"size"`
	Filled        string `json:"filled,omitempty"`
	Status        string `json:"status,omitempty"`
	Stage         string `json:"stage,omitempty" table:"omitempty"`
	Reason        string `json:"reason,omitempty" table:"omitempty"`
	Condition     string `json:"condition,omitempty" table:"-"`
	Trigger       string `json:"trigger,omitempty" table:"omitempty"`
	Trail         string `json:"trail,omitempty" table:"omitempty"`
	StopLoss      string `json:"stop_loss,omitempty" table:"omitempty"`
	TakeProfit    string `json:"take_profit,omitempty" table:"omitempty"`
	AveragePrice  string `json:"average_price,omitempty" table:"omitempty"`
	Fees          string `json:"fees,omitempty" table:"-"`
	TimeInForce   string `json:"time_in_force" table:"-"`
	MarketOrder   bool   `json:"market_order" table:"-"`
	ReduceOnly    bool   `json:"reduce_only" table:"omitempty"`
	Leverage      uint32 `json:"leverage,omitempty" table:"-"`
	FeeRecipient  string `json:"fee_recipient,omitempty" table:"-"`
	TwapDuration  string `json:"twap_duration,omitempty" table:"-"`
	TwapInterval  string `json:"twap_interval,omitempty" table:"-"`
	GoodTilHeight int64  `json:"good_til_height,omitempty" table:"-"`
	GoodTilTime   string `json:"good_til_time,omitempty" table:"-"`
	EndTime       string `json:"end_time,omitempty" table:"-"`
}

// Side returns "buy" or "sell".
func Side(side exchange.Side) string { return Word(side, "SIDE_") }

// OrderStatus returns a status such as "ACTIVE".
func OrderStatus(status clob.OrderStatus) string { return Status(status, "ORDER_STATUS_") }

// Reason returns why an order ended, such as "user-cancelled".
func Reason(reason clob.RemovalReason) string { return Word(reason, "REMOVAL_REASON_") }

// Kind returns an order's kind as --kind takes it.
func Kind(id clob.OrderId) string {
	switch {
	case !id.IsBracket():
		return Word(id.Kind, "ORDER_KIND_")
	case id.Leg%2 == 0:
		return KindStopLoss
	}
	return KindTakeProfit
}

// NameOf returns the name of an order of market m.
func NameOf(m *exchange.Market, id clob.OrderId, hash clob.OrderHash) OrderName {
	return OrderName{m.Ticker, id.ClientId, Kind(id), id.Leg, hash.String()}
}

// TermsOf returns an order without its progress.
func TermsOf(m *exchange.Market, o *clob.Order, hash clob.OrderHash) Order {
	v := Order{
		OrderName: NameOf(m, o.Id, hash), Side: Side(o.Side), Price: m.FormatPrice(o.Subticks), Size: m.FormatSize(o.Quantums),
		TimeInForce: Word(o.TimeInForce, "TIME_IN_FORCE_"), MarketOrder: o.MarketOrder, ReduceOnly: o.ReduceOnly,
		Leverage: o.Leverage, FeeRecipient: o.FeeRecipient, GoodTilHeight: o.GoodTilHeight, GoodTilTime: Time(o.GoodTilTime),
	}
	if o.MarketOrder {
		v.TimeInForce = cmp.Or(v.TimeInForce, "ioc")
	}
	v.TimeInForce = cmp.Or(v.TimeInForce, "gtc")
	if c := o.Condition; c != nil {
		if v.Condition = Word(c.Type, "CONDITION_TYPE_"); c.TriggerSubticks != 0 {
			v.Trigger = m.FormatPrice(c.TriggerSubticks)
		}
		if o.IsTrailing() {
			v.Trail = c.TrailingPpm.Percent()
		}
	}
	if o.Twap != nil {
		v.TwapDuration, v.TwapInterval = Span(o.Twap.DurationSeconds), Span(o.Twap.IntervalSeconds)
	}
	if o.StopLoss != nil {
		v.StopLoss = m.FormatPrice(o.StopLoss.TriggerSubticks)
	}
	if o.TakeProfit != nil {
		v.TakeProfit = m.FormatPrice(o.TakeProfit.TriggerSubticks)
	}
	return v
}

// OrderOf returns an order as it stands.
func OrderOf(m *exchange.Market, s *clob.OrderState) Order {
	v := TermsOf(m, &s.Order, s.Hash)
	v.Filled, v.AveragePrice, v.Fees = m.FormatSize(s.FilledQuantums), m.FormatAverage(s.FilledValue, s.FilledQuantums), m.FormatQuote(s.Fees)
	v.Status, v.Stage, v.Reason, v.EndTime = OrderStatus(s.Status), Word(s.Stage, "ORDER_STAGE_"), Reason(s.Reason), Time(s.EndTime)
	if s.TriggerSubticks != 0 {
		v.Trigger = m.FormatPrice(s.TriggerSubticks)
	}
	return v
}
