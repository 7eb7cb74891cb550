package trading

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/cosmos/gogoproto/proto"
	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/chain"
	"github.com/clobchain/clobchain/internal/human"
	"github.com/clobchain/clobchain/units"
	events "github.com/clobchain/clobchain/x/events/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// object is a protobuf message in its JSON form. Events are converted by the names of their fields, which
// say their units, so that a new event needs no code here.
type object = map[string]any

var (
	enumName = regexp.MustCompile(`^(ORDER_KIND|ORDER_STATUS|TIME_IN_FORCE|CONDITION_TYPE|REMOVAL_REASON|SKIP_REASON|SIDE|MARKET_KIND|MARKET_STATUS|SETTLEMENT_PHASE|ORACLE_TYPE)_([A-Z_]+)$`)

	humanNames = strings.NewReplacer("tick_subticks", "tick", "step_quantums", "step", "subticks", "price", "quantums", "size")

	nanotickFields = []string{"price", "mark_price", "funding_index", "settlement_price"}
	quoteFields    = []string{
		"amount", "fee", "margin", "entry_cost", "payout", "liquidator_reward", "fund_reward", "trader_paid", "fund_paid",
		"deficit", "cut", "min_value", "closed_value", "margin_paid", "profit", "profit_paid", "value", "cost",
	}
	denomFields = []string{"amount", "total", "available", "balance"}
)

func eventsCmd() *cobra.Command {
	cmd := queryCmd("events [HEIGHT]", "List what happened to orders, positions and balances in a block, the latest by default", cobra.MaximumNArgs(1), showEvents)
	cmd.Flags().String(flagOwner, "", "Only the events that name this key or address")
	return cmd
}

func showEvents(s *session, args []string) (err error) {
	height, owner := s.sdk.Height, s.flag(flagOwner)
	if len(args) > 0 {
		n, err := parseWhole[uint32]("the height", args[0])
		if height = int64(n); err != nil {
			return err
		}
	}
	if owner != "" {
		if owner, err = s.address(owner); err != nil {
			return err
		}
	}
	block, err := s.BlockEvents(s.ctx, height, owner)
	if err != nil {
		return err
	}
	views := make([]object, len(block.Events))
	for i := range block.Events {
		if views[i], err = s.viewEvent(&block.Events[i]); err != nil {
			return err
		}
	}
	return s.print(object{"height": block.Height, "time": human.Time(block.Time), "events": views}, func(w io.Writer) {
		fmt.Fprintf(w, "Block %d at %s: %d events\n", block.Height, human.Time(block.Time), len(views))
		for _, view := range views {
			fmt.Fprintf(w, "%v\t%v\t%s\n", view["index"], view["type"], strings.Join(flatten("", view["body"]), " "))
		}
	})
}

func (s *session) objectOf(message proto.Message) (wire object, err error) {
	text, err := s.sdk.Codec.MarshalJSON(message)
	if err != nil {
		return nil, err
	}
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	err = decoder.Decode(&wire)
	return wire, err
}

func (s *session) viewEvent(event *events.Event) (object, error) {
	wire, err := s.objectOf(event)
	if err != nil {
		return nil, err
	}
	view := object{"index": event.Index}
	for name, value := range wire {
		body, ok := value.(object)
		if !ok {
			continue
		}
		if name == "order_removed" {
			delete(body, "state") // "query history orders" shows it
		}
		var m *exchange.Market
		if id, err := parseWhole[uint32]("", marketID(body)); err == nil {
			info, err := s.marketByID(id)
			if err != nil {
				return nil, err
			}
			m = &info.Market
		}
		view["type"], view["body"] = name, s.humanObject(m, body)
	}
	return view, nil
}

// marketID returns the market that an event names, or "". No event names two.
func marketID(o object) (id string) {
	for name, value := range o {
		if inner, ok := value.(object); ok {
			id = cmp.Or(id, marketID(inner))
		} else if name == "market_id" || name == "id" && o["tick_subticks"] != nil {
			return fmt.Sprint(value)
		}
	}
	return id
}

func (s *session) humanObject(m *exchange.Market, wire object) object {
	view := object{}
	denom, _ := wire["denom"].(string)
	for name, value := range wire {
		text, _ := value.(string)
		amount, notNumber := units.ParseDecimal(text, 0)
		inner, isObject := value.(object)
		items, _ := value.([]any)
		for i, item := range items {
			if item, ok := item.(object); ok {
				items[i] = s.humanObject(m, item)
			}
		}
		switch enum := enumName.FindStringSubmatch(text); {
		case isObject:
			value = s.humanObject(m, inner)
		case enum != nil && name == "status":
			value = enum[2]
		case enum != nil:
			value = strings.ReplaceAll(strings.ToLower(strings.TrimSuffix(enum[2], "UNSPECIFIED")), "_", "-")
		case name == "order_hash":
			hash, _ := base64.StdEncoding.DecodeString(text) // the codec wrote it
			value = hex.EncodeToString(hash)
		case name == "market_id" && m != nil:
			name, value = "market", m.Ticker
		case notNumber != nil:
		case denom != "" && slices.Contains(denomFields, name):
			value = s.token(denom).Format(amount)
		case name == "volume" || strings.HasSuffix(name, "points"):
			value = formatVolume(amount)
		case name == "stake":
			value = s.token(chain.StakingDenom).Format(amount)
		case m == nil:
		case strings.HasSuffix(name, "quantums"):
			name, value = humanNames.Replace(name), m.FormatQuantums(amount)
		case strings.HasSuffix(name, "subticks"):
			name, value = humanNames.Replace(name), amount.Decimal(int(m.PriceDecimals))
		case slices.Contains(nanotickFields, name):
			value = m.FormatNanoticks(amount)
		case slices.Contains(quoteFields, name):
			value = m.FormatQuote(amount)
		case name == "rate":
			value = exchange.FormatFundingRate(amount)
		}
		view[name] = value
	}
	return view
}

// flatten returns name=value for each field that is set, but for hashes, which would fill the line.
func flatten(name string, value any) (pairs []string) {
	o, isObject := value.(object)
	items, isList := value.([]any)
	switch text := fmt.Sprint(value); {
	case isList:
		for _, item := range items {
			pairs = append(pairs, flatten(name, item)...)
		}
	case isObject && len(o) == 2 && o["owner"] != nil && o["number"] != nil:
		return []string{fmt.Sprintf("%s=%v/%v", name, o["owner"], o["number"])}
	case isObject:
		// Only the two sides of a fill repeat their names.
		prefix := ""
		if strings.HasPrefix(name, "maker") || strings.HasPrefix(name, "taker") || name == "stop_loss" || name == "take_profit" {
			prefix, _, _ = strings.Cut(name, ".")
			prefix += "."
		}
		for _, key := range slices.Sorted(maps.Keys(o)) {
			pairs = append(pairs, flatten(prefix+key, o[key])...)
		}
	case value != nil && text != "" && text != "0" && text != "false" && !strings.HasSuffix(name, "order_hash") && !strings.HasSuffix(name, ".market"):
		pairs = []string{name + "=" + text}
	}
	return pairs
}
