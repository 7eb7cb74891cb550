package streams_test

import (
	"encoding/json"
	"fmt"
	"net"
	"net/http"
	"strings"
	"time"

	"github.com/gorilla/websocket"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/client"
)

type socket struct {
	scene
	conn *websocket.Conn
}

func (s scene) dialSocket(header http.Header) (*websocket.Conn, error) {
	conn, res, err := new(websocket.Dialer).DialContext(s.ctx, "ws://"+s.REST+"/clobchain/stream/v1/ws", header)
	if res != nil {
		_ = res.Body.Close()
	}
	return conn, err
}

func (s scene) socket() socket {
	conn, err := s.dialSocket(nil)
	require.NoError(s.t, err)
	s.t.Cleanup(func() { _ = conn.Close() })
	require.NoError(s.t, conn.NetConn().(*net.TCPConn).SetReadBuffer(1<<17))
	require.NoError(s.t, conn.SetReadDeadline(time.Now().Add(3*patience)))
	return socket{s, conn}
}

func (s socket) send(text string) {
	require.NoError(s.t, s.conn.WriteMessage(websocket.TextMessage, []byte(text)))
}

// next returns the next message of a type, or of any for "". An error is never skipped.
func (s socket) next(kind string) map[string]any {
	s.t.Helper()
	for {
		var message map[string]any
		require.NoError(s.t, s.conn.ReadJSON(&message))
		if kind == "" || message["type"] == kind {
			return message
		}
		require.NotEqual(s.t, "error", message["type"], message)
	}
}

func (s socket) subscribe(topic string) map[string]any {
	s.t.Helper()
	s.send(fmt.Sprintf(`{"op":"subscribe","topic":%q}`, topic))
	return s.next("snapshot")
}

// at returns the updates of a block, by topic, as text with sorted keys.
func (s socket) at(height int64, topics int) map[string]string {
	updates := map[string]string{}
	for len(updates) < topics {
		if m := s.next("update"); int64(m["cursor"].(float64)) == height {
			updates[m["topic"].(string)] = text(m)
		}
	}
	return updates
}

func text(value any) string {
	data, _ := json.Marshal(value) // it was read from JSON
	return string(data)
}

func testWebSocket(s scene) {
	carol, bob := s.desk(s.direct, "carol", "BTC-USD"), s.desk(s.direct, "bob", "BTC-USD")
	bid := carol.place(client.Order{Side: client.Buy, Size: "0.5", Price: "19990", ClientID: 1 << 60})
	own, ws := carol.trader.Topic(), s.socket()
	require.Contains(s.t, text(ws.subscribe("Book:btc-usd")), `"asks":[],"bids":[{"orders":1,"price":"19990","size":"0.5"}]`)
	require.Contains(s.t, text(ws.subscribe("trades:BTC-USD")), `"trades":[]`)
	require.Contains(s.t, text(ws.subscribe("prices")), `{"market":"BTC-USD","price":"20000","stale":false}`)
	snapshot := text(ws.subscribe("subaccount:" + carol.trader.Address()))
	require.Contains(s.t, snapshot, `{"available":"1000","denom":"aeth","total":"1000"}`)
	require.Contains(s.t, snapshot, `"client_id":"1152921504606846976"`)

	sold := bob.place(client.Order{Side: client.Sell, Size: "0.2", Price: client.AtMarket})
	updates := ws.at(sold.Height, 4)
	require.Contains(s.t, updates["book:BTC-USD"], `"bids":[{"orders":1,"price":"19990","size":"0.3"}]`)
	require.Contains(s.t, updates["trades:BTC-USD"], `"price":"19990","size":"0.2","taker_side":"sell"`)
	require.Contains(s.t, updates["prices"], `"prices":[]`)
	require.Contains(s.t, updates[own], `"maker":true,"market":"BTC-USD","order_hash":"`+bid.Hash.String()+`","price":"19990","remaining":"0.3","side":"buy","size":"0.2"`)
	require.Contains(s.t, updates[own], `{"entry_price":"19990","margin":"399.8","market":"BTC-USD","size":"0.2"}`)

	resumed := s.socket()
	for topic := range updates {
		resumed.send(fmt.Sprintf(`{"op":"subscribe","topic":%q,"cursor":%d}`, topic, sold.Height-1))
	}
	require.Equal(s.t, updates, resumed.at(sold.Height, 4))

	s.MustRun("tx", "oracle", "set-price", "BTC-USD", "20001.5", "--from", "feeder")
	s.await("the price", func() bool { return strings.Contains(text(ws.next("update")), `"price":"20001.5"`) })
	require.NoError(s.t, carol.CancelAll(s.ctx))

	for request, code := range map[string]string{
		`{"op":"subscribe","topic":"book:DOGE"}`:                 "market_not_found",
		`{"op":"subscribe","topic":"prices"}`:                    "invalid_request",
		`{"op":"subscribe","topic":"subaccount:alice"}`:          "invalid_request",
		`{"op":"subscribe","topic":"book:ETH-USDC","cursor":-1}`: "invalid_request",
		`{"op":"subscribe","topic":"book:ETH-USDC","cursor":1}`:  "cursor_too_old",
		`{"op":"subscribe","topic":"book:ETH-USDC","since":1}`:   "invalid_request",
		`hello`: "invalid_request",
	} {
		ws.send(request)
		require.Equal(s.t, code, ws.next("error")["code"], request)
	}
	ws.send(`{"op":"unsubscribe","topic":"prices"}`)
	ws.next("unsubscribed")
	for range 10 {
		require.NotEqual(s.t, "prices", ws.next("update")["topic"])
	}

	ws.send(strings.Repeat(" ", 2000))
	var err error
	for err == nil {
		_, _, err = ws.conn.ReadMessage()
	}
	require.True(s.t, websocket.IsCloseError(err, websocket.CloseMessageTooBig), err)
	_, err = s.dialSocket(http.Header{"Origin": {"http://elsewhere.example"}})
	require.ErrorIs(s.t, err, websocket.ErrBadHandshake)
}
