// Package steps times the steps of a block. Metrics are only ever written: no result depends on one.
package steps

import (
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"
)

var seconds = promauto.NewHistogramVec(prometheus.HistogramOpts{
	Name: "clobchain_block_step_seconds", Help: "The time that each step of a block takes.",
	Buckets: prometheus.ExponentialBuckets(0.0001, 4, 9),
}, []string{"step"})

// Run runs a step, and records how long it took.
func Run(name string, step func()) {
	start := time.Now()
	step()
	seconds.WithLabelValues(name).Observe(time.Since(start).Seconds())
}
