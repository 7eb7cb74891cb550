package streamhub

import (
	"cmp"
	"context"
	"sync/atomic"

	"github.com/clobchain/clobchain/stream"
)

// topic is a stream.Topic whose market has been found.
type topic struct {
	stream.Topic
	marketID uint32
}

type format int

const (
	formatProto format = iota
	formatJSON
)

// subscription sends one topic to one reader.
type subscription struct {
	hub    *Hub
	topic  topic
	format format
	send   func([]byte) error
	// sent is the cursor of the last message that the reader's connection took.
	sent atomic.Int64
}

// serve runs a subscription until it fails or ctx ends. A send that is stuck is left behind, for the
// caller to end with the connection.
func (h *Hub) serve(ctx context.Context, t stream.Topic, cursor int64, f format, send func([]byte) error) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	head, err := h.await(ctx, 1)
	if err != nil {
		return err
	}
	s := &subscription{hub: h, topic: topic{Topic: t}, format: f, send: send}
	if err := cmp.Or(h.read(s.findMarket), h.checkCursor(cursor, head)); err != nil {
		return err
	}
	s.sent.Store(cmp.Or(cursor, head))
	ended := make(chan error, 1)
	go func() { ended <- s.feed(ctx, cursor) }()

	// One who resumes starts behind, so the lag is counted from the nearest that the reader has been.
	for nearest := head - s.sent.Load(); ; {
		head, advanced := h.head()
		lag := head - s.sent.Load()
		if nearest = max(min(nearest, lag), 0); lag > nearest+int64(h.config.MaxLagBlocks) {
			return stream.ErrSlowReader.Wrapf("you fell more than %d blocks behind; read faster or follow less, and resume from your cursor", h.config.MaxLagBlocks)
		}
		select {
		case <-advanced:
		case err := <-ended:
			return err
		case <-ctx.Done():
			return ctx.Err()
		case <-h.open.Done():
			return errShuttingDown
		}
	}
}

func (s *subscription) findMarket() error {
	if s.topic.Ticker == "" {
		return nil
	}
	market, err := s.hub.source.Market(0, s.topic.Ticker)
	s.topic.marketID = market.Id
	return err
}

func (h *Hub) checkCursor(cursor, head int64) error {
	switch {
	case cursor < 0:
		return stream.ErrInvalidRequest.Wrapf("the cursor is %d: give that of your last message, or none for a snapshot", cursor)
	case cursor > head+int64(h.config.MaxLagBlocks):
		return stream.ErrCursorAhead.Wrapf("the cursor is %d and this node is at %d: it is still catching up, or runs another chain", cursor, head)
	case cursor != 0 && cursor < head-int64(h.config.MaxReplayBlocks):
		return stream.ErrCursorTooOld.Wrapf("the cursor is %d, and this node replays from %d on; subscribe without one for a snapshot",
			cursor, head-int64(h.config.MaxReplayBlocks))
	}
	return nil
}

func (s *subscription) feed(ctx context.Context, cursor int64) error {
	for {
		if _, err := s.hub.await(ctx, cursor+1); err != nil {
			return err
		}
		var encoded []byte
		err := s.hub.read(func() (err error) {
			encoded, cursor, err = s.next(cursor)
			return err
		})
		if err != nil {
			return err
		}
		if limit := s.hub.config.MaxMessageBytes; len(encoded) > limit {
			return stream.ErrTooLarge.Wrapf("the message for block %d has %d bytes, and this node sends at most %d; subscribe again for a snapshot",
				cursor, len(encoded), limit)
		}
		if err := s.send(encoded); err != nil {
			return err
		}
		s.sent.Store(cursor)
	}
}

// next returns the message that follows a cursor, and its own.
func (s *subscription) next(cursor int64) (encoded []byte, height int64, err error) {
	h := s.hub
	if cursor == 0 && s.topic.Channel == stream.Subaccount {
		snapshot, err := h.source.Subaccount(s.topic.Subaccount)
		if err != nil {
			return nil, 0, err
		}
		encoded, err = h.encode(s.topic, snapshot, s.format)
		return encoded, snapshot.Cursor, err
	}
	if height = cursor + 1; cursor == 0 {
		height, _ = h.head()
	}
	err = h.withBlock(height, func(b *block) (err error) {
		encoded, err = b.message(s.topic, cursor == 0)[s.format]()
		return err
	})
	return encoded, height, err
}

func (h *Hub) encode(t topic, update *stream.Update, f format) ([]byte, error) {
	if f == formatJSON {
		return encodeJSON(&h.names, t, update)
	}
	return update.Marshal()
}
