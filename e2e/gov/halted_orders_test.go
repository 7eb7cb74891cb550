package gov_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func TestOrdersInAHaltedMarketCanBeCancelledAndNotChanged(t *testing.T) {
	for _, status := range []exchange.MarketStatus{exchange.MARKET_STATUS_PAUSED, exchange.MARKET_STATUS_DEMOLISHED} {
		t.Run(status.String(), func(t *testing.T) {
			// A demolished market ends its own orders, here one a block and the best bid first.
			d := newDesk(t, tu.WithGenesis(clob.ModuleName, func(g *clob.GenesisState) { g.Params.MaxItemsPerStep = 1 }))
			m := d.Market("ETH-USDC")
			stateful, shortTerm := d.alice.Buy(m, "1", "1900"), d.alice.Buy(m, "1", "1900", tu.ShortTerm)
			d.MustBlock(d.bob.Tx(d.bob.Buy(m, "1", "1990")), d.alice.Tx(stateful), d.alice.Tx(shortTerm))
			d.MustPass(setStatus(m, status))
			require.Equal(t, status, m.Info().Market.Status)

			var txs [][]byte
			for _, order := range []*clob.MsgPlaceOrder{stateful, shortTerm} {
				for _, size := range []string{"0.5", "2"} {
					txs = append(txs, d.alice.Tx(&clob.MsgModifyOrder{Sender: order.Sender, Change: clob.OrderChange{OrderId: order.Order.Id, Quantums: m.Size(size)}}))
				}
			}
			block := d.NextBlock(append(txs, d.alice.Tx(tu.Cancel(stateful)), d.alice.Tx(tu.Cancel(shortTerm)))...)
			for _, result := range block.Txs[:len(txs)] {
				require.ErrorIs(t, result.Err(), exchange.ErrMarketNotActive)
			}
			require.Equal(t, clob.REMOVAL_REASON_USER_CANCELLED, d.Removal(stateful))
			require.Equal(t, clob.REMOVAL_REASON_USER_CANCELLED, d.Removal(shortTerm))
			require.Equal(t, "0", d.alice.Held())
		})
	}
}
