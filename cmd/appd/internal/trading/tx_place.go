package trading

import (
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/client"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

const goodForUsage = "How long the order lives, such as 1h or 7d (default 30d, at most 95d); for a short-term order, a number of blocks (default 20, at most 40)"

var placeFlags = map[string]string{
	"client-id":     "A number that names the order (default: a fresh one)",
	"tif":           "Time in force: gtc, ioc, fok or post-only (default gtc, and ioc for a market order)",
	"good-for":      goodForUsage,
	"slippage":      `With the price "market", how far the price may move against you (default 1%, and 10% past a trigger)`,
	"stop":          "Wait until the price moves against this side to this trigger: down for a sell, up for a buy",
	"take":          "Wait until the price moves in favour of this side to this trigger: up for a sell, down for a buy",
	"trail":         "Wait as a stop that follows the best price at this distance, such as 1%",
	"stop-loss":     "Attach a stop-loss with this trigger to what the order fills",
	"take-profit":   "Attach a take-profit with this trigger to what the order fills",
	"twap-duration": "Slice the order over this time, from 5m to 24h",
	"twap-interval": "The time between a TWAP's legs, from 30s to 1h (default 1m)",
	"leverage":      "The order's own leverage (default: the subaccount's)",
	"fee-recipient": "The relayer, who gets a share of the fee",
}

func placeOrderCmd() *cobra.Command {
	cmd := orderTxCmd("place-order MARKET buy|sell SIZE PRICE|market", "Place an order and tell what became of it", cobra.ExactArgs(4), placeOrder)
	cmd.Example = `  appd tx clob place-order BTC-USD buy 0.5 19990 --from alice
  appd tx clob place-order BTC-USD sell 0.5 market --slippage 1% --from bob
  appd tx clob place-order BTC-USD sell 0.5 market --stop 19500 --reduce-only --from alice
  appd tx clob place-order BTC-USD buy 1 market --twap-duration 5m --twap-interval 1m --from alice`
	for name, usage := range placeFlags {
		cmd.Flags().String(name, "", usage)
	}
	cmd.Flags().Bool("reduce-only", false, "Only shrink a position")
	return cmd
}

func placeOrder(s *session, args []string) error {
	info, err := s.market(args[0])
	if err != nil {
		return err
	}
	t := s.flagTerms(append(slices.Sorted(maps.Keys(placeFlags)), "reduce-only")...)
	for i, name := range []string{"side", "size", "price"} {
		t.values[name] = strings.TrimSpace(args[i+1])
	}
	order, err := newPlanner(s).order(info, t)
	if err != nil {
		return err
	}
	r := &orderReport{action: newAction("place", &info.Market, clob.OrderState{Order: order})}
	return s.send(r, func(res *client.Result) error {
		var reply clob.MsgPlaceOrderResponse
		if err := res.Reply(0, &reply); err != nil {
			return err
		}
		return s.tellMatched(r, reply.OrderHash)
	}, &clob.MsgPlaceOrder{Sender: s.signer, Order: order})
}
