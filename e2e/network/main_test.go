// Package network_test runs several appd processes on loopback, and breaks them. It is not part of
// "make test": see "make test-network".
package network_test

import (
	"flag"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/testutil/node"
)

var (
	enabled = flag.Bool("network", false, "run the network tests; with -short, each fault happens once")
	seed    = flag.Uint64("seed", 0, "the seed of the orders and of the moments of faults (default: a new one)")
)

// patience bounds each wait, so that a broken network ends its test. No result depends on it.
const patience = 3 * time.Minute

func TestMain(m *testing.M) { node.Main(m) }

func optIn(t *testing.T) {
	t.Helper()
	if !*enabled {
		t.Skip("run by make test-network")
	}
}

func newRandom(t *testing.T) *rand.Rand {
	t.Helper()
	if *seed == 0 {
		*seed = rand.Uint64()
	}
	t.Logf("-seed %d", *seed)
	return rand.New(rand.NewPCG(*seed, 0))
}

// await repeats a check until it gives no error.
func await(t *testing.T, what string, check func() error) {
	t.Helper()
	for deadline := time.Now().Add(patience); ; time.Sleep(100 * time.Millisecond) {
		err := check()
		if err == nil {
			return
		}
		require.True(t, time.Now().Before(deadline), "still waiting for %s: %v", what, err)
	}
}
