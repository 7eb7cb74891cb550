package trading

import (
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/internal/human"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

// maxScheduleSeconds is the life of the longest order: no later deadline could cancel one that is live now.
const maxScheduleSeconds = clob.MaxStatefulSeconds

func cancelOrderCmd() *cobra.Command {
	cmd := orderTxCmd("cancel-order {MARKET CLIENT_ID | --hash HASH}", "Cancel one order, of whatever kind", func(cmd *cobra.Command, args []string) error {
		if cmd.Flags().Changed("hash") {
			return cobra.ExactArgs(0)(cmd, args)
		}
		return cobra.ExactArgs(2)(cmd, args)
	}, cancelOrder)
	cmd.Flags().String("kind", "", kindUsage)
	cmd.Flags().String("hash", "", "The order's hash, in place of a market and a client id")
	return cmd
}

func cancelOrder(s *session, args []string) error {
	find := s.orderToCancel
	if len(args) == 0 {
		find = s.orderByHash
	}
	order, err := find(args)
	if err != nil {
		return err
	}
	info, err := s.marketByID(order.Order.Id.MarketId)
	if err != nil {
		return err
	}
	msg := &clob.MsgCancelOrder{Sender: s.signer, Ref: clob.OrderRef{OrderId: order.Order.Id}}
	if len(args) == 0 && order.Order.Id.Kind.IsStateful() {
		msg.Ref.OrderHash = order.Hash[:]
	}
	r := &orderReport{action: newAction("cancel", &info.Market, order)}
	return s.send(r, func(res *client.Result) error {
		var reply clob.MsgCancelOrderResponse
		err := res.Reply(0, &reply)
		r.cancelled(reply.OrderHash)
		return err
	}, msg)
}

func (s *session) orderToCancel(args []string) (clob.OrderState, error) {
	c, err := s.lookUp(s.own, args[0], args[1])
	if err != nil {
		return clob.OrderState{}, err
	}
	order, err := c.live()
	// With its kind given, the order may be one that is still on its way to a block.
	if errors.As(err, new(notLive)) && c.id.Kind != clob.ORDER_KIND_UNSPECIFIED && !c.id.IsBracket() {
		return clob.OrderState{Order: clob.Order{Id: c.id}}, nil
	}
	return order, err
}

func (s *session) orderByHash([]string) (clob.OrderState, error) {
	text := s.flag("hash")
	hash, err := hex.DecodeString(strings.TrimPrefix(text, "0x"))
	if err != nil || len(hash) != len(clob.OrderHash{}) {
		return clob.OrderState{}, fmt.Errorf("--hash is %.80q: give an order's hash, which has 64 hex digits", text)
	}
	res, err := s.Clob.Orders(s.ctx, &clob.QueryOrdersRequest{Owner: s.own.Owner, SubaccountNumber: s.own.Number})
	if err != nil {
		return clob.OrderState{}, err
	}
	if i := slices.IndexFunc(res.Orders, func(o clob.OrderState) bool { return o.Hash == clob.OrderHash(hash) }); i >= 0 {
		return res.Orders[i], nil
	}
	return clob.OrderState{}, fmt.Errorf("subaccount %s has no live order with the hash %x", s.own.Name(), hash)
}

func cancelAllCmd() *cobra.Command {
	cmd := orderTxCmd("cancel-all [MARKET...]", "Cancel a subaccount's orders, in some markets or in all", cobra.ArbitraryArgs, cancelAll)
	cmd.Flag(flagShortTerm).Usage = "Cancel only short-term orders, free of gas"
	return cmd
}

func cancelAll(s *session, tickers []string) error {
	msg := &clob.MsgCancelAll{Sender: s.signer, Subaccount: s.own, ShortTerm: s.on(flagShortTerm)}
	where := "every market"
	for i, ticker := range tickers {
		info, err := s.market(ticker)
		if err != nil {
			return err
		}
		msg.MarketIds, tickers[i] = append(msg.MarketIds, info.Market.Id), info.Market.Ticker
		where = strings.Join(tickers, ", ")
	}
	r := &struct {
		plainReport
		Cancelled int `json:"cancelled"`
	}{plainReport: asking("Cancel all in %s", where)}
	return s.send(r, func(res *client.Result) error {
		outcomes, err := s.Outcomes(s.ctx, res.Height, s.own.Owner)
		for _, o := range outcomes {
			if end := o.Removed; end != nil && end.OrderId.Subaccount == s.own && end.Reason == clob.REMOVAL_REASON_USER_CANCELLED &&
				(len(tickers) == 0 || slices.Contains(msg.MarketIds, end.OrderId.MarketId)) {
				r.Cancelled++
			}
		}
		r.Message += fmt.Sprintf(": %d cancelled", r.Cancelled)
		return err
	}, msg)
}

func scheduleCancelCmd() *cobra.Command {
	cmd := orderTxCmd("schedule-cancel DURATION|off", "Cancel all of a subaccount's orders after a time, unless this is sent again first", cobra.ExactArgs(1),
		func(s *session, args []string) error {
			msg := &clob.MsgScheduleCancel{Sender: s.signer, Subaccount: s.own, ShortTerm: s.on(flagShortTerm)}
			if strings.EqualFold(args[0], "off") {
				return s.sendPlain(msg, "Lift the scheduled cancel")
			}
			span, err := parseSeconds("the duration", args[0], maxScheduleSeconds)
			if err != nil {
				return err
			}
			if span < clob.MinScheduledCancelSeconds {
				return fmt.Errorf("the duration is %s, and must be at least %ds", args[0], clob.MinScheduledCancelSeconds)
			}
			// The least span must still hold when the transaction reaches its block.
			if msg.CancelTime, err = s.deadline(max(span, clob.MinScheduledCancelSeconds+1), maxScheduleSeconds); err != nil {
				return err
			}
			return s.sendPlain(msg, "Schedule a cancel of all orders for %s", human.Time(msg.CancelTime))
		})
	cmd.Flag(flagShortTerm).Usage = "Send it free of gas; the deadline still cancels orders of every kind"
	return cmd
}
