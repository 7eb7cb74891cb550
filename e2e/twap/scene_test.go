// Package twap_test runs TWAP orders on the simulated chain.
package twap_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

// fiveLegs is a TWAP of five minutes with no tolerance.
var fiveLegs = tu.Twap(5*time.Minute, time.Minute, 0)

// scene is a chain without fees, with BTC at 20,000.
type scene struct {
	*tu.Chain
	t                 *testing.T
	btc               *tu.Market
	alice, bob, carol tu.Trader
}

func newScene(t *testing.T, options ...tu.Option) scene {
	t.Helper()
	return sceneOf(t, tu.NewChain(t, append(options, tu.WithoutFees())...))
}

func sceneOf(t *testing.T, c *tu.Chain) scene {
	t.Helper()
	return scene{c, t, c.Market("BTC-USD"), c.Trader("alice"), c.Trader("bob"), c.Trader("carol")}
}

// after commits a block so much later than the last.
func (s scene) after(d time.Duration, txs ...[]byte) {
	s.t.Helper()
	s.Advance(d)
	s.MustBlock(txs...)
}

// legs returns the suborders that the last block made in a market, as "2@20000".
func (s scene) legs(m *tu.Market) (legs []string) {
	s.t.Helper()
	for _, event := range tu.Events[*clob.EventTwapSuborderPlaced](s.Chain) {
		if o := event.Order; o.Id.MarketId == m.Id {
			legs = append(legs, m.FormatSize(o.Quantums)+"@"+m.FormatPrice(o.Subticks))
		}
	}
	return legs
}

func (s scene) progress(placed *clob.MsgPlaceOrder) clob.TwapOrderPlacement {
	s.t.Helper()
	id := placed.Order.Id
	res, err := clob.NewQueryClient(s.Conn()).Twap(s.t.Context(), &clob.QueryTwapRequest{
		Owner: id.Subaccount.Owner, SubaccountNumber: id.Subaccount.Number, MarketId: id.MarketId, ClientId: id.ClientId,
	})
	require.NoError(s.t, err)
	return res.Twap
}

func (s scene) requireLeft(placed *clob.MsgPlaceOrder, legs uint32, quantums uint64) {
	s.t.Helper()
	p := s.progress(placed)
	require.Equal(s.t, legs, p.RemainingLegs, "legs")
	require.Equal(s.t, quantums, uint64(p.RemainingQuantums), "quantums")
}

// leg names a TWAP's suborder, for Order, Removal and Cancel.
func leg(placed *clob.MsgPlaceOrder, number uint64) *clob.MsgPlaceOrder {
	return &clob.MsgPlaceOrder{Sender: placed.Sender, Order: clob.Order{Id: placed.Order.Id.Linked(clob.ORDER_KIND_TWAP_SUBORDER, number)}}
}
