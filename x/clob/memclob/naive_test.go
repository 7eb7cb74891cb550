package memclob_test

import (
	"cmp"
	"slices"

	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// naive is the rules of matching with no structure: a list of live orders, sorted anew for each question.
type naive struct {
	orders   []clob.OrderState
	sequence uint64
	// history has every fill and removal that matching made.
	history []string
}

func (n *naive) clone() naive {
	return naive{slices.Clone(n.orders), n.sequence, slices.Clone(n.history)}
}

func (n *naive) add(o clob.OrderState) {
	n.sequence++
	o.Sequence = n.sequence
	n.orders = append(n.orders, o)
}

func (n *naive) find(id clob.OrderId) *clob.OrderState {
	if i := slices.IndexFunc(n.orders, func(o clob.OrderState) bool { return o.Order.Id == id }); i >= 0 {
		return &n.orders[i]
	}
	return nil
}

func (n *naive) drop(id clob.OrderId) {
	n.orders = slices.DeleteFunc(n.orders, func(o clob.OrderState) bool { return o.Order.Id == id })
}

func (n *naive) end(id clob.OrderId, reason clob.RemovalReason) {
	n.history = append(n.history, removalText(id, reason))
	n.drop(id)
}

// sorted returns the orders of a market that keep accepts, by rank and then by time.
func (n *naive) sorted(market uint32, keep func(*clob.OrderState) bool, rank func(*clob.OrderState) int) []clob.OrderState {
	orders := slices.DeleteFunc(slices.Clone(n.orders), func(o clob.OrderState) bool { return o.Order.Id.MarketId != market || !keep(&o) })
	slices.SortFunc(orders, func(x, y clob.OrderState) int { return cmp.Or(rank(&x)-rank(&y), cmp.Compare(x.Sequence, y.Sequence)) })
	return orders
}

// cost is lower for the price that fills first.
func cost(o *clob.OrderState) int {
	if o.Order.Side == exchange.SIDE_BUY {
		return -int(o.Order.Subticks)
	}
	return int(o.Order.Subticks)
}

func (n *naive) resting(market uint32, side exchange.Side) []clob.OrderState {
	return n.sorted(market, func(o *clob.OrderState) bool { return o.Stage == clob.ORDER_STAGE_RESTING && o.Order.Side == side }, cost)
}

func (n *naive) queue(market uint32) []clob.OrderState {
	return n.sorted(market, (*clob.OrderState).IsQueued, func(o *clob.OrderState) int {
		return slices.Index([]bool{o.Order.TimeInForce == clob.TIME_IN_FORCE_POST_ONLY, o.Stage == clob.ORDER_STAGE_TRIGGERED, true}, true)
	})
}

func (n *naive) levels(market uint32, side exchange.Side) []clob.Level {
	levels := []clob.Level{}
	for _, o := range n.resting(market, side) {
		if len(levels) == 0 || levels[len(levels)-1].Subticks != o.Order.Subticks {
			levels = append(levels, clob.Level{Subticks: o.Order.Subticks})
		}
		last := &levels[len(levels)-1]
		last.Quantums, last.OrderCount = last.Quantums.Add(o.Open().Amount()), last.OrderCount+1
	}
	return levels
}

func (n *naive) bestPrice(market uint32, side exchange.Side) units.Subticks {
	for _, o := range n.sorted(market, func(o *clob.OrderState) bool { return o.Order.Side == side && !o.Order.IsImmediate() }, cost) {
		return o.Order.Subticks
	}
	return 0
}

func (n *naive) match(id clob.OrderId, limit int) {
	before, tif := n.clone(), n.find(id).Order.TimeInForce
	reason := n.take(id, limit)
	switch {
	case tif == clob.TIME_IN_FORCE_FOK && reason != clob.REMOVAL_REASON_FILLED:
		*n = before
		n.end(id, clob.REMOVAL_REASON_FOK_UNFILLED)
	case reason != clob.REMOVAL_REASON_UNSPECIFIED:
		n.end(id, reason)
	case tif == clob.TIME_IN_FORCE_IOC:
		n.end(id, clob.REMOVAL_REASON_IOC_REST)
	default:
		n.sequence++
		o := n.find(id)
		o.Stage, o.Sequence = clob.ORDER_STAGE_RESTING, n.sequence
	}
}

// take returns why the taker ends, if it does.
func (n *naive) take(id clob.OrderId, limit int) clob.RemovalReason {
	taker := *n.find(id)
	for met, maker := range n.resting(id.MarketId, taker.Order.Side.Opposite()) {
		switch makerID := maker.Order.Id; {
		case cost(&taker)+cost(&maker) > 0:
			return clob.REMOVAL_REASON_UNSPECIFIED
		case met == limit:
			return clob.REMOVAL_REASON_FILL_LIMIT
		case hasLapsed(makerID):
			n.end(makerID, clob.REMOVAL_REASON_EXPIRED)
		case taker.Order.TimeInForce == clob.TIME_IN_FORCE_POST_ONLY:
			return clob.REMOVAL_REASON_POST_ONLY_WOULD_CROSS
		case makerID.Subaccount == id.Subaccount:
			n.end(makerID, clob.REMOVAL_REASON_SELF_TRADE)
		case isBroke(makerID):
			n.end(makerID, clob.REMOVAL_REASON_UNDERCOLLATERALIZED)
		default:
			size := min(n.find(id).Open(), maker.Open())
			n.history = append(n.history, fillText(id, makerID, size))
			n.find(id).FilledQuantums += size
			if n.find(makerID).FilledQuantums += size; size == maker.Open() {
				n.end(makerID, clob.REMOVAL_REASON_FILLED)
			}
			if n.find(id).Open() == 0 {
				return clob.REMOVAL_REASON_FILLED
			}
		}
	}
	return clob.REMOVAL_REASON_UNSPECIFIED
}
