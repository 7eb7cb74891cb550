package client

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/clobchain/clobchain/stream"
)

// Update is a message of a stream, and what the client knows of it.
type Update struct {
	*stream.Update
	// Reconnected is true for the first message after the link failed.
	Reconnected bool
	// Gap is true for a snapshot that stands in for blocks which the node could not replay.
	Gap bool
	// Behind is true while blocks that were missed are replayed.
	Behind bool
}

// Subscribe follows a topic, such as "trades:BTC-USD", from a snapshot or from after a cursor that is not 0.
// It yields every block once and in order, and reconnects by itself. Where the node cannot replay what was
// missed, it yields a snapshot that is marked as a Gap.
//
// It ends with ctx, or after an error: the node could not be reached at the start, or refused the topic.
func (c *Client) Subscribe(ctx context.Context, topic string, cursor int64) iter.Seq2[Update, error] {
	return func(yield func(Update, error) bool) {
		s := &subscription{client: c, request: stream.SubscribeRequest{Topic: topic, Cursor: cursor}}
		for {
			err := Typed(s.follow(ctx, yield))
			switch {
			case err == nil || ctx.Err() != nil:
				return
			case s.request.Cursor != 0 && (errors.Is(err, stream.ErrCursorTooOld) || errors.Is(err, stream.ErrTooLarge)):
				s.request.Cursor, s.next.Gap = 0, true
			case s.started && mayPass(err):
				s.next.Reconnected = true
				pause(ctx, 2*retryPause)
			default:
				yield(Update{}, fmt.Errorf("subscribe to %s: %w", topic, err))
				return
			}
		}
	}
}

var errSkipped = errors.New("the stream skipped a block")

func mayPass(err error) bool {
	switch status.Code(err) {
	case codes.Unavailable, codes.DeadlineExceeded, codes.Aborted, codes.ResourceExhausted, codes.Internal:
		return true
	default:
		return errors.Is(err, errSkipped) || errors.Is(err, io.EOF)
	}
}

type subscription struct {
	client  *Client
	request stream.SubscribeRequest
	started bool
	// next has the marks of the next message.
	next Update
}

// follow runs one call. It returns nil when the reader has had enough.
func (s *subscription) follow(ctx context.Context, yield func(Update, error) bool) (err error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var head Head
	if s.request.Cursor != 0 {
		if head, err = attempt(ctx, s.client.Head); err != nil {
			return err
		}
	}
	call, err := s.client.streams.Subscribe(ctx, &s.request)
	if err != nil {
		return err
	}
	for {
		message, err := call.Recv()
		switch {
		case err != nil:
			return err
		case s.request.Cursor != 0 && message.Cursor <= s.request.Cursor:
			continue
		case !message.Snapshot && message.Cursor != s.request.Cursor+1:
			return errSkipped
		}
		update := s.next
		update.Update, update.Behind = message, message.Cursor < head.Height
		s.request.Cursor, s.started, s.next = message.Cursor, true, Update{}
		if !yield(update, nil) {
			return nil
		}
	}
}
