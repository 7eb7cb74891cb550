package maker

import (
	"github.com/clobchain/clobchain/client/tracker"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// A quote lives for quoteBlocks, and is renewed when it has renewBlocks left. A node that is some blocks
// behind the stream's still takes it.
const quoteBlocks, renewBlocks = clob.ShortTermBlocks - 5, 10

type modify struct {
	id clob.OrderId
	to tracker.Quote
}

// actions is what turns the orders into the wanted quotes.
type actions struct {
	cancels  []clob.OrderId
	modifies []modify
	places   []tracker.Quote

	// room is the size that may still be added. Until a request has run, the order that it changes can fill
	// too, so a new size counts in full beside the old one.
	room   units.Amount
	market *exchange.Market
}

// diff returns the fewest actions for one side, after the block at a height. An order in a wanted slot stays,
// and one that is not wanted moves to an empty slot, which is one action where a cancel and a place are two.
// Orders in flight are left alone. Whatever then fills, and whenever, it is no more than room.
func diff(market *exchange.Market, orders []tracker.Order, wanted []tracker.Quote, room units.Amount, height int64) actions {
	a := actions{room: room, market: market}
	holders, isWanted := map[tracker.Slot]tracker.Order{}, map[tracker.Slot]bool{}
	for _, q := range wanted {
		isWanted[q.Slot] = true
	}
	var spare []tracker.Order
	for _, o := range orders {
		holders[o.Slot], a.room = o, a.room.Sub(o.Quantums.Amount()).Sub(o.Next.Quantums.Amount())
		if o.Status == tracker.PendingModify {
			holders[o.Next.Slot] = o
		} else if o.Status == tracker.Resting && !isWanted[o.Slot] {
			spare = append(spare, o)
		}
	}
	for _, q := range wanted {
		q.GoodTilHeight = height + quoteBlocks
		switch o, held := holders[q.Slot]; {
		case held && o.Status == tracker.Resting:
			// A change costs the place in the queue, so a quote is topped up only when half of it has gone.
			due := o.GoodTilHeight <= height+renewBlocks || o.Subticks != q.Subticks
			if !due && o.Quantums > q.Quantums {
				q.GoodTilHeight = o.GoodTilHeight
			}
			if due || o.Quantums > q.Quantums || o.Quantums <= q.Quantums/2 && a.affords(q.Quantums) {
				a.change(o, q)
			}
		case held:
		case len(spare) > 0:
			a.change(spare[0], q)
			spare = spare[1:]
		case a.affords(q.Quantums):
			a.places, a.room = append(a.places, q), a.room.Sub(q.Quantums.Amount())
		}
	}
	for _, o := range spare {
		a.cancels = append(a.cancels, o.ID)
	}
	return a
}

func (a *actions) affords(size units.Quantums) bool { return !a.room.LT(size.Amount()) }

func (a *actions) change(o tracker.Order, to tracker.Quote) {
	switch {
	case o.Quantums != to.Quantums && a.affords(to.Quantums):
		a.room = a.room.Sub(to.Quantums.Amount())
	case o.Quantums <= to.Quantums && allows(a.market, o.Quantums, to.Subticks):
		to.Quantums = 0 // keeping the open size adds nothing
	default:
		a.cancels = append(a.cancels, o.ID)
		return
	}
	a.modifies = append(a.modifies, modify{o.ID, to})
}
