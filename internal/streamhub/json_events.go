package streamhub

import (
	"cmp"
	"encoding/json"
	"reflect"

	"github.com/cosmos/cosmos-sdk/codec"
	"github.com/cosmos/gogoproto/proto"

	"github.com/clobchain/clobchain/internal/human"
	"github.com/clobchain/clobchain/stream"
	clob "github.com/clobchain/clobchain/x/clob/types"
	events "github.com/clobchain/clobchain/x/events/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// jsonEvent has Data in tickers and decimals, or for the rarer kinds Raw as the REST API writes it.
type jsonEvent struct {
	Index uint32          `json:"index"`
	Type  string          `json:"type"`
	Data  any             `json:"data,omitzero"`
	Raw   json.RawMessage `json:"raw,omitzero"`
}

type jsonFill struct {
	human.OrderName
	TradeID     uint64 `json:"trade_id,string"`
	Side        string `json:"side"`
	Price       string `json:"price"`
	Size        string `json:"size"`
	Fee         string `json:"fee"`
	Maker       bool   `json:"maker"`
	Liquidation bool   `json:"liquidation"`
	Remaining   string `json:"remaining"`
}

type jsonRemoval struct {
	human.OrderName
	Status string `json:"status"`
	Reason string `json:"reason"`
	Filled string `json:"filled"`
}

func (w *writer) event(e *events.Event) jsonEvent {
	body := e.Message()
	kind, data := w.eventData(body)
	if data != nil {
		return jsonEvent{Index: e.Index, Type: kind, Data: data}
	}
	raw, err := codec.ProtoMarshalJSON(body, nil)
	w.err = cmp.Or(w.err, err)
	return jsonEvent{Index: e.Index, Type: eventKinds[reflect.TypeOf(body)], Raw: raw}
}

func (w *writer) eventData(body proto.Message) (kind string, data any) {
	if placed, ok := stream.PlacedBy(body); ok {
		return "order_placed", w.order(placed)
	}
	switch e := body.(type) {
	case *clob.EventOrderUpdate:
		return "order_update", human.TermsOf(w.market(e.Order.Id.MarketId), &e.Order, e.OrderHash)
	case *clob.EventOrderActivated:
		return "order_activated", w.name(e.OrderId, e.OrderHash)
	case *clob.EventOrderTriggered:
		return "order_triggered", w.name(e.OrderId, e.OrderHash)
	case *clob.EventOrderRemoved:
		return "order_removed", jsonRemoval{
			w.name(e.OrderId, e.OrderHash), human.OrderStatus(e.Status), human.Reason(e.Reason),
			w.market(e.OrderId.MarketId).FormatSize(e.FilledQuantums),
		}
	case *clob.EventFill:
		// A subaccount never trades with itself, so it is one party or the other.
		m, party, side := w.market(e.MarketId), &e.Taker, e.TakerSide
		if e.Maker.OrderId.Subaccount == w.topic.Subaccount {
			party, side = &e.Maker, e.TakerSide.Opposite()
		}
		return fillKind, jsonFill{
			w.name(party.OrderId, party.OrderHash), e.TradeId, human.Side(side), m.FormatPrice(e.Subticks), m.FormatSize(e.Quantums),
			m.FormatQuote(party.Fee), party == &e.Maker, tradeOf(e).Liquidation, m.FormatSize(party.RemainingQuantums),
		}
	case *exchange.EventDeleveraging:
		return deleveragingKind, human.DeleveragingOf(w.market(e.MarketId), e)
	case *exchange.EventBalanceUpdate:
		return "balance", w.balance(&e.Balance)
	case *exchange.EventPositionUpdate:
		return "position", w.position(e.MarketId, e.Quantums, e.EntryCost, e.Margin)
	}
	return "", nil
}
