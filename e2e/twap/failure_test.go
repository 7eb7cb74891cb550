package twap_test

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func TestFailedLegEndsOnlyItsOwnTwap(t *testing.T) {
	// Legs that are due at one time run in the order of their owners' addresses.
	names := slices.SortedFunc(slices.Values([]string{"alice", "bob", "carol"}), func(x, y string) int {
		return strings.Compare(tu.NewAccount(x).String(), tu.NewAccount(y).String())
	})
	for name, tc := range map[string]struct {
		withdraw string
		fault    func() error
		reason   clob.RemovalReason
		panics   int
	}{
		"no margin left":          {"1000000", func() error { return nil }, clob.REMOVAL_REASON_UNDERCOLLATERALIZED, 0},
		"a refusal":               {"1", func() error { return errors.New("no") }, clob.REMOVAL_REASON_INTERNAL_ERROR, 0},
		"a panic after its write": {"1", func() error { panic("broken") }, clob.REMOVAL_REASON_INTERNAL_ERROR, 1},
	} {
		t.Run(name, func(t *testing.T) {
			s := newScene(t, tu.WithPlacementGuard(func(_ sdk.Context, o *clob.Order) error {
				if o.Id.Leg == 2 && o.Id.Subaccount.Owner == tu.NewAccount(names[1]).String() {
					return tc.fault()
				}
				return nil
			}))
			var twaps []*clob.MsgPlaceOrder
			var txs [][]byte
			for _, name := range names {
				trader := s.Trader(name)
				twap := trader.Buy(s.btc, "10", "0", fiveLegs)
				twaps, txs = append(twaps, twap), append(txs, trader.Tx(twap))
			}
			s.MustBlock(txs...)
			s.after(30 * time.Second)
			second := s.Trader(names[1])
			second.Must(&exchange.MsgWithdraw{Sender: second.String(), Amount: tu.USDC(tc.withdraw)})
			before := second.Subaccount().Subaccount

			s.after(30 * time.Second)
			require.Equal(t, []string{"2.5@20000", "2.5@20000"}, s.legs(s.btc))
			require.Equal(t, tc.reason, s.Removal(twaps[1]))
			require.Equal(t, clob.ORDER_STATUS_FAILED, s.Order(twaps[1]).Status)
			require.Len(t, tu.Events[*exchange.EventItemFailed](s.Chain), tc.panics)
			require.Equal(t, before.Balances, second.Subaccount().Subaccount.Balances)
			require.Equal(t, before.TradeNonce, second.Subaccount().Subaccount.TradeNonce)
			require.Empty(t, second.Orders())
			s.requireLeft(twaps[0], 3, 100_000_000_000)
			s.requireLeft(twaps[1], 4, 100_000_000_000)
			s.requireLeft(twaps[2], 3, 100_000_000_000)

			s.after(time.Second)
			require.Equal(t, []string{"5@20000"}, s.btc.Bids())
		})
	}
}
