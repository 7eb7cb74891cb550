package streamhub

import (
	"cmp"
	"encoding/json"

	"github.com/clobchain/clobchain/internal/human"
	"github.com/clobchain/clobchain/stream"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// jsonUpdate is a stream.Update in tickers and decimals. Its topic's lists are always there, and never null.
type jsonUpdate struct {
	Type   string `json:"type"`
	Topic  string `json:"topic"`
	Cursor int64  `json:"cursor"`
	Time   string `json:"time"`

	Bids      []human.Level  `json:"bids,omitzero"`
	Asks      []human.Level  `json:"asks,omitzero"`
	Trades    []jsonTrade    `json:"trades,omitzero"`
	Prices    []jsonPrice    `json:"prices,omitzero"`
	Balances  []jsonBalance  `json:"balances,omitzero"`
	Positions []jsonPosition `json:"positions,omitzero"`
	Orders    []human.Order  `json:"orders,omitzero"`
	Events    []jsonEvent    `json:"events,omitzero"`
}

type jsonTrade struct {
	TradeID     uint64 `json:"trade_id,string"`
	TakerSide   string `json:"taker_side"`
	Price       string `json:"price"`
	Size        string `json:"size"`
	Liquidation bool   `json:"liquidation"`
}

type jsonPrice struct {
	Market string `json:"market"`
	Price  string `json:"price"`
	Stale  bool   `json:"stale"`
}

// writer keeps the first failed look-up in err, so that the code for each message need not check.
type writer struct {
	names *names
	topic topic
	err   error
}

func encodeJSON(n *names, t topic, u *stream.Update) ([]byte, error) {
	w := &writer{names: n, topic: t}
	out := jsonUpdate{Type: "update", Topic: t.String(), Cursor: u.Cursor, Time: human.Time(u.Time)}
	if u.Snapshot {
		out.Type = "snapshot"
	}
	switch {
	case t.Channel == stream.Book:
		m := w.market(t.marketID)
		out.Bids, out.Asks = human.LevelsOf(m, u.Bids), human.LevelsOf(m, u.Asks)
	case t.Channel == stream.Trades:
		m := w.market(t.marketID)
		out.Trades = each(u.Trades, func(trade stream.Trade) jsonTrade {
			return jsonTrade{trade.TradeId, human.Side(trade.TakerSide), m.FormatPrice(trade.Subticks), m.FormatSize(trade.Quantums), trade.Liquidation}
		})
	case t.Channel == stream.Prices:
		out.Prices = each(u.Prices, func(p stream.Price) jsonPrice {
			m := w.market(p.MarketId)
			return jsonPrice{m.Ticker, m.FormatNanoticks(p.MarkPrice), p.Stale}
		})
	case u.Snapshot:
		out.Balances, out.Positions, out.Orders = each(u.Subaccount.Balances, w.balance), w.positions(u.Subaccount), each(u.Orders, w.order)
	default:
		out.Events = each(u.Events, w.event)
	}
	if w.err != nil {
		return nil, w.err
	}
	return json.Marshal(&out)
}

func (w *writer) market(id uint32) *exchange.Market {
	m, err := w.names.market(id)
	w.err = cmp.Or(w.err, err)
	return m
}

func each[From, To any](list []From, convert func(From) To) []To {
	out := make([]To, len(list))
	for i, item := range list {
		out[i] = convert(item)
	}
	return out
}
