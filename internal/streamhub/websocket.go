package streamhub

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"strings"
	"sync"
	"time"

	errorsmod "cosmossdk.io/errors"
	"github.com/gorilla/websocket"
	"golang.org/x/time/rate"

	"github.com/clobchain/clobchain/stream"
)

// WebSocketPath is where the REST server takes WebSockets.
const WebSocketPath = "/clobchain/stream/v1/ws"

const (
	maxRequestBytes   = 1024
	requestsPerSecond = 20
	pingInterval      = 20 * time.Second
	// silenceLimit is how long a client may leave pings unanswered, or a message untaken.
	silenceLimit = time.Minute
)

// WebSocket returns the handler for WebSocketPath. Pages of other origins may connect only with anyOrigin.
func (h *Hub) WebSocket(anyOrigin bool) http.Handler {
	upgrader := websocket.Upgrader{WriteBufferSize: 32 << 10, WriteBufferPool: new(sync.Pool)}
	if anyOrigin {
		upgrader.CheckOrigin = func(*http.Request) bool { return true }
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		conn, err := upgrader.Upgrade(w, r, nil)
		if err != nil {
			return // Upgrade has answered
		}
		s := &socket{hub: h, conn: conn, topics: map[stream.Topic]*follower{}}
		// Refused after the handshake, since a page cannot read the reply to a failed one.
		release, err := h.limits.openSocket()
		if err != nil {
			s.hangUp(websocket.CloseTryAgainLater, err)
			return
		}
		defer release()
		s.run(r.Context())
	})
}

type socket struct {
	hub     *Hub
	conn    *websocket.Conn
	writing sync.Mutex

	mu     sync.Mutex
	topics map[stream.Topic]*follower
}

// follower is a running subscription.
type follower struct {
	cancel context.CancelFunc
	ended  chan struct{}
}

type request struct {
	Op     string `json:"op"`
	Topic  string `json:"topic"`
	Cursor int64  `json:"cursor"`
}

// notice is any message but an update.
type notice struct {
	Type    string `json:"type"`
	Topic   string `json:"topic,omitempty"`
	Code    string `json:"code,omitempty"`
	Message string `json:"message,omitempty"`
}

func (s *socket) run(ctx context.Context) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer s.conn.Close()
	go s.keepAlive(ctx)

	heard := func(string) error { return s.conn.SetReadDeadline(time.Now().Add(silenceLimit)) }
	s.conn.SetPongHandler(heard)
	s.conn.SetReadLimit(maxRequestBytes)
	requests := rate.NewLimiter(requestsPerSecond, 2*s.hub.config.MaxSubscriptionsPerConnection+requestsPerSecond)
	for heard("") == nil {
		_, data, err := s.conn.ReadMessage()
		if err != nil {
			return
		}
		if !requests.Allow() {
			s.hangUp(websocket.ClosePolicyViolation, stream.ErrLimit.Wrapf("a connection sends at most %d requests a second", requestsPerSecond))
			return
		}
		if topic, err := s.handle(ctx, data); err != nil {
			s.report(topic, err)
		}
	}
}

func (s *socket) keepAlive(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-s.hub.open.Done():
			s.hangUp(websocket.CloseGoingAway, errShuttingDown)
			return
		case <-time.After(pingInterval):
			// If it cannot be sent, no pong comes and the read times out.
			_ = s.conn.WriteControl(websocket.PingMessage, nil, time.Now().Add(pingInterval))
		}
	}
}

func (s *socket) handle(ctx context.Context, data []byte) (topic string, err error) {
	var req request
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&req); err != nil {
		return "", stream.ErrInvalidRequest.Wrapf(`%s; a request looks like {"op":"subscribe","topic":"book:BTC-USD","cursor":12}`, err)
	}
	t, err := stream.ParseTopic(req.Topic)
	if err != nil {
		return req.Topic, err
	}
	switch strings.ToLower(req.Op) {
	case "subscribe":
		return t.String(), s.subscribe(ctx, t, req.Cursor)
	case "unsubscribe":
		s.unsubscribe(t)
		return t.String(), nil
	}
	return t.String(), stream.ErrInvalidRequest.Wrapf("op is %.20q: give subscribe or unsubscribe", req.Op)
}

func (s *socket) subscribe(ctx context.Context, t stream.Topic, cursor int64) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.topics[t] != nil {
		return stream.ErrInvalidRequest.Wrap("this connection follows that topic already, and goes on doing so")
	}
	release, err := s.hub.limits.subscribeSocket(len(s.topics))
	if err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(ctx)
	f := &follower{cancel, make(chan struct{})}
	s.topics[t] = f
	go func() {
		defer close(f.ended)
		err := s.hub.serve(ctx, t, cursor, formatJSON, func(encoded []byte) error { return s.write(ctx, encoded) })
		wanted := ctx.Err() == nil
		cancel()
		release()
		s.mu.Lock()
		delete(s.topics, t)
		s.mu.Unlock()
		switch {
		case errors.Is(err, stream.ErrSlowReader): // all topics share the one pipe
			s.hangUp(websocket.ClosePolicyViolation, err)
		case wanted && !errors.Is(err, stream.ErrShuttingDown):
			s.report(t.String(), err)
		}
	}()
	return nil
}

func (s *socket) unsubscribe(t stream.Topic) {
	s.mu.Lock()
	f := s.topics[t]
	s.mu.Unlock()
	if f != nil {
		f.cancel()
		<-f.ended
	}
	s.tell(notice{Type: "unsubscribed", Topic: t.String()})
}

// write sends nothing once ctx has ended, so no update follows the notice of its subscription's end.
func (s *socket) write(ctx context.Context, data []byte) error {
	s.writing.Lock()
	defer s.writing.Unlock()
	if ctx.Err() != nil {
		return ctx.Err()
	}
	err := errors.Join(s.conn.SetWriteDeadline(time.Now().Add(silenceLimit)), s.conn.WriteMessage(websocket.TextMessage, data))
	if err != nil {
		_ = s.conn.Close()
	}
	return err
}

// tell has nobody to report a failure to: write then closes the connection.
func (s *socket) tell(n notice) {
	if data, err := json.Marshal(n); err == nil {
		_ = s.write(context.Background(), data)
	}
}

func (s *socket) report(topic string, err error) {
	s.tell(notice{Type: "error", Topic: topic, Code: codeOf(err), Message: err.Error()})
}

func (s *socket) hangUp(status int, reason error) {
	s.report("", reason)
	_ = s.conn.WriteControl(websocket.CloseMessage, websocket.FormatCloseMessage(status, codeOf(reason)), time.Now().Add(silenceLimit))
	_ = s.conn.Close()
}

// codeOf returns a word for programs, such as "cursor_too_old".
func codeOf(err error) string {
	if kind, ok := errors.AsType[*errorsmod.Error](err); ok && kind.Codespace() == stream.Codespace {
		return strings.ReplaceAll(kind.Error(), " ", "_")
	}
	return "internal"
}
