package trading

import (
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

const (
	statusPrefix   = "ORDER_STATUS_"
	kindStopLoss   = "stop-loss"
	kindTakeProfit = "take-profit"
)

type orderView struct {
	Market        string `json:"market"`
	ClientID      uint64 `json:"client_id,string"`
	Kind          string `json:"kind"`
	Leg           uint64 `json:"leg,omitempty" table:"-"`
	Side          string `json:"side"`
	Price         string `json:"price"`
	Size          string `json:"size"`
	Filled        string `json:"filled"`
	Status        string `json:"status"`
	Stage         string `json:"stage,omitempty" table:"omitempty"`
	Reason        string `json:"reason,omitempty" table:"omitempty"`
	Condition     string `json:"condition,omitempty" table:"-"`
	Trigger       string `json:"trigger,omitempty" table:"omitempty"`
	Trail         string `json:"trail,omitempty" table:"omitempty"`
	StopLoss      string `json:"stop_loss,omitempty" table:"omitempty"`
	TakeProfit    string `json:"take_profit,omitempty" table:"omitempty"`
	AveragePrice  string `json:"average_price,omitempty" table:"omitempty"`
	Fees          string `json:"fees,omitempty" table:"-"`
	TimeInForce   string `json:"tif" table:"-"`
	MarketOrder   bool   `json:"market_order" table:"-"`
	ReduceOnly    bool   `json:"reduce_only" table:"omitempty"`
	Leverage      uint32 `json:"leverage,omitempty" table:"-"`
	FeeRecipient  string `json:"fee_recipient,omitempty" table:"-"`
	TwapDuration  string `json:"twap_duration,omitempty" table:"-"`
	TwapInterval  string `json:"twap_interval,omitempty" table:"-"`
	GoodTilHeight int64  `json:"good_til_height,omitempty" table:"-"`
	GoodTilTime   string `json:"good_til_time,omitempty" table:"-"`
	EndTime       string `json:"end_time,omitempty" table:"-"`
	OrderHash     string `json:"order_hash,omitempty" table:"-"`
}

// kindOf returns an order's kind as --kind takes it.
func kindOf(id clob.OrderId) string {
	switch {
	case !id.IsBracket():
		return word(id.Kind, "ORDER_KIND_")
	case id.Leg%2 == 0:
		return kindStopLoss
	}
	return kindTakeProfit
}

func viewOrder(m *exchange.Market, state *clob.OrderState) orderView {
	o := &state.Order
	priceIfAny := func(price units.Subticks) string {
		if price == 0 {
			return ""
		}
		return m.FormatPrice(price)
	}
	v := orderView{
		Market: m.Ticker, ClientID: o.Id.ClientId, Kind: kindOf(o.Id), Leg: o.Id.Leg, Side: word(o.Side, "SIDE_"),
		Price: m.FormatPrice(o.Subticks), Size: m.FormatSize(o.Quantums), Filled: m.FormatSize(state.FilledQuantums),
		Status: plain(state.Status, statusPrefix), Stage: word(state.Stage, "ORDER_STAGE_"), Reason: reasonWord(state.Reason),
		Trigger: priceIfAny(state.TriggerSubticks), AveragePrice: m.FormatAverage(state.FilledValue, state.FilledQuantums),
		Fees: m.FormatQuote(state.Fees), TimeInForce: word(o.TimeInForce, "TIME_IN_FORCE_"), MarketOrder: o.MarketOrder,
		ReduceOnly: o.ReduceOnly, Leverage: o.Leverage, FeeRecipient: o.FeeRecipient, GoodTilHeight: o.GoodTilHeight,
		GoodTilTime: formatTime(o.GoodTilTime), EndTime: formatTime(state.EndTime), OrderHash: state.Hash.String(),
	}
	if v.TimeInForce == "" {
		v.TimeInForce = map[bool]string{false: "gtc", true: "ioc"}[o.MarketOrder]
	}
	if c := o.Condition; c != nil {
		v.Condition = word(c.Type, "CONDITION_TYPE_")
		if v.Trigger == "" {
			v.Trigger = priceIfAny(c.TriggerSubticks)
		}
		if o.IsTrailing() {
			v.Trail = c.TrailingPpm.Percent()
		}
	}
	if o.Twap != nil {
		v.TwapDuration, v.TwapInterval = formatSeconds(o.Twap.DurationSeconds), formatSeconds(o.Twap.IntervalSeconds)
	}
	if o.StopLoss != nil {
		v.StopLoss = m.FormatPrice(o.StopLoss.TriggerSubticks)
	}
	if o.TakeProfit != nil {
		v.TakeProfit = m.FormatPrice(o.TakeProfit.TriggerSubticks)
	}
	return v
}
