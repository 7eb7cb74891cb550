package bridge

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/gogoproto/proto"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/e2e/sim/internal/crowd"
	"github.com/clobchain/clobchain/e2e/sim/internal/model"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	events "github.com/clobchain/clobchain/x/events/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// Census counts how often each kind of thing happened.
type Census map[string]int

const (
	restart         = "restart"
	exportAndImport = "export and import"
	refused         = "refused transaction or proposal"
	keptBack        = "withdrawal that only a loss refuses"
)

// cases are the outcomes that have no event of their own.
var cases = map[string]func(event proto.Message) bool{
	"liquidation by the chain":              when(func(e *exchange.EventLiquidation) bool { return e.Liquidator == "" }),
	"liquidation that pays a reward":        when(func(e *exchange.EventLiquidation) bool { return e.LiquidatorReward.IsPositive() }),
	"liquidation that the trader pays":      when(func(e *exchange.EventLiquidation) bool { return e.TraderPaid.IsPositive() }),
	"liquidation that the fund pays":        when(func(e *exchange.EventLiquidation) bool { return e.FundPaid.IsPositive() }),
	"liquidation that leaves a deficit":     when(func(e *exchange.EventLiquidation) bool { return e.Deficit.IsPositive() }),
	"close-out against the book":            when(func(e *exchange.EventLiquidation) bool { return e.CloseOut && e.DeleveragedQuantums < e.Quantums }),
	"close-out that the fund pays":          when(func(e *exchange.EventLiquidation) bool { return e.CloseOut && e.FundPaid.IsPositive() }),
	"deleveraging of a solvent backing":     when(func(e *exchange.EventDeleveraging) bool { return e.ClosedOut && e.Cost.GT(rounding) }),
	"deleveraging at the other side's cost": when(func(e *exchange.EventDeleveraging) bool { return !e.ClosedOut && e.Cost.GT(rounding) }),
	"settlement that cuts a payout":         when(func(e *exchange.EventClaimPaid) bool { return e.Cut.IsPositive() }),
	"settlement that is forced":             when(func(e *exchange.EventMarketSettled) bool { return e.Settlement.Forced }),
	"settlement at expiry":                  when(func(e *exchange.EventMarketSettled) bool { return !e.Settlement.Forced }),
	"fill with a rebate":                    when(func(e *clob.EventFill) bool { return e.Maker.Fee.IsNegative() }),
}

// rounding is more than rounding can cost one side of a deleveraging, in quote units.
var rounding = units.New(10)

const discounted = "fill with a discount"

func when[T proto.Message](is func(T) bool) func(proto.Message) bool {
	return func(event proto.Message) bool {
		e, ok := event.(T)
		return ok && is(e)
	}
}

func (c Census) add(kind string) { c[kind]++ }

func (c Census) countMsgs(msgs []sdk.Msg, succeeded bool) {
	if !succeeded {
		c.add(refused)
		return
	}
	for _, msg := range msgs {
		c.add("message " + sdk.MsgTypeURL(msg))
	}
}

func (c Census) countVerdict(tx model.Tx, verdict model.Verdict) {
	if t, ok := tx.Msgs[0].(model.Transfer); ok && t.To == model.Wallet(t.From.Owner) && verdict.Refused == model.ShortAtTheMark {
		c.add(keptBack)
	}
}

func (c Census) countEvents(list []proto.Message, w *model.World) {
	for _, event := range list {
		c.add("event " + reflect.TypeOf(event).Elem().Name())
		switch e := event.(type) {
		case *clob.EventFill:
			c.add("fill of " + e.Maker.OrderId.Kind.String())
			if !e.Liquidation {
				c.add("fill of " + e.Taker.OrderId.Kind.String())
			}
		case *clob.EventOrderRemoved:
			c.add(e.Reason.String())
		case *exchange.EventLiquidationSkipped:
			c.add(e.Reason.String())
		}
		for name, is := range cases {
			if is(event) {
				c.add(name)
			}
		}
	}
	for _, note := range w.Log.Notes {
		c.add(string(note))
	}
	c[discounted] += len(model.Filter(w.Log.Fills, func(f model.Fill) bool { return f.Discounted }))
}

// expected reads the product's own lists, so a new message, event or reason is missing until the crowd
// brings it about.
func expected() []string {
	kinds := slices.AppendSeq([]string{restart, exportAndImport, refused, keptBack, discounted, crowd.PriceJump, crowd.OracleOutage, crowd.ChainOutage}, maps.Keys(cases))
	for _, note := range model.Notes {
		kinds = append(kinds, string(note))
	}
	for _, url := range app.GetEncoding().InterfaceRegistry.ListImplementations(sdk.MsgInterfaceProtoName) {
		if strings.HasPrefix(url, "/clobchain.") && strings.Contains(url, ".Msg") {
			kinds = append(kinds, "message "+url)
		}
	}
	for _, body := range (*events.Event)(nil).XXX_OneofWrappers() {
		kinds = append(kinds, "event "+reflect.TypeOf(body).Elem().Field(0).Type.Elem().Name())
	}
	for name := range clob.OrderKind_value {
		kinds = append(kinds, "fill of "+name)
	}
	kinds = slices.AppendSeq(slices.AppendSeq(kinds, maps.Keys(clob.RemovalReason_value)), maps.Keys(exchange.SkipReason_value))
	never := []string{
		"fill of ORDER_KIND_TWAP",                                            // it fills through its suborders
		"event EventPriceVotesLeftOut",                                       // the simulated chain has no votes
		"event EventItemFailed", clob.REMOVAL_REASON_INTERNAL_ERROR.String(), // faults, which fail a run
		clob.REMOVAL_REASON_SUBACCOUNT_FULL.String(), // it takes more denoms than a seed has
	}
	return slices.DeleteFunc(kinds, func(kind string) bool { return strings.HasSuffix(kind, "_UNSPECIFIED") || slices.Contains(never, kind) })
}

// Missing returns what should have happened, and has not.
func (c Census) Missing() []string {
	return slices.Sorted(slices.Values(slices.DeleteFunc(expected(), func(kind string) bool { return c[kind] > 0 })))
}

func (c Census) String() string {
	var table strings.Builder
	for _, kind := range slices.Compact(slices.Sorted(slices.Values(slices.AppendSeq(expected(), maps.Keys(c))))) {
		fmt.Fprintf(&table, "%9d  %s\n", c[kind], kind)
	}
	return table.String()
}
