package twap_test

import (
	"strings"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
)

// replicas is how many apps of one simulated chain write to this process's metrics.
const replicas = 3

// gather returns each counter, gauge and histogram's count by its name and label, as "orders_placed_total twap".
func gather(t *testing.T) map[string]float64 {
	t.Helper()
	families, err := prometheus.DefaultGatherer.Gather()
	require.NoError(t, err)
	values := map[string]float64{}
	for _, family := range families {
		for _, m := range family.GetMetric() {
			name := strings.TrimPrefix(family.GetName(), "clobchain_")
			for _, label := range m.GetLabel() {
				name += " " + label.GetValue()
			}
			values[name] = m.GetCounter().GetValue() + m.GetGauge().GetValue() + float64(m.GetHistogram().GetSampleCount())
		}
	}
	return values
}

func TestMetrics(t *testing.T) {
	s := newScene(t)
	before := gather(t)
	stop := s.alice.Sell(s.btc, "1", "18000", tu.Stop("19000"))
	s.MustBlock(
		s.alice.Tx(s.alice.Buy(s.btc, "10", "0", fiveLegs), stop, s.alice.Buy(s.btc, "1", "22000", tu.Stop("21000"))),
		s.bob.Tx(s.bob.Sell(s.btc, "0.5", "20000")),
		s.carol.Tx(s.carol.Buy(s.btc, "1", "19000", tu.ShortTerm, tu.FOK)),
	)
	require.EqualValues(t, 3, gather(t)["waiting_orders"])

	// Neither what is undone nor what is simulated counts.
	require.Error(t, s.alice.Do(s.alice.Buy(s.btc, "1", "19000"), stop).Err())
	_, _, err := s.SimulateMsgs(s.bob.Account, s.bob.Buy(s.btc, "1", "19000"))
	require.NoError(t, err)
	s.after(5*time.Second, s.alice.Tx(tu.Cancel(stop)))

	after := gather(t)
	require.EqualValues(t, 2, after["waiting_orders"])
	want := map[string]float64{
		"orders_placed_total twap": 1, "orders_placed_total twap_suborder": 1, "orders_placed_total conditional": 2,
		"orders_placed_total long_term": 1, "orders_placed_total short_term": 1,
		"orders_removed_total filled": 1, "orders_removed_total fok_unfilled": 1, "orders_removed_total expired": 1,
		"orders_removed_total user_cancelled": 1,
	}
	got := map[string]float64{}
	for name, value := range after {
		if strings.HasPrefix(name, "orders_") && value != before[name] {
			got[name] = (value - before[name]) / replicas
		}
	}
	require.Equal(t, want, got)
	for _, step := range strings.Fields("expire scheduled_cancels clean_up settle admit match liquidate resume twap trigger write publish") {
		name := "block_step_seconds " + step
		require.EqualValues(t, 3*replicas, after[name]-before[name], "%s is timed once in each of three blocks", step)
	}
}
