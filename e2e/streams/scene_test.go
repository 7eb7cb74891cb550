// Package streams_test runs the streams, the client and the market maker against a real node.
package streams_test

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"google.golang.org/grpc"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/testutil/node"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func TestMain(m *testing.M) { node.Main(m) }

const (
	patience  = 90 * time.Second
	broadcast = "/cosmos.tx.v1beta1.Service/BroadcastTx"
	subscribe = "/clobchain.stream.v1.Stream/Subscribe"
)

// scene is a running devnet with a proxy, for one test or subtest.
type scene struct {
	*node.Node
	t     *testing.T
	ctx   context.Context
	proxy *node.Proxy
	// direct goes around the proxy, and proxied through it.
	direct, proxied *client.Client
}

func start(t *testing.T, n *node.Node) scene {
	t.Helper()
	n.Start()
	return connect(t, n)
}

func connect(t *testing.T, n *node.Node) scene {
	t.Helper()
	s := scene{Node: n, t: t, ctx: t.Context(), proxy: n.Proxy()}
	s.direct, s.proxied = client.New(s.dial(n.GRPC)), client.New(s.dial(s.proxy.Address))
	return s
}

func (s scene) run(name string, test func(scene)) {
	s.t.Run(name, func(t *testing.T) {
		var cancel context.CancelFunc
		s.t = t
		s.ctx, cancel = context.WithTimeout(t.Context(), 3*patience)
		defer cancel()
		defer s.proxy.SetRule(nil)
		defer s.proxy.Restore()
		test(s)
	})
}

func (s scene) dial(address string, options ...grpc.DialOption) *grpc.ClientConn {
	conn, err := client.Dial(address, options...)
	require.NoError(s.t, err)
	s.t.Cleanup(func() { _ = conn.Close() })
	return conn
}

// desk is a trader in one market.
type desk struct {
	*client.Desk
	trader *client.Trader
	scene  scene
}

func (s scene) desk(api *client.Client, name, ticker string) desk {
	s.t.Helper()
	key, err := client.OpenKey(s.Home, "test", name)
	require.NoError(s.t, err)
	trader, err := api.NewTrader(s.ctx, key, client.TraderOptions{})
	require.NoError(s.t, err)
	d, err := trader.Desk(s.ctx, ticker)
	require.NoError(s.t, err)
	return desk{d, trader, s}
}

func (d desk) place(order client.Order) client.Report {
	d.scene.t.Helper()
	report, err := d.Place(d.scene.ctx, order)
	require.NoError(d.scene.t, err)
	return report
}

func (d desk) position() string {
	d.scene.t.Helper()
	position, err := d.Position(d.scene.ctx)
	require.NoError(d.scene.t, err)
	return position
}

func (d desk) orders() *clob.QueryOrdersResponse {
	d.scene.t.Helper()
	res, err := d.scene.direct.Clob.Orders(d.scene.ctx, &clob.QueryOrdersRequest{Owner: d.trader.Address(), MarketId: d.Market.Id})
	require.NoError(d.scene.t, err)
	return res
}

func sideName(side exchange.Side) string {
	return strings.ToLower(strings.TrimPrefix(side.String(), "SIDE_"))
}

// quotes returns live orders as "buy 1@19990".
func (d desk) quotes() (quotes []string) {
	for _, o := range d.orders().Orders {
		quotes = append(quotes, fmt.Sprintf("%s %s@%s", sideName(o.Order.Side), d.Market.FormatSize(o.Open()), d.Market.FormatPrice(o.Order.Subticks)))
	}
	return quotes
}

func (s scene) height() int64 {
	s.t.Helper()
	return s.WaitForHeight(1)
}

func (s scene) waitBlocks(count int64) { s.WaitForHeight(s.height() + count) }

// await polls in the test's own goroutine, so that the condition may use require.
func (s scene) await(what string, condition func() bool) {
	s.t.Helper()
	for deadline := time.Now().Add(patience); !condition(); time.Sleep(20 * time.Millisecond) {
		require.True(s.t, time.Now().Before(deadline), "waited in vain for %s", what)
	}
}
