package streamhub

import (
	"cmp"
	"encoding/json"
	"reflect"

	"github.com/cosmos/cosmos-sdk/codec"
	"github.com/cosmos/gogoproto/proto"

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
	jsonOrderRef
	jsonTrade
	Maker     bool   `json:"maker"`
	Fee       string `json:"fee"`
	Remaining string `json:"remaining"`
}

type jsonRemoval struct {
	jsonOrderRef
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
		return "order_update", w.terms(&e.Order, e.OrderHash)
	case *clob.EventOrderActivated:
		return "order_activated", w.ref(e.OrderId, e.OrderHash)
	case *clob.EventOrderTriggered:
		return "order_triggered", w.ref(e.OrderId, e.OrderHash)
	case *clob.EventOrderRemoved:
		return "order_removed", jsonRemoval{
			w.ref(e.OrderId, e.OrderHash), word(e.Status, "ORDER_STATUS_"), word(e.Reason, "REMOVAL_REASON_"),
			w.market(e.OrderId.MarketId).FormatSize(e.FilledQuantums),
		}
	case *clob.EventFill:
		// A subaccount never trades with itself, so it is one party or the other.
		m, party, trade := w.market(e.MarketId), &e.Taker, tradeOf(e)
		if e.Maker.OrderId.Subaccount == w.topic.Subaccount {
			party, trade.TakerSide = &e.Maker, e.TakerSide.Opposite()
		}
		return fillKind, jsonFill{
			w.ref(party.OrderId, party.OrderHash), writeTrade(m, trade), party == &e.Maker, m.FormatQuote(party.Fee), m.FormatSize(party.RemainingQuantums),
		}
	case *exchange.EventBalanceUpdate:
		return "balance", w.balance(&e.Balance)
	case *exchange.EventPositionUpdate:
		return "position", w.position(e.MarketId, e.Quantums, e.EntryCost, e.Margin)
	}
	return "", nil
}
