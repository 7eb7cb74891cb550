package nodeconfig

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

const (
	// heapHeadroom is the garbage that a node may make between collections. Go's own allowance, as much as is
	// live, has a small heap collected several times in each busy block, and doubles a large one.
	heapHeadroom = 384 << 20
	// The least and the most that the allowance is, in per cent of the live heap.
	leastAllowance, mostAllowance = 50, 400
)

var tuning sync.Once

// TuneCollector suits the garbage collector to a node, unless the operator has set GOGC or GOMEMLIMIT.
func TuneCollector() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		tuning.Do(retune)
	}
}

// retune sets the allowance, now and after each collection.
func retune() {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(allowance(live[0].Value.Uint64()))
	runtime.AddCleanup(new(*byte), func(struct{}) { retune() }, struct{}{})
}

func allowance(liveBytes uint64) int {
	return int(min(max(100*heapHeadroom/max(liveBytes, 1), leastAllowance), mostAllowance))
}
