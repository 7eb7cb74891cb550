package bench

import (
	"context"
	"fmt"
	"io"
	"sync/atomic"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/gorilla/websocket"
	"golang.org/x/sync/errgroup"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/internal/devnet"
	"github.com/clobchain/clobchain/internal/streamhub"
	"github.com/clobchain/clobchain/stream"
)

// maxSubscribers is a node's default limit on stream connections, less the one that follows the height.
var maxSubscribers = streamhub.Config{}.WithDefaults().MaxConnections - 1

// subscribers read streams beside the load, each on a connection of its own, half over gRPC and half over
// WebSocket. They do not decode what they read, which would be done on other machines.
type subscribers struct {
	settings        devnet.Settings
	messages, bytes atomic.Int64
}

// topicOf spreads subscribers evenly over the markets, and over whole books, their tops, trades, prices and
// subaccounts.
func topicOf(subscriber int) string {
	ticker := tickerOf(subscriber / 10 % markets)
	return [...]string{
		"book:" + ticker, "book:" + ticker + ":20", "trades:" + ticker, "prices",
		"subaccount:" + sdk.AccAddress(key(subscriber%owners).PubKey().Address()).String(),
	}[subscriber/2%5]
}

// run reads until ctx ends. It fails if a subscriber is refused or cut off.
func (s *subscribers) run(ctx context.Context, node devnet.Settings, count int) error {
	s.settings = node
	readers, readCtx := errgroup.WithContext(ctx)
	for i := range count {
		read := [...]func(context.Context, string) error{s.readGRPC, s.readWebSocket}[i%2]
		readers.Go(func() error { return fmt.Errorf("a subscriber of %s: %w", topicOf(i), read(readCtx, topicOf(i))) })
	}
	if err := readers.Wait(); ctx.Err() == nil {
		return err
	}
	return nil
}

func (s *subscribers) count(size int64) {
	s.messages.Add(1)
	s.bytes.Add(size)
}

// sizeOnly takes a message in place of an update.
type sizeOnly struct{ size int }

func (*sizeOnly) Reset()         {}
func (*sizeOnly) ProtoMessage()  {}
func (*sizeOnly) String() string { return "an update" }

func (m *sizeOnly) Unmarshal(data []byte) error {
	m.size = len(data)
	return nil
}

func (s *subscribers) readGRPC(ctx context.Context, topic string) error {
	conn, err := client.Dial(s.settings.Address(devnet.GRPCPort))
	if err != nil {
		return err
	}
	defer func() { _ = conn.Close() }()
	call, err := stream.NewStreamClient(conn).Subscribe(ctx, &stream.SubscribeRequest{Topic: topic})
	for err == nil {
		var message sizeOnly
		if err = call.RecvMsg(&message); err == nil {
			s.count(int64(message.size))
		}
	}
	return err
}

func (s *subscribers) readWebSocket(ctx context.Context, topic string) error {
	conn, _, err := new(websocket.Dialer).DialContext(ctx, "ws://"+s.settings.Address(devnet.RESTPort)+streamhub.WebSocketPath, nil)
	if err != nil {
		return err
	}
	context.AfterFunc(ctx, func() { _ = conn.Close() })
	if err := conn.WriteJSON(map[string]string{"op": "subscribe", "topic": topic}); err != nil {
		return err
	}
	const refusal = `{"type":"error"`
	for start := make([]byte, len(refusal)); ; {
		_, message, err := conn.NextReader()
		if err != nil {
			return err
		}
		if _, err := io.ReadFull(message, start); err != nil {
			return err
		}
		if string(start) == refusal {
			rest, _ := io.ReadAll(message)
			return fmt.Errorf("%s%s", start, rest)
		}
		size, err := io.Copy(io.Discard, message)
		if err != nil {
			return err
		}
		s.count(size + int64(len(start)))
	}
}
