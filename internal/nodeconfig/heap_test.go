package nodeconfig

import (
	"runtime"
	"runtime/metrics"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func TestTheCollectorsAllowanceFollowsTheLiveHeap(t *testing.T) {
	t.Setenv("GOGC", "")
	t.Setenv("GOMEMLIMIT", "")
	settlesAt := func(percent uint64) {
		require.Eventually(t, func() bool {
			runtime.GC()
			setting := []metrics.Sample{{Name: "/gc/gogc:percent"}}
			metrics.Read(setting)
			return setting[0].Value.Uint64() == percent
		}, time.Minute, time.Millisecond)
	}
	TuneCollector()
	settlesAt(mostAllowance)
	live := make([]byte, 2*heapHeadroom)
	settlesAt(leastAllowance)
	runtime.KeepAlive(live)
	settlesAt(mostAllowance)
}
