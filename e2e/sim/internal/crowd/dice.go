package crowd

import (
	"math/rand/v2"

	"github.com/clobchain/clobchain/e2e/sim/internal/model"
)

const million = 1_000_000

type dice struct{ *rand.Rand }

func (d dice) chance(percent int) bool { return d.IntN(100) < percent }

// between includes both ends.
func (d dice) between(low, high int64) int64 { return low + d.Int64N(high-low+1) }

func (d dice) side() model.Side { return oneOf(d, model.Buy, model.Sell) }

// part returns from low to high percent of an amount.
func (d dice) part(amount model.Int, low, high int64) model.Int {
	return amount.Mul(model.N(d.between(low*10_000, high*10_000))).Floor(model.N(million))
}

func pick[T any](d dice, list []T) T { return list[d.IntN(len(list))] }

func oneOf[T any](d dice, list ...T) T { return pick(d, list) }

// maybe returns the value so often, and otherwise its zero.
func maybe[T any](d dice, percent int, value T) (zero T) {
	if d.chance(percent) {
		return value
	}
	return zero
}

type weighted[T any] struct {
	weight int
	value  T
}

func draw[T any](d dice, list []weighted[T]) T {
	total := 0
	for _, item := range list {
		total += item.weight
	}
	for i, left := 0, d.IntN(total); ; i++ {
		if left -= list[i].weight; left < 0 {
			return list[i].value
		}
	}
}
