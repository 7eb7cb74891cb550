package twap_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func TestTermsAtTheirLimits(t *testing.T) {
	s := newScene(t)
	const second = time.Second
	for _, tc := range []struct {
		name, size, price string
		twap              tu.OrderOption
		want              error
	}{
		{"the shortest", "1", "0", tu.Twap(300*second, 30*second, 0), nil},
		{"the longest", "1", "0", tu.Twap(86_400*second, 3600*second, 0), nil},
		{"one leg", "1", "0", tu.Twap(300*second, 300*second, 0), nil},
		{"too short", "1", "0", tu.Twap(299*second, 299*second, 0), clob.ErrInvalidTwap},
		{"too long", "1", "0", tu.Twap(86_430*second, 30*second, 0), clob.ErrInvalidTwap},
		{"no interval", "1", "0", tu.Twap(300*second, 0, 0), clob.ErrInvalidTwap},
		{"too frequent", "1", "0", tu.Twap(580*second, 29*second, 0), clob.ErrInvalidTwap},
		{"too rare", "1", "0", tu.Twap(7202*second, 3601*second, 0), clob.ErrInvalidTwap},
		{"an interval that does not divide", "1", "0", tu.Twap(300*second, 70*second, 0), clob.ErrInvalidTwap},
		{"the widest tolerance", "1", "0", tu.Twap(300*second, 60*second, 999_999), nil},
		{"a tolerance of 100%", "1", "0", tu.Twap(300*second, 60*second, 1_000_000), clob.ErrInvalidTwap},
		{"a negative tolerance", "1", "0", tu.Twap(300*second, 60*second, -1), clob.ErrInvalidTwap},
		{"a limit and a tolerance", "1", "20000", tu.Twap(300*second, 60*second, 1), clob.ErrInvalidTwap},
		{"legs of one step and the minimum value", "0.0005", "10000", fiveLegs, nil},
		{"legs below a step", "0.0004", "20000", fiveLegs, clob.ErrInvalidTwap},
		{"legs below the minimum value", "0.0005", "9999", fiveLegs, clob.ErrValueTooSmall},
	} {
		require.ErrorIs(t, s.alice.Do(s.alice.Buy(s.btc, tc.size, tc.price, tc.twap)).Err(), tc.want, tc.name)
	}
	s.SetPrice("BTC", "9999")
	require.ErrorIs(t, s.alice.Do(s.alice.Buy(s.btc, "0.0005", "0", fiveLegs)).Err(), clob.ErrValueTooSmall, "at the oracle's price")
	require.ErrorIs(t, s.alice.Do(s.alice.Buy(s.btc, "1", "0", fiveLegs, tu.GoodFor(239*second))).Err(), clob.ErrInvalidLifetime)
	require.EqualValues(t, 5, s.alice.Subaccount().Subaccount.StatefulOrderCount)
}

func TestDuplicateFailsCheckTx(t *testing.T) {
	s := newScene(t)
	twap := s.alice.Buy(s.btc, "10", "0", fiveLegs)
	s.alice.Must(twap)
	err := s.CheckTx(s.alice.Tx(twap)).Err()
	require.ErrorIs(t, err, clob.ErrStatefulOrderAlreadyExists)
	require.ErrorContains(t, err, "A stateful order with this OrderId already exists")
	require.ErrorIs(t, s.alice.Do(twap).Err(), clob.ErrStatefulOrderAlreadyExists, "also where a proposer puts it in a block")
	s.requireLeft(twap, 4, 100_000_000_000)
}

func TestCollateralIsCheckedAtFullSize(t *testing.T) {
	s := newScene(t, tu.WithBalance("alice", tu.USDC("20999.999999")), tu.WithBalance("bob", tu.USDC("21000")))
	fivePercent := tu.Twap(5*time.Minute, time.Minute, 50_000)
	require.ErrorIs(t, s.alice.Do(s.alice.Buy(s.btc, "10", "0", fivePercent)).Err(), exchange.ErrInsufficientFunds)
	require.Equal(t, "0", s.alice.Held())
	s.bob.Must(s.bob.Buy(s.btc, "10", "0", fivePercent))
	require.Equal(t, "4200", s.bob.Held())
}

func TestTwapCountsOnceAndItsLegsNotAtAll(t *testing.T) {
	s := newScene(t, tu.WithGenesis(clob.ModuleName, func(g *clob.GenesisState) { g.Params.MaxStatefulOrders = 2 }))
	s.alice.Must(s.alice.Buy(s.btc, "10", "0", fiveLegs))
	s.alice.Must(s.alice.Buy(s.btc, "5", "0", fiveLegs))
	require.Equal(t, []string{"1@20000"}, s.legs(s.btc), "a leg is placed at the limit")
	require.ErrorIs(t, s.alice.Do(s.alice.Buy(s.btc, "1", "19000")).Err(), clob.ErrTooManyOrders)
}

func TestOnlyTheChainPlacesAndChangesLegs(t *testing.T) {
	s := newScene(t)
	twap, forged := s.alice.Buy(s.btc, "10", "0", fiveLegs), s.alice.Buy(s.btc, "1", "20000")
	s.alice.Must(twap)
	forged.Order.Id = leg(twap, 2).Order.Id
	require.ErrorIs(t, s.alice.Do(forged).Err(), clob.ErrInvalidOrder)
	for _, id := range []clob.OrderId{twap.Order.Id, leg(twap, 1).Order.Id} {
		modify := &clob.MsgModifyOrder{Sender: twap.Sender, Change: clob.OrderChange{OrderId: id, Quantums: s.btc.Size("1")}}
		require.ErrorIs(t, s.alice.Do(modify).Err(), clob.ErrInvalidOrder)
	}
	require.Equal(t, []string{"2@20000"}, s.btc.Bids())
}
