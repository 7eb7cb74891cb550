package streamhub

import (
	"cmp"

	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

type jsonBalance struct {
	Denom     string `json:"denom"`
	Total     string `json:"total"`
	Available string `json:"available"`
}

type jsonPosition struct {
	Market     string `json:"market"`
	Size       string `json:"size"`
	EntryPrice string `json:"entry_price"`
	Margin     string `json:"margin"`
}

type jsonOrderRef struct {
	Market   string `json:"market"`
	ClientID uint64 `json:"client_id,string"`
	Kind     string `json:"kind"`
	Leg      uint64 `json:"leg,string,omitzero"`
	Hash     string `json:"order_hash"`
}

type jsonOrder struct {
	jsonOrderRef
	Side          string `json:"side"`
	Price         string `json:"price"`
	Size          string `json:"size"`
	Filled        string `json:"filled,omitzero"`
	Status        string `json:"status,omitzero"`
	Stage         string `json:"stage,omitzero"`
	TimeInForce   string `json:"time_in_force,omitzero"`
	MarketOrder   bool   `json:"market_order,omitzero"`
	ReduceOnly    bool   `json:"reduce_only,omitzero"`
	GoodTilHeight int64  `json:"good_til_height,omitzero"`
	GoodTilTime   int64  `json:"good_til_time,omitzero"`
	Condition     string `json:"condition,omitzero"`
	Trigger       string `json:"trigger,omitzero"`
	TrailingPpm   int32  `json:"trailing_ppm,omitzero"`
	StopLoss      string `json:"stop_loss,omitzero"`
	TakeProfit    string `json:"take_profit,omitzero"`
	TwapDuration  int64  `json:"twap_duration_seconds,omitzero"`
	TwapInterval  int64  `json:"twap_interval_seconds,omitzero"`
}

func (w *writer) balance(b *exchange.Balance) jsonBalance {
	decimals, err := w.names.denomDecimals(b.Denom)
	w.err = cmp.Or(w.err, err)
	return jsonBalance{b.Denom, b.Total.Decimal(decimals), b.Available.Decimal(decimals)}
}

func (w *writer) positions(s *exchange.Subaccount) []jsonPosition {
	open := []jsonPosition{}
	for _, p := range s.Positions {
		if p.Quantums != 0 {
			open = append(open, w.position(p.MarketId, p.Quantums, p.EntryCost, p.Margin))
		}
	}
	return open
}

func (w *writer) position(marketID uint32, quantums int64, entryCost, margin units.Amount) jsonPosition {
	m, size := w.market(marketID), units.New(quantums)
	var entry units.Amount
	if quantums != 0 {
		entry = m.PriceFloor(entryCost.Abs(), size.Abs())
	}
	return jsonPosition{m.Ticker, m.FormatQuantums(size), m.FormatNanoticks(entry), m.FormatQuote(margin)}
}

func (w *writer) ref(id clob.OrderId, hash clob.OrderHash) jsonOrderRef {
	return jsonOrderRef{w.market(id.MarketId).Ticker, id.ClientId, word(id.Kind, "ORDER_KIND_"), id.Leg, hash.String()}
}

func (w *writer) order(s clob.OrderState) jsonOrder {
	m, out := w.market(s.Order.Id.MarketId), w.terms(&s.Order, s.Hash)
	out.Filled, out.Status, out.Stage = m.FormatSize(s.FilledQuantums), word(s.Status, "ORDER_STATUS_"), word(s.Stage, "ORDER_STAGE_")
	if s.TriggerSubticks != 0 {
		out.Trigger = m.FormatPrice(s.TriggerSubticks)
	}
	return out
}

func (w *writer) terms(o *clob.Order, hash clob.OrderHash) jsonOrder {
	m := w.market(o.Id.MarketId)
	out := jsonOrder{
		jsonOrderRef: w.ref(o.Id, hash), Side: word(o.Side, "SIDE_"), Price: m.FormatPrice(o.Subticks), Size: m.FormatSize(o.Quantums),
		TimeInForce: word(o.TimeInForce, "TIME_IN_FORCE_"), MarketOrder: o.MarketOrder, ReduceOnly: o.ReduceOnly,
		GoodTilHeight: o.GoodTilHeight, GoodTilTime: o.GoodTilTime,
	}
	if c := o.Condition; c != nil {
		out.Condition, out.Trigger, out.TrailingPpm = word(c.Type, "CONDITION_TYPE_"), m.FormatPrice(c.TriggerSubticks), int32(c.TrailingPpm)
	}
	if o.StopLoss != nil {
		out.StopLoss = m.FormatPrice(o.StopLoss.TriggerSubticks)
	}
	if o.TakeProfit != nil {
		out.TakeProfit = m.FormatPrice(o.TakeProfit.TriggerSubticks)
	}
	if o.Twap != nil {
		out.TwapDuration, out.TwapInterval = o.Twap.DurationSeconds, o.Twap.IntervalSeconds
	}
	return out
}
