package clearing_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

// interestAlone is what a long of 400 BTC pays in an hour with no premium.
const interestAlone = "-33.333334"

// fundingAfter lets hours pass, and returns what alice's BTC position has received since it last changed.
func (w *world) fundingAfter(hours int) string {
	for range hours {
		w.Advance(time.Hour)
		w.NextBlock()
	}
	return usd(w.alice.Position(w.btc).UnsettledFunding)
}

// The rate is 2% ÷ 8 + 0.01% ÷ 24 an hour.
func TestBookAboveTheMarkSetsFundingWithNoTrade(t *testing.T) {
	for name, tc := range map[string]struct {
		size  string
		hours int
		paid  string
	}{
		"100,000 for a day":     {"5", 24, "-6010"},
		"8,000,000 for an hour": {"400", 1, "-20033.333334"},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			w.trade(w.btc, w.alice, w.eve, tc.size, "20000")
			w.dave.Must(w.dave.Buy(w.btc, "50", "20400"), w.dave.Sell(w.btc, "50", "20410"))
			require.Equal(t, tc.paid, w.fundingAfter(tc.hours))
		})
	}
}

func TestDustTradeInsideTheSpreadSetsNoPremium(t *testing.T) {
	w := newWorldWithFees(t)
	w.trade(w.btc, w.alice, w.eve, "400", "20000")
	w.dave.Must(w.dave.Buy(w.btc, "50", "19700"), w.dave.Sell(w.btc, "50", "20300"))
	w.trade(w.btc, w.sub(w.eve, 1, "10"), w.sub(w.eve, 2, "10"), "0.0001", "20299")
	require.Equal(t, interestAlone, w.fundingAfter(1))
}

func TestLiquidatorsOrderFarThroughTheBookSetsNoPremium(t *testing.T) {
	w := newWorldWithFees(t)
	w.SetPrice("BTC", "20500")
	dust := w.sub(w.eve, 1, "0.11")
	dust.Must(lever(dust, w.btc, 20, isolated))
	w.trade(w.btc, dust, w.bob, "0.0001", "20500")
	w.SetPrice("BTC", "20000")
	w.trade(w.btc, w.alice, w.eve, "400", "20000")
	w.NextBlock(w.dave.Tx(w.dave.Buy(w.btc, "50", "19999"), w.dave.Sell(w.btc, "50", "20001")), w.eve.Tx(takeOver(w.eve, dust, w.btc, "0.0001", "40000")))
	for _, fill := range tu.Events[*clob.EventFill](w.Chain) {
		require.LessOrEqual(t, fill.Subticks, w.btc.Price("22000"), "a fill beyond the band")
	}
	w.Advance(54 * time.Second)
	w.trade(w.btc, w.carol, w.bob, "1", "20000")
	require.Equal(t, interestAlone, w.fundingAfter(1))
}
