package trading

import (
	"errors"
	"fmt"
	"slices"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/internal/human"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

var (
	changeTerms  = []string{"price", "size", "good-for"}
	triggerTerms = []string{"trigger", human.KindStopLoss, human.KindTakeProfit}
)

func modifyOrderCmd() *cobra.Command {
	cmd := orderTxCmd("modify-order MARKET CLIENT_ID", "Change a live order's price, size, lifetime, trigger or brackets", cobra.ExactArgs(2), modifyOrder)
	cmd.Example = "  appd tx clob modify-order BTC-USD 7 --price 19995 --size 0.3 --from alice"
	f := cmd.Flags()
	f.String("price", "", "The new price")
	f.String("size", "", "The size to leave open; lowering only this keeps the order's place in the queue")
	f.String("good-for", "", "The new lifetime from now, such as 1h; for a short-term order, a number of blocks")
	f.String("trigger", "", "The new trigger of a conditional order")
	f.String(human.KindStopLoss, "", "The new trigger of the order's stop-loss")
	f.String(human.KindTakeProfit, "", "The new trigger of the order's take-profit")
	f.String("kind", "", kindUsage)
	return cmd
}

func modifyOrder(s *session, args []string) error {
	t := s.flagTerms(slices.Concat(changeTerms, triggerTerms)...)
	if len(t.values) == 0 {
		return errors.New("give what is to change: --price, --size, --good-for, --trigger, --stop-loss or --take-profit")
	}
	c, err := s.lookUp(s.own, args[0], args[1])
	if err != nil {
		return err
	}
	changes := slices.ContainsFunc(changeTerms, t.has)
	order, err := c.live()
	if errors.As(err, new(notLive)) && !changes && !t.has("trigger") {
		return s.moveBrackets(c, t, err)
	} else if err != nil {
		return fmt.Errorf("Cannot modify: %w", err) //nolint:staticcheck // the chain's own words, which programs look for
	}
	// Triggers go first, since they move a market order's price and a given price must stand.
	var msgs []sdk.Msg
	if slices.ContainsFunc(triggerTerms, t.has) {
		msgs = append(msgs, s.updateTriggers(&c.info.Market, &order, t))
	}
	if changes {
		change, err := newPlanner(s).change(c.info, &order, t)
		t.fail(err)
		msgs = append(msgs, &clob.MsgModifyOrder{Sender: s.signer, Change: change})
	}
	if t.err != nil {
		return t.err
	}
	r := &orderReport{action: newAction("modify", &c.info.Market, order)}
	return s.send(r, func(res *client.Result) error {
		reply := clob.MsgModifyOrderResponse{PreviousHash: order.Hash, OrderHash: order.Hash}
		if changes {
			if err := res.Reply(len(msgs)-1, &reply); err != nil {
				return err
			}
		}
		r.modified(reply.PreviousHash, reply.OrderHash)
		return s.tellMatched(r, reply.OrderHash)
	}, msgs...)
}

// modified notes the hashes of a modify. An order with a new hash starts with nothing filled.
func (a *action) modified(previous, hash clob.OrderHash) {
	a.PreviousHash = previous.String()
	if previous != hash {
		order := a.before.Order
		order.Quantums = a.before.Open()
		a.before, a.Size = clob.OrderState{Order: order, Stage: a.before.Stage}, a.market.FormatSize(order.Quantums)
	}
}

// updateTriggers reads new triggers for an order, and applies them to it.
func (s *session) updateTriggers(m *exchange.Market, state *clob.OrderState, t *terms) *clob.MsgUpdateTriggers {
	o := &state.Order
	msg := &clob.MsgUpdateTriggers{
		Sender: s.signer, OrderId: o.Id, TriggerSubticks: read(t, "trigger", named(m.ParsePrice)),
		StopLoss: readBracket(m, t, human.KindStopLoss), TakeProfit: readBracket(m, t, human.KindTakeProfit),
	}
	if msg.TriggerSubticks != 0 && o.Condition != nil {
		o.Subticks, state.TriggerSubticks = o.PriceForTrigger(m, msg.TriggerSubticks), msg.TriggerSubticks
	}
	if msg.StopLoss != nil {
		o.StopLoss = msg.StopLoss
	}
	if msg.TakeProfit != nil {
		o.TakeProfit = msg.TakeProfit
	}
	t.fail(human.CheckBrackets(m, o))
	return msg
}

func readBracket(m *exchange.Market, t *terms, name string) *clob.Bracket {
	if !t.has(name) {
		return nil
	}
	return &clob.Bracket{TriggerSubticks: read(t, name, named(m.ParsePrice))}
}

// moveBrackets moves the triggers of brackets that have outlived their order.
func (s *session) moveBrackets(c candidates, t *terms, parentEnded error) error {
	r := asking("Move the brackets of order %d in %s", c.id.ClientId, c.info.Market.Ticker)
	var msgs []sdk.Msg
	for _, kind := range []string{human.KindStopLoss, human.KindTakeProfit} {
		if !t.has(kind) {
			continue
		}
		c.id = c.id.Linked(kinds[kind].Kind, kinds[kind].Leg)
		bracket, err := c.live()
		if errors.As(err, new(notLive)) {
			err = fmt.Errorf("Cannot modify: %w; it has no live %s", parentEnded, kind) //nolint:staticcheck // as in modifyOrder
		}
		t.fail(err)
		msgs = append(msgs, &clob.MsgUpdateTriggers{Sender: s.signer, OrderId: bracket.Order.Id, TriggerSubticks: read(t, kind, named(c.info.Market.ParsePrice))})
	}
	if t.err != nil {
		return t.err
	}
	return s.send(&r, r.done, msgs...)
}
