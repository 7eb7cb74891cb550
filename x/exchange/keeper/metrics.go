package keeper

import (
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"

	"github.com/clobchain/clobchain/internal/gauge"
)

// Metrics are only ever written: no result depends on one.
var shortage = promauto.NewGaugeVec(prometheus.GaugeOpts{
	Name: "clobchain_pool_shortage", Help: "Debts that no fund could pay and fees have not yet made good, in denom units. Absent while there are none.",
}, []string{"denom"})

func (k *Keeper) reportShortages(ctx sdk.Context) {
	shortage.Reset()
	for _, coin := range k.Shortages(ctx) {
		gauge.Set(shortage.WithLabelValues(coin.Denom), coin.Amount.BigInt())
	}
}
