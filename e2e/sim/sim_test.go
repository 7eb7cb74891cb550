// Package sim_test is the seeded simulator of the whole exchange. See docs/testing.md.
package sim_test

import (
	"flag"
	"fmt"
	"maps"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"testing"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/e2e/sim/internal/bridge"
	"github.com/clobchain/clobchain/e2e/sim/internal/crowd"
)

var (
	firstSeed = flag.Uint64("first", 1, "the first seed")
	seedCount = flag.Uint64("seeds", 0, "how many seeds to run; 0 runs a few, and then more until everything has happened")
	blocks    = flag.Int("blocks", 36, "blocks of trading in each seed")
	trace     = flag.Bool("trace", false, "print the transactions and events of every block")
)

const (
	fewSeeds = 3
	// enoughSeeds is how many seeds must between them bring about every kind of event. The rarest
	// come in about one seed of ten.
	enoughSeeds = 100
	// blocksToLeave is ample for every trader to get out.
	blocksToLeave = 40
)

// quickSeeds between them bring about every kind of event, which saves the short run a search.
var quickSeeds = []uint64{12, 13, 14, 16}

// totals adds up what the seeds report.
type totals struct {
	sync.Mutex
	census     bridge.Census
	remainders map[string]sdk.Coins
}

func newTotals() *totals { return &totals{census: bridge.Census{}, remainders: map[string]sdk.Coins{}} }

func TestSimulation(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(600)) // collecting takes a fifth of the time otherwise
	all, seed := newTotals(), *firstSeed
	if *seedCount == 0 {
		for _, chosen := range quickSeeds {
			t.Run(fmt.Sprint("chosen seed ", chosen), func(t *testing.T) { simulate(t, chosen, all) })
		}
		fmt.Println("Chosen seeds", quickSeeds)
		for ; seed < *firstSeed+fewSeeds || seed < *firstSeed+enoughSeeds && !t.Failed() && len(all.census.Missing()) > 0; seed++ {
			t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) { simulate(t, seed, all) })
		}
	} else {
		t.Run("all", func(t *testing.T) {
			for i := range *seedCount {
				t.Run(fmt.Sprint("seed ", *firstSeed+i), func(t *testing.T) {
					t.Parallel()
					simulate(t, *firstSeed+i, all)
				})
			}
		})
		seed += *seedCount
	}
	fmt.Printf("Seeds %d to %d:\n%s", *firstSeed, seed-1, all.census)
	for _, name := range slices.Sorted(maps.Keys(all.remainders)) {
		fmt.Printf("Left as %s: [%s]\n", name, all.remainders[name])
	}
	if !t.Failed() && (*seedCount == 0 || *seedCount >= enoughSeeds) {
		require.Empty(t, all.census.Missing(), "these never happened")
	}
}

func simulate(t *testing.T, seed uint64, all *totals) {
	people, pair := bridge.Start(t, seed)
	var block crowd.Block
	defer func() {
		if t.Failed() {
			t.Log(pair.Describe(block))
			t.Logf("to run it again: make sim SIM_FLAGS='-first %d -seeds 1 -blocks %d -trace'", seed, *blocks)
		}
	}()
	run := func() {
		if differences := pair.Run(block); len(differences) > 0 {
			t.Fatalf("%d differences at height %d, causes first:\n%s", len(differences), pair.Chain.Height(), strings.Join(differences[:min(len(differences), 12)], "\n"))
		}
		if *trace {
			t.Log(pair.Describe(block))
		}
	}
	for range *blocks {
		block = people.Next()
		run()
	}
	for left := blocksToLeave; ; left-- {
		var more bool
		if block, more = people.Leave(); !more {
			break
		}
		require.Positive(t, left, "the traders cannot all leave")
		run()
	}
	remainders := pair.Remainders()

	all.Lock()
	defer all.Unlock()
	all.census["block"] += int(pair.Chain.Height())
	for kind, count := range pair.Census {
		all.census[kind] += count
	}
	for name, coins := range remainders {
		all.remainders[name] = all.remainders[name].Add(coins...)
	}
}
