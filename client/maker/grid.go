package maker

import (
	"math"

	"github.com/clobchain/clobchain/client/tracker"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// grid prices quotes at multiples of its spacing, and a level is such a multiple. So when the price moves by
// one level, one order a side moves and the others keep their place in the queue.
type grid struct {
	market  *exchange.Market
	spacing units.Subticks
	spread  units.Ppm
	size    units.Quantums
	levels  int
}

// quotes returns one side around a price in nanoticks, best first, with sizes that add up to at most room.
func (g grid) quotes(side exchange.Side, middle, room units.Amount) (quotes []tracker.Quote) {
	half := max(int64(g.spread)/2, 1) // never 0, where the best bid and ask could meet
	best, outward := exchange.ShiftFloor(middle, -half, g.spacing), int64(-1)
	if side == exchange.SIDE_SELL {
		best, outward = exchange.ShiftCeil(middle, half, g.spacing), 1
	} else if !exchange.Nanoticks(best).LT(middle) {
		return nil // the price has fallen below the first level
	}
	level, _ := g.level(best)
	for ; len(quotes) < g.levels && level > 0 && uint64(level) <= math.MaxUint64/uint64(g.spacing); level += outward {
		size, _ := units.Min(g.size.Amount(), room.AtLeastZero()).Uint64()
		q := tracker.Quote{Slot: tracker.Slot{Side: side, Level: level}, Subticks: units.Subticks(level) * g.spacing, Quantums: units.Quantums(size)}
		if q.Quantums -= q.Quantums % g.market.StepQuantums; !allows(g.market, q.Quantums, q.Subticks) {
			break
		}
		quotes, room = append(quotes, q), room.Sub(q.Quantums.Amount())
	}
	return quotes
}

// level returns the level of a price, and whether the price is on the grid.
func (g grid) level(price units.Subticks) (int64, bool) {
	return int64(price / g.spacing), price%g.spacing == 0
}

// allows reports whether a market takes an order of this size, at a price that is on its tick.
func allows(m *exchange.Market, size units.Quantums, price units.Subticks) bool {
	return size != 0 && size%m.StepQuantums == 0 && !m.Value(size, price).LT(m.MinValue)
}
