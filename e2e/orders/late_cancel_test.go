package orders_test

import (
	"bytes"
	"testing"
	"time"

	"cosmossdk.io/log"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

// lateCancels returns the metric for one of the three replicas, which all write to it.
func lateCancels(t *testing.T) float64 {
	t.Helper()
	families, err := prometheus.DefaultGatherer.Gather()
	require.NoError(t, err)
	for _, family := range families {
		if family.GetName() == "clobchain_late_cancels_total" {
			return family.GetMetric()[0].GetCounter().GetValue() / 3
		}
	}
	require.FailNow(t, "the metric is not registered")
	return 0
}

func TestLateCancelsAreCountedAloneAndInBatches(t *testing.T) {
	d := newDesk(t)
	bid, unknown := d.buy(d.alice, "1", "19000", tu.GoodFor(time.Minute)), d.buy(d.alice, "1", "19000")
	d.block(bid)
	before := lateCancels(t)

	_, _, err := d.SimulateMsgs(d.alice.Account, tu.Cancel(bid), tu.Cancel(bid))
	require.ErrorIs(t, err, clob.ErrStatefulOrderCancellationFailedForAlreadyRemovedOrder)
	require.Equal(t, before, lateCancels(t), "a simulation does not count")

	batch, whole := d.alice.Batch(), d.alice.Batch()
	batch.Cancels = []clob.OrderRef{tu.Cancel(bid).Ref, tu.Cancel(unknown).Ref, tu.Cancel(bid).Ref}
	whole.Cancels, whole.AllOrNothing = batch.Cancels, true
	d.Advance(time.Minute)
	d.NextBlock(d.txs(tu.Cancel(bid), tu.Cancel(unknown), batch, whole)...)
	require.InDelta(t, before+4, lateCancels(t), 0.01, "one alone, two in the batch, and the one that undid the other batch")
}

func TestALateCancelIsNotLoggedAsAnError(t *testing.T) {
	var logged bytes.Buffer
	d := newDesk(t, tu.WithLogger(log.NewLogger(&logged, log.OutputJSONOption())), tu.WithPlacementGuard(func(_ sdk.Context, o *clob.Order) error {
		if o.Id.Kind == clob.ORDER_KIND_SHORT_TERM {
			panic("a fault")
		}
		return nil
	}))
	bid := d.buy(d.alice, "1", "19000", tu.GoodFor(time.Minute))
	d.block(bid)
	d.Advance(time.Minute)
	logged.Reset()
	require.ErrorIs(t, d.try(tu.Cancel(bid)), clob.ErrStatefulOrderCancellationFailedForAlreadyRemovedOrder)
	require.NotRegexp(t, `"level":"(error|warn)"`, logged.String())

	require.Error(t, d.try(d.buy(d.alice, "1", "19000", tu.ShortTerm)))
	require.Contains(t, logged.String(), `"level":"error"`, "a real fault is")
}
