package trading

import (
	"cmp"
	"fmt"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/internal/human"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

var reasons = map[clob.RemovalReason]string{
	clob.REMOVAL_REASON_POST_ONLY_WOULD_CROSS: "a post-only order would cross the book",
	clob.REMOVAL_REASON_IOC_REST:              "the book had nothing more within its price (IOC)",
	clob.REMOVAL_REASON_FOK_UNFILLED:          "the book could not fill the FOK order whole",
	clob.REMOVAL_REASON_UNDERCOLLATERALIZED:   "undercollateralized: the subaccount could not afford the fill",
	clob.REMOVAL_REASON_REDUCE_ONLY:           "it is reduce-only, and no position was left for it",
	clob.REMOVAL_REASON_SELF_TRADE:            "self-trade: an order of the same subaccount would have taken it",
	clob.REMOVAL_REASON_FILL_LIMIT:            "it met as many resting orders as it may in one block",
	clob.REMOVAL_REASON_SUBACCOUNT_FULL:       "the subaccount has no room for another denom",
	clob.REMOVAL_REASON_PRICE_BAND:            "its price lies beyond the market's band",
}

type fillView struct {
	TradeID uint64 `json:"trade_id,string"`
	Price   string `json:"price"`
	Size    string `json:"size"`
	Fee     string `json:"fee"`
	Maker   bool   `json:"maker"`
}

// action is one placement, modify or cancel, and what became of it.
type action struct {
	Row    int    `json:"row,omitempty"`
	Action string `json:"action"`
	human.Order
	PreviousHash string     `json:"previous_hash,omitempty"`
	Fills        []fillView `json:"fills"`
	verdict

	market *exchange.Market
	// before is the order as it will stand ahead of matching, as far as that is known.
	before clob.OrderState
}

// orderReport is for a command about one order.
type orderReport struct {
	receipt
	action
}

func (r *orderReport) parts() (*receipt, *verdict) { return &r.receipt, &r.verdict }

func newAction(name string, m *exchange.Market, before clob.OrderState) action {
	a := action{Action: name, Order: human.OrderOf(m, &before), Fills: []fillView{}, market: m, before: before}
	a.Status, a.Stage = "", ""
	a.Message = fmt.Sprintf("%s order %d in %s", map[string]string{"place": "Place", "modify": "Modify", "cancel": "Cancel"}[name], a.ClientID, m.Ticker)
	if o := before.Order; o.Quantums != 0 {
		price := a.Price
		switch {
		case o.Subticks == 0:
			price = "the oracle price, within " + o.Twap.TolerancePpm.Percent()
		case o.MarketOrder:
			price = "market, at worst " + price
		}
		a.Message += fmt.Sprintf(" (%s %s %s at %s)", a.Kind, a.Side, m.FormatSize(before.Open()), price)
	}
	return a
}

func (a *action) cancelled(hash clob.OrderHash) {
	a.OrderHash, a.Status, a.Reason = hash.String(), human.OrderStatus(clob.ORDER_STATUS_CANCELLED), human.Reason(clob.REMOVAL_REASON_USER_CANCELLED)
	a.Outcome, a.Message = "cancelled", a.Message+": cancelled"
}

// matched tells what the block did with an admitted order.
func (a *action) matched(hash clob.OrderHash, o client.Outcome) {
	m := a.market
	size, value, fee := o.Total(m)
	for _, f := range o.Fills {
		a.Fills = append(a.Fills, fillView{f.TradeID, m.FormatPrice(f.Subticks), m.FormatSize(f.Quantums), m.FormatQuote(f.Fee), f.Maker})
	}
	total := a.before.FilledQuantums + size
	a.OrderHash, a.Filled, a.Fees = hash.String(), m.FormatSize(total), m.FormatQuote(a.before.Fees.Add(fee))
	a.AveragePrice, a.Status = m.FormatAverage(a.before.FilledValue.Add(value), total), human.OrderStatus(clob.ORDER_STATUS_ACTIVE)
	var text string
	if end := o.Removed; end == nil {
		a.Outcome, text = a.waiting(o)
	} else {
		a.Status, a.Reason = human.OrderStatus(end.Status), human.Reason(end.Reason)
		why := cmp.Or(reasons[end.Reason], a.Reason)
		if end.Reason == clob.REMOVAL_REASON_UNDERCOLLATERALIZED && m.IsolatedOnly {
			why += `, or even twice its margin would be short at the mark; a price far from the mark needs less leverage: ` +
				`give --leverage, or with a position or orders there run "appd tx exchange set-leverage"`
		}
		if end.Reason == clob.REMOVAL_REASON_PRICE_BAND && m.RiskTerms != nil {
			why += fmt.Sprintf(": no buy trades or rests more than %s above the mark, and no sell more than that below it", m.RiskTerms.BandPpm.Percent())
		}
		if size == 0 {
			a.refuse("nothing filled: " + why)
			return
		}
		a.Outcome, text = "partly-filled", "the rest is cancelled: "+why
		if end.Reason == clob.REMOVAL_REASON_FILLED {
			a.Outcome, text = "filled", ""
		}
	}
	if size != 0 {
		if text != "" {
			text = "; " + text
		}
		average := ""
		if o.Fills[0].Subticks != o.Fills[len(o.Fills)-1].Subticks {
			average = "an average of "
		}
		text = fmt.Sprintf("filled %s at %s%s, fee %s%s", m.FormatSize(size), average, m.FormatAverage(value, size), m.FormatQuote(fee), text)
	}
	a.Message += ": " + text
}

// waiting tells where an order is that the block did not end.
func (a *action) waiting(o client.Outcome) (outcome, text string) {
	order, open := &a.before.Order, a.before.Open()
	for _, f := range o.Fills {
		open -= min(open, f.Quantums)
	}
	switch fired := o.Triggered || a.before.IsBooked(); {
	case o.PendingPrice:
		a.Status = human.OrderStatus(clob.ORDER_STATUS_PENDING_PRICE)
		return "waiting", "waiting for the market to have a fresh price"
	case order.Twap != nil:
		return "running", fmt.Sprintf("running as %d legs, one every %s", order.Twap.Legs(), human.Span(order.Twap.IntervalSeconds))
	case order.IsTrailing() && !fired:
		return "waiting", "waiting, with its trigger " + order.Condition.TrailingPpm.Percent() + " behind the best price"
	case order.Condition != nil && !fired:
		return "waiting", "waiting for its trigger at " + a.Trigger
	case order.IsImmediate():
		return "waiting", "waiting to be matched in the next block"
	case len(o.Fills) > 0:
		return "resting", a.market.FormatSize(open) + " is resting"
	}
	return "resting", "resting"
}

// tellMatched completes the report of one admitted order.
func (s *session) tellMatched(r *orderReport, hash clob.OrderHash) error {
	outcomes, err := s.Outcomes(s.ctx, r.Height, s.own.Owner)
	if err == nil {
		r.matched(hash, outcomes[hash])
	}
	return err
}
