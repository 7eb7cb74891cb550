// Package gauge gives amounts to Prometheus, which takes only floats. The modules have none of their own.
package gauge

import (
	"math/big"

	"github.com/prometheus/client_golang/prometheus"
)

// Set sets a gauge to the float nearest to an amount.
func Set(gauge prometheus.Gauge, amount *big.Int) {
	nearest, _ := amount.Float64()
	gauge.Set(nearest)
}
