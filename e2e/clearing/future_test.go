package clearing_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

// lastSeconds keeps BTC at 20,000 for 29:50 of the future's last half hour, and then sets it to 18,500.
// The future will settle at 19,991.67.
func (w *world) lastSeconds() {
	w.SetTime(time.Unix(w.future.ExpiryTime-1800, 0))
	w.NextBlock()
	w.SetTime(time.Unix(w.future.ExpiryTime-10, 0))
	w.SetPrice("BTC", "18500")
}

func TestShortThatIsSureToGoBankruptAtExpiryCannotOpen(t *testing.T) {
	w := newWorldWithFees(t)
	short := w.sub(w.eve, 1, "160000")
	short.Must(lever(short, w.future, 20, isolated))
	w.lastSeconds()
	offer := short.Sell(w.future, "170", "18500", tu.IOC)
	w.MustBlock(w.eve.Tx(w.eve.Buy(w.future, "170", "18500")), short.Tx(offer))
	require.Equal(t, clob.REMOVAL_REASON_UNDERCOLLATERALIZED, w.Removal(offer))

	w.blocks(12)
	require.Equal(t, "100000", fund(w.future))
	require.Equal(t, "3000000", worth(w.eve, short))
}

func TestLongThatIsSafeAtExpiryIsNotLiquidated(t *testing.T) {
	w := newWorld(t)
	long := w.sub(w.alice, 1, "20000")
	w.trade(w.future, long, w.bob, "10", "20000")
	w.lastSeconds()
	require.Error(t, w.eve.Do(takeOver(w.eve, long, w.future, "10", "18000")).Err())

	w.blocks(12)
	require.Equal(t, "19916.666666", long.Total())
}

// The future's asks stay 4% above its mark, which is past the short's bankruptcy price of 21,840.
func TestShortIsClosedOutThoughTheBasisKeepsTheBookAway(t *testing.T) {
	w := newWorld(t)
	short := w.sub(w.alice, 1, "104000")
	short.Must(lever(short, w.future, 20, isolated))
	w.trade(w.future, w.eve, short, "100", "20800")
	cancelAll := &clob.MsgCancelAll{Sender: w.dave.String(), Subaccount: w.dave.ID}
	rise := func(mark int) {
		w.MustBlock(w.PriceTx("BTC", fmt.Sprint(mark)), w.dave.Tx(cancelAll, w.dave.Sell(w.future, "100", fmt.Sprint(mark*104/100))))
	}
	for _, mark := range []int{21_250, 21_500} {
		rise(mark)
		w.blocks(untilTheChainActs)
		require.Equal(t, "-100", short.Size(w.future))
	}

	rise(21_750)
	require.Equal(t, []string{"100 for 2184000"}, deleveraged(w, w.future, short))
	require.Equal(t, "0", worth(short))
	require.Equal(t, "100000", fund(w.future))
	w.requireTrading(w.future, "21750")
}
