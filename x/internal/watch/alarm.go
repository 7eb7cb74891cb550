package watch

import (
	"container/heap"
	"slices"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/backing"
)

// roundingUnits is more than the rounding of a position's value, funding and maintenance margin can move its backing.
const roundingUnits = 4

// Once one alarm in rebuildShare has sounded, making a heap of the others costs less than popping many more.
const rebuildShare = 32

// maxAllowance, in nanoticks, is more than any price.
var maxAllowance = units.Pow2(96)

// arm shares a backing's slack evenly among its positions, and sets each one's alarm where it would have
// lost its share. So the backing is healthy while no alarm has sounded. It returns false if the slack is too small.
func (a *account) arm(b backing.Backing, slack units.Amount) bool {
	if !slack.IsPositive() {
		return false
	}
	backs := func(g *leg) bool { return backing.Of(b.Markets, a.Account, g.market.Market).ID == b.ID }
	var legs [8]*leg
	backed := legs[:0]
	for _, g := range a.legs {
		if len(a.legs) == 1 || backs(g) {
			backed = append(backed, g)
		}
	}
	share := units.Min(slack, types.MaxValue).DivFloor(units.New(int64(len(backed)))).Sub(units.New(roundingUnits))
	for _, g := range backed {
		if !share.IsPositive() || !g.arm(share) {
			return false
		}
	}
	return true
}

func (g *leg) arm(share units.Amount) bool {
	m, side := g.market, g.side()
	if m.Mark.Nanoticks.IsZero() {
		return false
	}
	// The level is rounded down, so the true one may have a nanotick further to fall.
	allowance := units.Min(m.PriceFloor(share, units.New(g.quantums).Abs()), maxAllowance).Sub(units.New(1))
	if allowance.IsNegative() {
		return false
	}
	if g.armed != 0 && !g.alarm.GT(side.level) && !g.alarm.LT(side.level.Sub(allowance)) {
		return true // it stands early enough already
	}
	// An eighth is kept back, so that the next few fills need not move it.
	g.alarm = side.level.Sub(allowance).Add(allowance.DivFloor(units.New(8)))
	if g.armed == 0 {
		heap.Push(&side.alarms, g)
	} else {
		heap.Fix(&side.alarms, g.armed-1)
	}
	return true
}

func (g *leg) disarm() {
	if g.armed != 0 {
		heap.Remove(&g.side().alarms, g.armed-1)
	}
}

// alarmed is an account whose alarm has sounded, with its serial at hand for sorting.
type alarmed struct {
	serial  uint64
	account *account
}

// takeSounded disarms the positions whose alarm the level has passed, and appends their accounts to a list.
func (s *side) takeSounded(list []alarmed) []alarmed {
	take := func(g *leg) bool {
		if !g.alarm.GT(s.level) {
			return false
		}
		list = append(list, alarmed{g.account.serial, g.account})
		return true
	}
	for range len(s.alarms)/rebuildShare + 1 {
		if len(s.alarms) == 0 || !take(s.alarms[0]) {
			return list
		}
		heap.Pop(&s.alarms)
	}
	s.alarms = slices.DeleteFunc(s.alarms, func(g *leg) bool {
		g.armed = 0
		return take(g)
	})
	for i, g := range s.alarms {
		g.armed = i + 1
	}
	heap.Init(&s.alarms)
	return list
}

// alarms is a heap with the highest alarm on top.
type alarms []*leg

func (h alarms) Len() int           { return len(h) }
func (h alarms) Less(i, j int) bool { return h[i].alarm.GT(h[j].alarm) }

func (h alarms) Swap(i, j int) {
	h[i], h[j] = h[j], h[i]
	h[i].armed, h[j].armed = i+1, j+1
}

func (h *alarms) Push(item any) {
	g := item.(*leg)
	*h = append(*h, g)
	g.armed = len(*h)
}

func (h *alarms) Pop() any {
	last := len(*h) - 1
	g := (*h)[last]
	(*h)[last], g.armed = nil, 0
	*h = (*h)[:last]
	return g
}
