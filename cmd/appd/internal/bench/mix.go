package bench

import clob "github.com/clobchain/clobchain/x/clob/types"

// owners is the number of traders in every benchmark. Even ones buy and odd ones sell, so none meets itself.
const owners = 1000

// splitMix is SplitMix64. A tape must be the same in every language that writes one.
type splitMix uint64

func (s *splitMix) below(bound int) int {
	*s += 0x9E3779B97F4A7C15
	z := uint64(*s)
	z = (z ^ z>>30) * 0xBF58476D1CE4E5B9
	z = (z ^ z>>27) * 0x94D049BB133111EB
	return int((z ^ z>>31) % uint64(bound))
}

// mix draws the actions of all benchmarks: mostly quotes near a wandering mid, and as many cancels.
type mix struct {
	splitMix
	mid, steps int
}

// quote is an order in ticks and steps.
type quote struct {
	price, size int
	timeInForce clob.TimeInForce
}

// cancels begins an action, and reports whether it is a cancel.
func (m *mix) cancels(full bool) bool {
	if m.steps%200 == 0 {
		m.mid += m.below(3) - 1
	}
	m.steps++
	return full && m.below(100) < 90
}

// pick takes a random element out of a list.
func pick[T any](m *mix, list *[]T) T {
	at, last := m.below(len(*list)), len(*list)-1
	picked := (*list)[at]
	(*list)[at], *list = (*list)[last], (*list)[:last]
	return picked
}

func (m *mix) quote(owner int) quote {
	q, ticks := quote{timeInForce: clob.TIME_IN_FORCE_GTC}, 0
	switch kind := m.below(100); {
	case kind < 7:
		q.timeInForce, ticks, q.size = clob.TIME_IN_FORCE_IOC, -m.below(20), 1+m.below(150)
	case kind < 10:
		ticks, q.size = -m.below(5), 1+m.below(150)
	default:
		if kind < 55 {
			q.timeInForce = clob.TIME_IN_FORCE_POST_ONLY
		}
		ticks, q.size = 1+m.below(1+m.below(750)), 1+m.below(100)
	}
	q.price = m.mid + away(owner)*ticks
	return q
}

// away is the direction in which an owner's prices get less likely to fill.
func away(owner int) int { return owner%2*2 - 1 }
