package keeper

import (
	"strings"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"google.golang.org/protobuf/encoding/protowire"

	clob "github.com/clobchain/clobchain/x/clob/types"
	"github.com/clobchain/clobchain/x/events/types"
)

// Counting from the finished list keeps metrics out of the rules, and counts nothing that was undone.
var (
	placements = promauto.NewCounterVec(prometheus.CounterOpts{Name: "clobchain_orders_placed_total", Help: "Accepted orders, by kind."}, []string{"kind"})
	removals   = promauto.NewCounterVec(prometheus.CounterOpts{Name: "clobchain_orders_removed_total", Help: "Ended orders, by reason."}, []string{"reason"})
	events     = promauto.NewCounterVec(prometheus.CounterOpts{Name: "clobchain_events_total", Help: "Entries of the blocks' event lists, by kind."}, []string{"kind"})
)

func count(parts [][]byte) {
	kinds, reasons := map[string]int{}, map[clob.RemovalReason]int{}
	for _, part := range parts {
		for _, entry := range types.List(part).Entries() {
			if kinds[entry.Kind]++; entry.Kind == "order_removed" {
				reasons[reasonOf(entry.Body)]++
			}
		}
	}
	for kind, n := range kinds {
		events.WithLabelValues(kind).Add(float64(n))
		if placed, ok := strings.CutSuffix(kind, "_placed"); ok {
			placements.WithLabelValues(strings.TrimSuffix(placed, "_order")).Add(float64(n))
		}
	}
	for reason, n := range reasons {
		removals.WithLabelValues(strings.ToLower(strings.TrimPrefix(reason.String(), "REMOVAL_REASON_"))).Add(float64(n))
	}
}

// reasonOf reads one field of an EventOrderRemoved, without the cost of decoding the others.
func reasonOf(body []byte) clob.RemovalReason {
	const reasonField = 4
	for len(body) > 0 {
		number, kind, size := protowire.ConsumeTag(body)
		if body = body[size:]; number == reasonField {
			reason, _ := protowire.ConsumeVarint(body)
			return clob.RemovalReason(reason)
		}
		body = body[protowire.ConsumeFieldValue(number, kind, body):]
	}
	return clob.REMOVAL_REASON_UNSPECIFIED
}
