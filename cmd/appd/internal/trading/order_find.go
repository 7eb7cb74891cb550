package trading

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/internal/human"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

const kindUsage = "Which order, if several have this client id: short-term, long-term, conditional, twap, or an order's stop-loss or take-profit"

// kinds has the id that each word stands for. A bracket's leg is known only to the chain.
var kinds = map[string]clob.OrderId{
	"short-term": {Kind: clob.ORDER_KIND_SHORT_TERM}, "long-term": {Kind: clob.ORDER_KIND_LONG_TERM},
	"conditional": {Kind: clob.ORDER_KIND_CONDITIONAL}, "twap": {Kind: clob.ORDER_KIND_TWAP},
	human.KindStopLoss: {Kind: clob.ORDER_KIND_CONDITIONAL, Leg: 2}, human.KindTakeProfit: {Kind: clob.ORDER_KIND_CONDITIONAL, Leg: 3},
}

// notLive is the error for a client id that names no live order.
type notLive struct{ error }

// candidates are the orders that share a client id.
type candidates struct {
	info *exchange.MarketInfo
	// id has a kind only if one was asked for.
	id     clob.OrderId
	orders []clob.OrderState
}

// readCandidates reads the client id and the kind, and leaves the orders to its caller.
func readCandidates(info *exchange.MarketInfo, owner exchange.SubaccountId, t *terms) candidates {
	t.need("client-id")
	id := read(t, "kind", choice(kinds))
	id.Subaccount, id.MarketId, id.ClientId = owner, info.Market.Id, read(t, "client-id", parseWhole[uint64])
	return candidates{info: info, id: id}
}

// lookUp finds the orders, live or lately ended, that a command's market, client id and flags name.
func (s *session) lookUp(owner exchange.SubaccountId, ticker, clientID string) (candidates, error) {
	info, err := s.market(ticker)
	if err != nil {
		return candidates{}, err
	}
	t := s.flagTerms("kind")
	t.values["client-id"] = clientID
	c := readCandidates(info, owner, t)
	if s.on(flagShortTerm) {
		if t.has("kind") && c.id.Kind != clob.ORDER_KIND_SHORT_TERM {
			t.fail(fmt.Errorf("--short-term does not go with --kind %s", t.values["kind"]))
		}
		c.id.Kind = clob.ORDER_KIND_SHORT_TERM
	}
	if t.err != nil {
		return c, t.err
	}
	res, err := s.Clob.Order(s.ctx, &clob.QueryOrderRequest{Owner: owner.Owner, SubaccountNumber: owner.Number, MarketId: c.id.MarketId, ClientId: c.id.ClientId})
	if err == nil {
		c.orders = res.Orders
	} else if !errors.Is(client.Typed(err), clob.ErrOrderNotFound) {
		return c, err
	}
	return c, nil
}

// wanted reports whether an order is of the kind asked for, or with no kind, one that the trader placed.
func (c *candidates) wanted(o *clob.OrderState) bool {
	if c.id.Kind == clob.ORDER_KIND_UNSPECIFIED {
		return o.Order.Id.Leg == 0
	}
	return human.Kind(o.Order.Id) == human.Kind(c.id)
}

// live returns the one live order that is meant. It never takes a bracket for its parent, since the
// bracket of an order that has filled is what guards the position.
func (c *candidates) live() (clob.OrderState, error) {
	var found []clob.OrderState
	var names []string
	var ended, brackets string
	for _, o := range c.orders {
		switch wanted := c.wanted(&o); {
		case wanted && o.IsLive():
			found, names = append(found, o), append(names, human.Kind(o.Order.Id))
		case wanted:
			ended = fmt.Sprintf(": it is %s (%s)", human.OrderStatus(o.Status), human.Reason(o.Reason))
		case o.IsLive() && o.Order.Id.IsBracket():
			brackets += fmt.Sprintf("; --kind %[1]s names its live %[1]s", human.Kind(o.Order.Id))
		}
	}
	switch {
	case len(found) == 1:
		return found[0], nil
	case len(found) == 0:
		return clob.OrderState{}, notLive{fmt.Errorf("subaccount %s has no live %s%s%s", c.id.Subaccount.Name(), c.name(), ended, brackets)}
	case len(slices.Compact(names)) == 1:
		return clob.OrderState{}, fmt.Errorf(`there is more than one live %s: "appd query clob order -o json" gives their hashes, for cancel-order --hash`, c.name())
	}
	return clob.OrderState{}, fmt.Errorf("%s could be %s: give its kind (--kind)", c.name(), strings.Join(names, " or "))
}

func (c *candidates) name() string {
	return strings.TrimSpace(fmt.Sprintf("%s order %d in %s", human.Kind(c.id), c.id.ClientId, c.info.Market.Ticker))
}
