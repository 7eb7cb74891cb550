package bridge

import (
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/e2e/sim/internal/model"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

var sides = map[model.Side]exchange.Side{model.Buy: exchange.SIDE_BUY, model.Sell: exchange.SIDE_SELL}

func bracket(b model.Bracket) *clob.Bracket {
	if b == (model.Bracket{}) {
		return nil
	}
	return &clob.Bracket{TriggerSubticks: units.Subticks(b.Trigger), WorstSubticks: units.Subticks(b.Worst)}
}

func lifetime(id model.OrderID, until int64) (height, time int64) {
	if id.Kind == model.ShortTerm {
		return until, 0
	}
	return 0, until
}

func order(t model.Terms) clob.Order {
	o := clob.Order{
		Id: orderID(t.ID), Side: sides[t.Side], Quantums: units.Quantums(t.Size), Subticks: units.Subticks(t.Price),
		TimeInForce: clob.TimeInForce(t.TimeInForce), MarketOrder: t.AtMarket, ReduceOnly: t.ReduceOnly,
		StopLoss: bracket(t.Brackets[0]), TakeProfit: bracket(t.Brackets[1]), Leverage: uint32(t.Leverage), FeeRecipient: t.Relayer,
	}
	o.GoodTilHeight, o.GoodTilTime = lifetime(t.ID, t.Until)
	if c := t.Condition; c != (model.Condition{}) {
		o.Condition = &clob.Condition{Type: clob.ConditionType(c.Type), TriggerSubticks: units.Subticks(c.Trigger), TrailingPpm: units.Ppm(c.Distance)}
	}
	if s := t.Slicing; s != (model.Slicing{}) {
		o.Twap = &clob.TwapParameters{DurationSeconds: s.Duration, IntervalSeconds: s.Interval, TolerancePpm: units.Ppm(s.Tolerance)}
	}
	return o
}

func (p *Pair) orderRef(c model.Cancel) clob.OrderRef {
	ref := clob.OrderRef{OrderId: orderID(c.ID)}
	if hash := p.hashes[nonce{c.ID.Sub, c.Nonce}]; c.Nonce != 0 {
		ref.OrderHash = hash[:]
	}
	return ref
}

func orderChange(m model.Modify) clob.OrderChange {
	c := clob.OrderChange{OrderId: orderID(m.ID), Quantums: units.Quantums(m.Size), Subticks: units.Subticks(m.Price)}
	c.GoodTilHeight, c.GoodTilTime = lifetime(m.ID, m.Until)
	return c
}

// orderMsg returns nil for what is no message of the order book's.
func (p *Pair) orderMsg(tx model.Tx, msg model.Msg) sdk.Msg {
	switch m := msg.(type) {
	case model.Place:
		return &clob.MsgPlaceOrder{Sender: tx.Signer, Order: order(m.Terms)}
	case model.Cancel:
		return &clob.MsgCancelOrder{Sender: tx.Signer, Ref: p.orderRef(m)}
	case model.Modify:
		return &clob.MsgModifyOrder{Sender: tx.Signer, Change: orderChange(m)}
	case model.UpdateTriggers:
		return &clob.MsgUpdateTriggers{
			Sender: tx.Signer, OrderId: orderID(m.ID), TriggerSubticks: units.Subticks(m.Trigger), StopLoss: bracket(m.Brackets[0]), TakeProfit: bracket(m.Brackets[1]),
		}
	case model.CancelAll:
		all := &clob.MsgCancelAll{Sender: tx.Signer, Subaccount: subaccount(m.Sub), ShortTerm: tx.ShortTerm}
		if m.Market != 0 {
			all.MarketIds = []uint32{m.Market}
		}
		return all
	case model.ScheduleCancel:
		return &clob.MsgScheduleCancel{Sender: tx.Signer, Subaccount: subaccount(m.Sub), CancelTime: m.At, ShortTerm: tx.ShortTerm}
	case model.Batch:
		return p.batch(tx, m)
	case model.TradingKey:
		if m.Expiry == 0 {
			return &clob.MsgRevokeTradingKey{Sender: m.Sub.Owner, SubaccountNumber: m.Sub.Number, Key: m.Key}
		}
		return &clob.MsgRegisterTradingKey{Sender: m.Sub.Owner, SubaccountNumber: m.Sub.Number, Key: m.Key, ExpiryTime: m.Expiry}
	}
	return nil
}

func (p *Pair) batch(tx model.Tx, b model.Batch) sdk.Msg {
	msg := &clob.MsgBatchUpdateOrders{Sender: tx.Signer, Subaccount: subaccount(b.Sub), ShortTerm: tx.ShortTerm, AllOrNothing: b.AllOrNothing}
	for _, action := range b.Actions {
		switch a := action.(type) {
		case model.CancelAll:
			msg.CancelAllMarketIds = append(msg.CancelAllMarketIds, a.Market)
		case model.Cancel:
			msg.Cancels = append(msg.Cancels, p.orderRef(a))
		case model.Modify:
			msg.Modifies = append(msg.Modifies, orderChange(a))
		case model.Place:
			msg.Orders = append(msg.Orders, order(a.Terms))
		}
	}
	return msg
}
