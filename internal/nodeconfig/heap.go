package nodeconfig

import "os"

// heapHeadroom is garbage that a node may make between collections, on top of Go's usual allowance. With a
// small live heap, the collector would otherwise run several times in each busy block.
const heapHeadroom = 256 << 20

// ballast is counted as live by the collector. It is never touched, so it takes no memory itself.
var ballast []byte

// TuneCollector suits the garbage collector to a node, unless the operator has set GOGC or GOMEMLIMIT.
func TuneCollector() {
	if ballast == nil && os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		ballast = make([]byte, heapHeadroom)
	}
}
