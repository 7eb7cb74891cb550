package node_test

import (
	"testing"

	"github.com/cosmos/cosmos-sdk/crypto/keyring"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/internal/nodeconfig"
	"github.com/clobchain/clobchain/testutil/node"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// dial returns a gRPC client of the node, and its markets.
func (c cli) dial() (*client.Client, client.Markets) {
	c.t.Helper()
	conn, err := client.Dial(c.GRPC)
	require.NoError(c.t, err)
	c.t.Cleanup(func() { _ = conn.Close() })
	api := client.New(conn)
	markets, err := api.Markets(c.t.Context())
	require.NoError(c.t, err)
	return api, markets
}

func (c cli) trader(api *client.Client, name string) *client.Trader {
	c.t.Helper()
	keys, err := keyring.New("clobchain", keyring.BackendTest, c.Home, nil, app.GetEncoding().Codec)
	require.NoError(c.t, err)
	signer, err := client.KeyringSigner(keys, name)
	require.NoError(c.t, err)
	trader, err := api.NewTrader(c.t.Context(), signer, client.TraderOptions{GasPrices: nodeconfig.GasPrices})
	require.NoError(c.t, err)
	return trader
}

func TestBookAndQueueOrderSurviveAKill(t *testing.T) {
	// Blocks are slow enough here for a short-term order's 40 to outlast the commands around the restart.
	c := cli{node.New(t, "--block-time", "200ms"), t}
	c.Start()
	api, markets := c.dial()
	alice, bob, carol := c.trader(api, "alice"), c.trader(api, "bob"), c.trader(api, "carol")
	ctx := t.Context()

	prices := map[string]string{"BTC-USD": "19990", "ETH-USDC": "1999"}
	bids := func(m *exchange.Market) (levels []string) {
		book, err := api.Clob.Book(ctx, &clob.QueryBookRequest{MarketId: m.Id})
		require.NoError(t, err)
		require.Empty(t, book.Asks)
		for _, l := range book.Bids {
			levels = append(levels, m.FormatQuantums(l.Quantums)+" at "+m.FormatPrice(l.Subticks))
		}
		return levels
	}
	var traded []*exchange.Market
	for ticker, price := range prices {
		info, err := markets.Find(ticker)
		require.NoError(t, err)
		traded = append(traded, &info.Market)
		require.Contains(t, c.text("tx clob place-order "+ticker+" buy 0.5 "+price+" --client-id 1 --from alice"), ": resting")
		require.Contains(t, c.text("tx clob place-order "+ticker+" sell 0.2 "+price+" --from bob"), "filled 0.2 at "+price)
		require.Equal(t, []string{"0.3 at " + price}, bids(&info.Market))
	}
	for trader, sign := range map[*client.Trader]int64{alice: 1, bob: -1} {
		res, err := api.Exchange.Subaccount(ctx, &exchange.QuerySubaccountRequest{Owner: trader.Address()})
		require.NoError(t, err)
		require.Len(t, res.Positions, 1)
		require.Equal(t, sign*2_000_000_000, res.Positions[0].Quantums)
		require.Equal(t, units.New(10_000+2*sign).Mul(units.Pow10(17)), res.Subaccount.Balance("aeth").Total)
	}

	// One order in each market, in one transaction.
	send := func(trader *client.Trader, kind clob.OrderKind, clientID uint64, side exchange.Side, size string) *client.Result {
		head, err := api.Head(ctx)
		require.NoError(t, err)
		msg := &clob.MsgBatchUpdateOrders{
			Sender: trader.Address(), Subaccount: exchange.SubaccountId{Owner: trader.Address()}, ShortTerm: !kind.IsStateful(), AllOrNothing: true,
		}
		for _, m := range traded {
			o := clob.Order{Id: clob.OrderId{MarketId: m.Id, ClientId: clientID, Kind: kind}, Side: side, GoodTilTime: head.Time.Unix() + 3600}
			if msg.ShortTerm {
				o.GoodTilTime, o.GoodTilHeight = 0, head.Height+clob.ShortTermBlocks
			}
			o.Quantums, err = m.ParseSize(size, 0)
			require.NoError(t, err)
			o.Subticks, err = m.ParsePrice(prices[m.Ticker])
			require.NoError(t, err)
			msg.Orders = append(msg.Orders, o)
		}
		res, err := trader.Do(ctx, msg)
		require.NoError(t, err)
		return res
	}
	// The queue's order is that of neither ids, kinds nor owners.
	send(carol, clob.ORDER_KIND_LONG_TERM, 9, exchange.SIDE_BUY, "0.1")
	send(alice, clob.ORDER_KIND_SHORT_TERM, 5, exchange.SIDE_BUY, "0.1")
	send(carol, clob.ORDER_KIND_LONG_TERM, 2, exchange.SIDE_BUY, "0.1")
	send(carol, clob.ORDER_KIND_SHORT_TERM, 3, exchange.SIDE_BUY, "0.1")

	c.Restart()
	api, _ = c.dial()
	for _, m := range traded {
		require.Equal(t, []string{"0.7 at " + prices[m.Ticker]}, bids(m))
	}
	sweep := send(c.trader(api, "bob"), clob.ORDER_KIND_LONG_TERM, 4, exchange.SIDE_SELL, "0.65")
	block, err := api.BlockEvents(ctx, sweep.Height, "")
	require.NoError(t, err)
	makers := map[uint32][]uint64{}
	for _, event := range block.Events {
		if fill := event.GetFill(); fill != nil {
			makers[fill.MarketId] = append(makers[fill.MarketId], fill.Maker.OrderId.ClientId)
		}
	}
	for _, m := range traded {
		require.Equal(t, []uint64{1, 9, 5, 2, 3}, makers[m.Id], m.Ticker)
		require.Equal(t, []string{"0.05 at " + prices[m.Ticker]}, bids(m))
	}
	c.text("query exchange invariants")
}
