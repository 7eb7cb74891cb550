// Package promises_test has self-interested traders try to break the promises of clearing, and checks each
// promise on the chain after every block. See docs/testing.md.
package promises_test

import (
	"flag"
	"fmt"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

var (
	firstSeed = flag.Uint64("first", 1, "the first seed")
	seedCount = flag.Uint64("seeds", quickSeeds, "how many seeds to run")
	blocks    = flag.Int("blocks", 30, "blocks in each seed")
	trace     = flag.Bool("trace", false, "print the transactions and events of every block")
)

// quickSeeds is how many seeds must between them make every check at least once.
const quickSeeds = 40

func TestPromises(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(600)) // collecting takes a fifth of the time otherwise
	all := newCensus()
	// One at a time, so that -failfast stops at the first seed that fails.
	for seed := *firstSeed; seed < *firstSeed+*seedCount; seed++ {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) { simulate(t, seed, all) })
	}
	fmt.Printf("Seeds %d to %d:\n%s", *firstSeed, *firstSeed+*seedCount-1, all)
	if !t.Failed() && *seedCount >= quickSeeds {
		require.Empty(t, all.missing(), "these checks were never made")
	}
}

func simulate(t *testing.T, seed uint64, all *census) {
	w := newWorld(t, seed)
	if *trace {
		t.Log(w.setting)
	}
	for range *blocks {
		block := w.planBlock()
		results := w.chain.NextBlock(w.sign(block)...).Txs
		events, after := w.events(), w.read()
		broken := auditBlock(w, block, results, events, after, all)
		if *trace || len(broken) > 0 {
			t.Log(describe(w, block, results, events, after))
		}
		if len(broken) > 0 {
			t.Fatalf("at height %d:\n%s\n%s\nto run it again: make promises PROMISES_FLAGS='-first %d -seeds 1 -blocks %d -trace'",
				w.chain.Height(), w.withNames(strings.Join(broken, "\n")), w.setting, seed, *blocks)
		}
		w.books = after
	}
	for _, result := range w.chain.App().ExchangeKeeper.CheckInvariants(w.chain.Ctx()) {
		require.Empty(t, result.Failure, "the invariant %q fails", result.Name)
	}
}
