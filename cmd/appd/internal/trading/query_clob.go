package trading

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/internal/human"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

func ordersCmd() *cobra.Command {
	return withOnlyMarket(withSubaccount(queryCmd("orders OWNER [MARKET]", "List a subaccount's live orders", cobra.RangeArgs(1, 2), func(s *session, args []string) error {
		id, err := s.subaccount(args[0])
		if err != nil {
			return err
		}
		request := &clob.QueryOrdersRequest{Owner: id.Owner, SubaccountNumber: id.Number}
		ticker := s.flag(flagOnlyMarket)
		if len(args) > 1 {
			if ticker != "" {
				return errors.New("give MARKET or --market, not both")
			}
			ticker = args[1]
		}
		if ticker != "" {
			info, err := s.market(ticker)
			if err != nil {
				return err
			}
			request.MarketId = info.Market.Id
		}
		res, err := s.Clob.Orders(s.ctx, request)
		if err != nil {
			return err
		}
		orders := []human.Order{}
		for _, o := range res.Orders {
			info, err := s.marketByID(o.Order.Id.MarketId)
			if err != nil {
				return err
			}
			orders = append(orders, human.OrderOf(&info.Market, &o))
		}
		return s.print(map[string]any{"height": res.Height, "orders": orders}, func(w io.Writer) { table(w, "live orders", orders) })
	})))
}

func orderCmd() *cobra.Command {
	cmd := withSubaccount(queryCmd("order OWNER MARKET CLIENT_ID", "Show an order, live or ended in the last 24 hours", cobra.ExactArgs(3), showOrder))
	cmd.Flags().String("kind", "", kindUsage)
	return cmd
}

func showOrder(s *session, args []string) error {
	id, err := s.subaccount(args[0])
	if err != nil {
		return err
	}
	c, err := s.lookUp(id, args[1], args[2])
	if err != nil {
		return err
	}
	// The order that is asked for comes first: a live one, or else the latest.
	rank := func(o *clob.OrderState) int {
		return map[bool]int{true: 2}[c.wanted(o)] + map[bool]int{true: 1}[o.IsLive()]
	}
	slices.SortStableFunc(c.orders, func(a, b clob.OrderState) int {
		return cmp.Or(cmp.Compare(rank(&b), rank(&a)), cmp.Compare(b.TradeNonce, a.TradeNonce))
	})
	if len(c.orders) == 0 || c.id.Kind != clob.ORDER_KIND_UNSPECIFIED && !c.wanted(&c.orders[0]) {
		return fmt.Errorf("subaccount %s has no %s: an order that has ended is kept for 24 hours, and a short-term one not at all", id.Name(), c.name())
	}
	view := struct {
		human.Order
		// Related are the other orders with this client id: brackets, suborders, and those of other kinds.
		Related []human.Order `json:"related"`
	}{human.OrderOf(&c.info.Market, &c.orders[0]), []human.Order{}}
	for _, o := range c.orders[1:] {
		view.Related = append(view.Related, human.OrderOf(&c.info.Market, &o))
	}
	return s.print(view, func(w io.Writer) {
		sheet(w, view.Order)
		if len(view.Related) > 0 {
			fmt.Fprintln(w, "\nWith the same client id:")
			table(w, "orders", view.Related)
		}
	})
}

func twapCmd() *cobra.Command {
	return withSubaccount(queryCmd("twap OWNER MARKET CLIENT_ID", "Show a TWAP's progress", cobra.ExactArgs(3), showTwap))
}

func showTwap(s *session, args []string) error {
	id, err := s.subaccount(args[0])
	if err != nil {
		return err
	}
	info, err := s.market(args[1])
	if err != nil {
		return err
	}
	clientID, err := parseWhole[uint64]("client-id", args[2])
	if err != nil {
		return err
	}
	m := &info.Market
	res, err := s.Clob.Twap(s.ctx, &clob.QueryTwapRequest{Owner: id.Owner, SubaccountNumber: id.Number, MarketId: m.Id, ClientId: clientID})
	if err != nil {
		return err
	}
	t, o := &res.Twap, &res.Twap.Order
	view := struct {
		human.Order
		Tolerance     string       `json:"tolerance,omitempty"`
		Remaining     string       `json:"remaining"`
		Legs          uint32       `json:"legs"`
		RemainingLegs uint32       `json:"remaining_legs"`
		NextLegTime   string       `json:"next_leg_time,omitempty"`
		Suborder      *human.Order `json:"suborder,omitempty"`
	}{
		Order:     human.OrderOf(m, &clob.OrderState{Order: *o, Status: res.Status, Reason: res.Reason, FilledQuantums: o.Quantums - t.RemainingQuantums}),
		Remaining: m.FormatSize(t.RemainingQuantums), Legs: o.Twap.Legs(), RemainingLegs: t.RemainingLegs, NextLegTime: human.Time(t.NextLegTime),
	}
	view.AveragePrice, view.Fees = human.Price(m, t.AveragePrice), ""
	if o.Subticks == 0 {
		view.Tolerance = o.Twap.TolerancePpm.Percent()
	}
	if t.Suborder != nil {
		view.Suborder = new(human.OrderOf(m, t.Suborder))
	}
	return s.print(view, func(w io.Writer) {
		sheet(w, view)
		if view.Suborder != nil {
			fmt.Fprintln(w, "\nIts live leg:")
			table(w, "legs", []human.Order{*view.Suborder})
		}
	})
}

func tradingKeysCmd() *cobra.Command {
	return withSubaccount(queryCmd("trading-keys OWNER", "List a subaccount's trading keys", cobra.ExactArgs(1), func(s *session, args []string) error {
		id, err := s.subaccount(args[0])
		if err != nil {
			return err
		}
		res, err := s.Clob.TradingKeys(s.ctx, &clob.QueryTradingKeysRequest{Owner: id.Owner, SubaccountNumber: id.Number})
		if err != nil {
			return err
		}
		type row struct {
			Key        string `json:"key"`
			ExpiryTime string `json:"expiry_time"`
		}
		var rows []row
		for _, k := range res.TradingKeys {
			rows = append(rows, row{k.Key, human.Time(k.ExpiryTime)})
		}
		return printList(s, "trading_keys", rows)
	}))
}
