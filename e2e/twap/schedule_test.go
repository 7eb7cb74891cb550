package twap_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

func TestLegsCatchUpToThreeTimesTheirShare(t *testing.T) {
	s := newScene(t)
	twap, start := s.alice.Buy(s.btc, "10", "0", fiveLegs), s.Now().Unix()
	s.alice.Must(twap)
	s.requireLeft(twap, 4, 100_000_000_000)
	first := s.progress(twap).Suborder.Order
	require.Equal(t, leg(twap, 1).Order.Id, first.Id)
	require.EqualValues(t, 20_000_000_000, first.Quantums)
	require.EqualValues(t, 200_000_000, first.Subticks)
	require.Equal(t, start+3, first.GoodTilTime)
	require.Empty(t, s.btc.Bids(), "it is first matched in the next block")

	s.after(time.Second)
	require.Equal(t, []string{"2@20000"}, s.btc.Bids(), "the leg rests, and the parent does not")
	require.Equal(t, "4000", s.alice.Held(), "only the leg holds")

	s.after(29 * time.Second)
	require.Equal(t, clob.REMOVAL_REASON_EXPIRED, s.Removal(leg(twap, 1)))
	require.Equal(t, "0", s.alice.Held())
	s.requireLeft(twap, 4, 100_000_000_000)

	s.after(29 * time.Second)
	require.Empty(t, s.legs(s.btc), "one second early")
	for i, quantums := range []uint64{25_000_000_000, 33_333_000_000, 50_000_000_000, 60_000_000_000} {
		require.Equal(t, start+60*int64(i+1), s.progress(twap).NextLegTime)
		s.SetTime(time.Unix(start+60*int64(i+1), 0))
		s.MustBlock()
		require.EqualValues(t, quantums, s.Order(leg(twap, uint64(i+2))).Order.Quantums)
		s.requireLeft(twap, uint32(3-i), 100_000_000_000)
		s.after(2 * time.Second)
	}
	require.Equal(t, clob.ORDER_STATUS_ACTIVE, s.Order(twap).Status, "its last leg still rests")
	require.Zero(t, s.progress(twap).NextLegTime)

	s.after(time.Second)
	require.Equal(t, clob.REMOVAL_REASON_EXPIRED, s.Removal(twap))
	require.Empty(t, s.alice.Orders())
}

func TestLegPrices(t *testing.T) {
	s := newScene(t)
	fivePercent := tu.Twap(5*time.Minute, time.Minute, 50_000)
	cases := []struct {
		oracle  string
		options tu.OrderOption
		limit   string
		want    []string
	}{
		{"20000", fivePercent, "0", []string{"2@21000", "2@19000"}},
		{"20000.5", fiveLegs, "0", []string{"2@20001", "2@20000"}},
		{"20000.00000000000001", fiveLegs, "0", []string{"2@20001", "2@20000"}},
		{"20000.5", fiveLegs, "19500", []string{"2@19500", "2@19500"}},
	}
	for _, tc := range cases {
		buy, sell := s.alice.Buy(s.btc, "10", tc.limit, tc.options), s.alice.Sell(s.btc, "10", tc.limit, tc.options)
		s.MustBlock(s.PriceTx("BTC", tc.oracle), s.alice.Tx(buy, sell))
		require.Equal(t, tc.want, s.legs(s.btc), "oracle %s", tc.oracle)
		s.alice.Must(tu.Cancel(buy), tu.Cancel(sell))
	}

	s.alice.Must(s.alice.Buy(s.btc, "10", "0", fivePercent))
	s.after(time.Minute, s.PriceTx("BTC", "22000"))
	require.Equal(t, []string{"2.5@23100"}, s.legs(s.btc), "each leg takes the oracle of its own block")
}

func TestCancelledScheduleDoesNotRunForTheNextOrderWithItsID(t *testing.T) {
	s := newScene(t)
	old := s.alice.Buy(s.btc, "10", "0", fiveLegs, tu.ClientID(7))
	s.alice.Must(old)
	s.after(time.Second)
	s.after(time.Second, s.alice.Tx(tu.Cancel(old)))
	require.Equal(t, clob.REMOVAL_REASON_USER_CANCELLED, s.Removal(old))
	require.Equal(t, clob.REMOVAL_REASON_LINKED_ORDER_ENDED, s.Removal(leg(old, 1)))
	require.Empty(t, s.btc.Bids())
	require.Equal(t, "0", s.alice.Held())

	again := s.alice.Buy(s.btc, "5", "0", fiveLegs, tu.ClientID(7))
	s.after(18*time.Second, s.alice.Tx(again))
	require.Equal(t, []string{"1@20000"}, s.legs(s.btc))
	s.after(40 * time.Second)
	require.Empty(t, s.legs(s.btc), "the old order's second leg was due now")
	s.after(20 * time.Second)
	require.Equal(t, []string{"1.25@20000"}, s.legs(s.btc))
	s.requireLeft(again, 3, 50_000_000_000)
}

func TestCancelBeatsALegsFirstMatch(t *testing.T) {
	s := newScene(t)
	twap := s.alice.Buy(s.btc, "10", "0", fiveLegs)
	s.MustBlock(s.bob.Tx(s.bob.Sell(s.btc, "10", "20000")), s.alice.Tx(twap))
	s.after(time.Second, s.alice.Tx(&clob.MsgCancelAll{Sender: s.alice.String(), Subaccount: s.alice.ID}))
	require.Equal(t, clob.REMOVAL_REASON_USER_CANCELLED, s.Removal(twap))
	require.Len(t, tu.Events[*clob.EventOrderRemoved](s.Chain), 2, "one for the parent and one for the leg")
	require.Equal(t, []string{"10@20000"}, s.btc.Asks())
}

func TestLegsBeyondABlocksCapWait(t *testing.T) {
	s := newScene(t, tu.WithGenesis(clob.ModuleName, func(g *clob.GenesisState) { g.Params.MaxItemsPerStep = 2 }))
	last := s.alice.Buy(s.btc, "15", "0", fiveLegs, tu.ClientID(100))
	s.alice.Must(s.alice.Buy(s.btc, "5", "0", fiveLegs), s.alice.Buy(s.btc, "10", "0", fiveLegs), last)
	require.Equal(t, []string{"1@20000", "2@20000"}, s.legs(s.btc))
	s.after(time.Second)
	require.Equal(t, []string{"3@20000"}, s.legs(s.btc))
	require.Equal(t, s.Now().Unix()+60, s.progress(last).NextLegTime)
}
