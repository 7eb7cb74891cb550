package model

import (
	"cmp"
	"slices"
)

// A move is one of the four things that a price can do to untriggered orders.
type move int

const (
	fireOnFall move = iota
	fireOnRise
	newHigh
	newLow
)

// rank turns a price so that the move reaches lower ranks first.
func (mv move) rank(price int64) int64 {
	if mv == fireOnFall || mv == newLow {
		return -price
	}
	return price
}

// waiter is an untriggered order, as one move sees it.
type waiter struct {
	rank, place int64
	order       *Order
}

func (a waiter) compare(b waiter) int {
	return cmp.Or(cmp.Compare(a.rank, b.rank), cmp.Compare(a.place, b.place))
}

func (w *World) waiters(m *Market, mv move) (list []waiter) {
	for _, o := range w.Orders {
		switch {
		case o.ID.Market != m.ID || o.Stage != Untriggered || o.FiresOnFall() != (mv == fireOnFall || mv == newHigh):
		case mv <= fireOnRise:
			list = append(list, waiter{mv.rank(o.Trigger), o.place, o})
		case o.Condition.Type == Trailing:
			list = append(list, waiter{mv.rank(o.Best), o.place, o})
		}
	}
	return sorted(list, waiter.compare)
}

// sweep is a price that still has to be shown to the orders that waited when it came.
type sweep struct {
	market     uint32
	move       move
	rank, time int64
	last       waiter
}

// reach returns how far the oracle went in this block, and then the trades if they went further. Trades
// count only near the oracle, and only if they come to the trigger value.
func (w *World) reach(m *Market, mv move) []int64 {
	clamp, low, high := 5*w.Params.Orders.MinPriceChange, m.High, m.Low
	var value Int
	for _, t := range m.trades {
		value = value.Add(m.Value(t.Size, t.Price))
		low, high = min(low, max(t.Price, shiftUp(m.Mark, -clamp, 1))), max(high, min(t.Price, shiftDown(m.Mark, clamp, 1)))
	}
	if value.Less(m.wholeQuote(m.Risk.TriggerValue)) {
		low, high = m.High, m.Low
	}
	return slices.Compact([][]int64{fireOnFall: {m.High, low}, fireOnRise: {m.Low, high}, newHigh: {m.Low}, newLow: {m.High}}[mv])
}

func (w *World) newSweeps() (sweeps []sweep) {
	for _, m := range Filter(w.Markets, w.canTrade) {
		var bySource [2][]sweep
		for mv := fireOnFall; mv <= newLow; mv++ {
			list := w.waiters(m, mv)
			for source, price := range w.reach(m, mv) {
				if len(list) > 0 && list[0].rank <= mv.rank(price) {
					bySource[source] = append(bySource[source], sweep{market: m.ID, move: mv, rank: mv.rank(price), time: w.stamp()})
				}
			}
		}
		sweeps = slices.Concat(sweeps, bySource[0], bySource[1])
	}
	return sweeps
}

func (w *World) trigger() {
	sweeps := slices.Clone(w.sweeps)
	var last []sweep
	for _, next := range w.newSweeps() {
		// It takes the place of the oldest sweep that it goes as far as, and of all such.
		covered := func(s sweep) bool { return s.market == next.market && s.move == next.move && s.rank <= next.rank }
		if at := slices.IndexFunc(sweeps, covered); at >= 0 {
			sweeps = slices.Insert(slices.DeleteFunc(sweeps, covered), at, next)
		} else {
			last = append(last, next)
		}
	}
	fires := func(s sweep) bool { return s.move <= fireOnRise }
	sweeps, _ = w.workOff(append(sweeps, last...), fires)

	// Trailing has a budget of its own, waits for its market's firing, and lets markets take turns.
	trails := func(s sweep) bool {
		return !slices.ContainsFunc(sweeps, func(other sweep) bool { return other.market == s.market && fires(other) })
	}
	left, glutton := w.workOff(sweeps, trails)
	w.sweeps = append(Filter(left, func(s sweep) bool { return s.market != glutton }), Filter(left, func(s sweep) bool { return s.market == glutton })...)
}

// workOff advances some sweeps. It returns all that are not over, and the market that used the budget up.
func (w *World) workOff(sweeps []sweep, chosen func(sweep) bool) (left []sweep, glutton uint32) {
	budget := w.Params.Orders.ItemsPerStep
	for _, s := range sweeps {
		m := w.Market(s.market)
		if chosen(s) && w.canTrade(m) && budget > 0 {
			if budget -= w.advance(m, &s, budget); budget > 0 {
				continue
			}
			glutton = m.ID
		}
		if !chosen(s) || !m.isSettling() {
			left = append(left, s)
		}
	}
	return left, glutton
}

func (w *World) advance(m *Market, s *sweep, budget int) (used int) {
	reached := first(Filter(w.waiters(m, s.move), func(x waiter) bool {
		// Touching a trigger fires it, but a best price must be passed.
		return (x.rank < s.rank || x.rank == s.rank && s.move <= fireOnRise) && (s.last.order == nil || x.compare(s.last) > 0)
	}), budget)
	for _, x := range reached {
		switch s.last = x; {
		case x.place > s.time || !w.mayAct(x.order):
		case s.move <= fireOnRise:
			w.fire(m, x.order)
		default:
			x.order.trail(s.move.rank(s.rank))
			x.order.place = w.stamp()
		}
	}
	return len(reached)
}
