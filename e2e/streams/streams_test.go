package streams_test

import (
	"context"
	"fmt"
	"iter"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/stream"
	"github.com/clobchain/clobchain/testutil/node"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

func TestStreams(t *testing.T) {
	s := start(t, node.New(t))
	s.run("a book's feed equals its query", testBookFeed)
	s.run("watch", testWatch)
	s.run("WebSocket", testWebSocket)
	s.run("a restart", testResumeAfterRestart)
}

func TestLimits(t *testing.T) {
	n := node.New(t)
	n.Configure("app.toml", map[string]any{"streams.max-lag-blocks": "many"})
	require.Contains(t, n.Run("start").Stderr, `streams.max-lag-blocks in app.toml is "many"`)
	for key, value := range map[string]int{
		"max-lag-blocks": 8, "keep-event-blocks": 30, "max-connections": 3, "max-subscriptions-per-connection": 2, "max-message-bytes": 700000,
	} {
		n.Configure("app.toml", map[string]any{"streams." + key: value})
	}
	s := start(t, n)
	s.run("connections and subscriptions", testCounts)
	s.run("slow readers", testSlowReaders)
	s.run("cursors", testCursors)
}

// open subscribes without the client's retries, and returns the first message or the refusal.
func (s scene) open(conn *grpc.ClientConn, topic string, cursor int64) (stream.Stream_SubscribeClient, error) {
	call, err := stream.NewStreamClient(conn).Subscribe(s.ctx, &stream.SubscribeRequest{Topic: topic, Cursor: cursor})
	require.NoError(s.t, err)
	_, err = call.Recv()
	return call, client.Typed(err)
}

// admitted subscribes once the node has noticed that earlier connections are gone.
func (s scene) admitted(conn *grpc.ClientConn, topic string) (call stream.Stream_SubscribeClient) {
	s.await("room", func() bool {
		var err error
		call, err = s.open(conn, topic, 0)
		return err == nil
	})
	return call
}

func testCounts(s scene) {
	first := s.dial(s.GRPC)
	s.admitted(first, "prices")
	s.admitted(first, "trades:BTC-USD")
	_, err := s.open(first, "book:BTC-USD", 0)
	require.ErrorIs(s.t, err, stream.ErrLimit)
	require.ErrorContains(s.t, err, "at most 2 subscriptions")

	ws := s.socket()
	ws.subscribe("prices")
	ws.subscribe("book:BTC-USD")
	ws.send(`{"op":"subscribe","topic":"trades:BTC-USD"}`)
	require.Equal(s.t, "limit_reached", ws.next("error")["code"])

	s.admitted(s.dial(s.GRPC), "prices")
	_, err = s.open(s.dial(s.GRPC), "prices", 0)
	require.ErrorContains(s.t, err, "at most 3 stream connections")
	require.Equal(s.t, "limit_reached", s.socket().next("error")["code"])

	require.NoError(s.t, first.Close())
	s.admitted(s.dial(s.GRPC), "prices")
}

func testSlowReaders(s scene) {
	alice := s.desk(s.direct, "alice", "BTC-USD")
	// A fixed window, which gRPC would otherwise grow to hold megabytes.
	call := s.admitted(s.dial(s.GRPC, grpc.WithStaticStreamWindowSize(1<<16)), alice.trader.Topic())
	ws := s.socket()
	ws.subscribe(alice.trader.Topic())

	orders := slices.Repeat([]client.Order{{Side: client.Buy, Size: "0.001", Price: "19000", TimeInForce: client.IOC, ShortTerm: true}}, 1000)
	for range 20 { // 10 MB of JSON, more than a socket's buffers hold
		_, err := alice.Batch(s.ctx, client.Batch{Orders: orders})
		require.NoError(s.t, err, "blocks go on")
	}
	s.waitBlocks(10)

	var err error
	for err == nil {
		_, err = call.Recv()
	}
	require.Equal(s.t, codes.Aborted, status.Code(err), err)
	require.ErrorContains(s.t, err, "more than 8 blocks behind")
	require.Equal(s.t, "slow_reader", ws.next("error")["code"])

	// A block that also cancels 999 orders makes a message of over 800 kB.
	resting := slices.Repeat([]client.Order{{Side: client.Buy, Size: "0.001", Price: "19000", ShortTerm: true, Blocks: 39}}, 999)
	_, err = alice.Batch(s.ctx, client.Batch{Orders: resting})
	require.NoError(s.t, err)
	head := s.height()
	both := &clob.MsgBatchUpdateOrders{Sender: alice.trader.Address(), Subaccount: alice.trader.Subaccount, ShortTerm: true, CancelAllMarketIds: []uint32{alice.Market.Id}}
	for _, o := range alice.orders().Orders {
		o.Order.TimeInForce, o.Order.GoodTilHeight = client.IOC, head+30
		o.Order.Id.ClientId = alice.trader.NextClientID()
		both.Orders = append(both.Orders, o.Order)
	}
	res, err := alice.trader.Do(s.ctx, both)
	require.NoError(s.t, err)
	ws = s.socket()
	ws.send(fmt.Sprintf(`{"op":"subscribe","topic":%q,"cursor":%d}`, alice.trader.Topic(), res.Height-1))
	refusal := ws.next("")
	require.Equal(s.t, "message_too_large", refusal["code"], "%d bytes: %.500s", len(text(refusal)), text(refusal))
}

func testCursors(s scene) {
	conn := s.dial(s.GRPC)
	s.admitted(conn, "prices")
	head := s.WaitForHeight(40)
	for want, request := range map[error]stream.SubscribeRequest{
		stream.ErrCursorTooOld:   {Topic: "trades:BTC-USD", Cursor: 2},
		stream.ErrCursorAhead:    {Topic: "prices", Cursor: head + 10_000},
		stream.ErrInvalidRequest: {Topic: "book:BTC-USD:0"},
		stream.ErrMarketNotFound: {Topic: "book:DOGE"},
	} {
		_, err := s.open(conn, request.Topic, request.Cursor)
		require.ErrorIs(s.t, err, want)
	}
	_, err := s.direct.BlockEvents(s.ctx, 3, "")
	require.ErrorContains(s.t, err, "pruned")

	for update, err := range client.New(conn).Subscribe(s.ctx, "trades:BTC-USD", 2) {
		require.NoError(s.t, err)
		require.True(s.t, update.Gap && update.Snapshot)
		break
	}
}

func (s scene) pull(topic string) func() client.Update {
	ctx, cancel := context.WithCancel(s.ctx)
	next, stop := iter.Pull2(s.direct.Subscribe(ctx, topic, 0))
	s.t.Cleanup(func() {
		cancel()
		stop()
	})
	return func() client.Update {
		update, err, ok := next()
		require.True(s.t, ok)
		require.NoError(s.t, err)
		return update
	}
}

// The node stops although it has subscribers, and they go on where they were.
func testResumeAfterRestart(s scene) {
	alice, bob := s.desk(s.direct, "alice", "BTC-USD"), s.desk(s.direct, "bob", "BTC-USD")
	next := s.pull("trades:BTC-USD")
	cursor := next().Cursor
	ws := s.socket()
	ws.subscribe("prices")
	s.Stop()
	require.Equal(s.t, "shutting_down", ws.next("error")["code"])
	s.Start()

	alice.place(client.Order{Side: client.Buy, Size: "0.3", Price: "19000"})
	sold := bob.place(client.Order{Side: client.Sell, Size: "0.3", Price: "19000"})
	var update client.Update
	reconnected := false
	for ; cursor < sold.Height; cursor++ {
		update = next()
		require.Equal(s.t, cursor+1, update.Cursor)
		reconnected = reconnected || update.Reconnected
	}
	require.True(s.t, reconnected)
	require.Len(s.t, update.Trades, 1)
	require.Equal(s.t, sold.Outcome.Fills[0].TradeID, update.Trades[0].TradeId)
}
