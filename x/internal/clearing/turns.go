package clearing

import (
	"container/heap"
	"iter"
	"maps"
	"slices"

	"github.com/clobchain/clobchain/x/internal/backing"
)

// lane is one market's troubles, as a heap with the most money at stake on top. Stakes are compared only
// within a denom: anyone can launch a market in one of their own, in which any sum costs nothing.
type lane []*backing.Trouble

func (q lane) Len() int           { return len(q) }
func (q lane) Less(i, j int) bool { return backing.ByStake(q[i], q[j]) < 0 }
func (q lane) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *lane) Push(item any)     { *q = append(*q, item.(*backing.Trouble)) }

func (q *lane) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

func (q lane) top() *backing.Trouble { return q[0] }

func (q *lane) next() *backing.Trouble { return heap.Pop(q).(*backing.Trouble) }

// lanesOf sorts troubles into the lanes of their markets, in the order of their turns. Those of market 0 are left out.
func lanesOf(troubles []*backing.Trouble, marketOf func(*backing.Trouble) uint32) (lanes []*lane) {
	byMarket := map[uint32]*lane{}
	for _, t := range troubles {
		id := marketOf(t)
		if id == 0 {
			continue
		}
		if byMarket[id] == nil {
			byMarket[id] = &lane{}
		}
		byMarket[id].Push(t)
	}
	for _, id := range slices.Sorted(maps.Keys(byMarket)) {
		heap.Init(byMarket[id])
		lanes = append(lanes, byMarket[id])
	}
	return largestFirst(lanes)
}

// largestFirst reorders lanes that are by market id. Each denom keeps its places, and gives the first of them
// to the lane with the most at stake. So where a budget does not reach every market, it is dust that waits.
func largestFirst(lanes []*lane) []*lane {
	byDenom := map[string][]*lane{}
	for _, q := range slices.SortedFunc(slices.Values(lanes), func(x, y *lane) int { return backing.ByStake(x.top(), y.top()) }) {
		byDenom[q.top().Denom] = append(byDenom[q.top().Denom], q)
	}
	for i, q := range lanes {
		denom := q.top().Denom
		lanes[i], byDenom[denom] = byDenom[denom][0], byDenom[denom][1:]
	}
	return lanes
}

// inTurns yields the first trouble of each lane, then the second of each, and so on.
func inTurns(troubles []*backing.Trouble, marketOf func(*backing.Trouble) uint32) iter.Seq[*backing.Trouble] {
	return func(yield func(*backing.Trouble) bool) {
		for lanes := lanesOf(troubles, marketOf); len(lanes) > 0; {
			for _, q := range lanes {
				if !yield(q.next()) {
					return
				}
			}
			lanes = slices.DeleteFunc(lanes, func(q *lane) bool { return q.Len() == 0 })
		}
	}
}
