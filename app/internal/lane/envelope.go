package lane

import (
	"github.com/clobchain/clobchain/app/internal/wire"
	"github.com/clobchain/clobchain/x/clob/types"
)

// A transaction is free, so its size is tied to its actions, which are rationed. Each figure is
// above what the largest values of a valid transaction need.
const (
	baseBytes       = 512
	bytesPerMessage = 160
	bytesPerAction  = 256
)

// envelope is a short-term transaction whose encoding and size are good. Its slices are those of
// the raw bytes.
type envelope struct {
	body, authInfo, signature []byte
	size, actions             int
}

// open checks all that needs no decoding, and so bounds the memory that decoding takes.
func open(raw []byte) (envelope, error) {
	e, s := envelope{size: len(raw)}, schemas()
	if _, err := s.raw.Check(raw); err != nil {
		return e, types.ErrInvalidShortTermTx.Wrap(err.Error())
	}
	e.body = wire.Find(raw, fieldBody).Bytes
	msgs, err := e.countActions()
	if err != nil {
		return e, err
	}
	if limit := baseBytes + msgs*bytesPerMessage + e.actions*bytesPerAction; e.size > limit {
		return e, types.ErrInvalidShortTermTx.Wrapf("it has %d bytes, and %d messages of %d actions may take %d", e.size, msgs, e.actions, limit)
	}

	// The SDK's decoder, which serves queries by hash, wants these in order.
	var f wire.Field
	rest := raw
	for i, part := range [...]*[]byte{&e.body, &e.authInfo, &e.signature} {
		var ok bool
		if rest, ok = f.Next(rest); !ok || int(f.Number) != i+1 || i+1 == fieldSignature && len(rest) > 0 {
			return e, types.ErrInvalidShortTermTx.Wrap("it must hold a body, auth info and exactly one signature, in that order")
		}
		*part = f.Bytes
	}
	if _, err := s.body.Check(e.body); err != nil {
		return e, types.ErrInvalidShortTermTx.Wrap(err.Error())
	}
	if _, err := s.authInfo.Check(e.authInfo); err != nil {
		return e, types.ErrInvalidShortTermTx.Wrap(err.Error())
	}
	return e, nil
}

func (e *envelope) countActions() (msgs int, err error) {
	for packed := range messages(e.body) {
		kind, value := shortTermType(packed)
		if kind == nil {
			return 0, ErrMixed
		}
		// Every list of a short-term message is a list of actions.
		listed, err := kind.schema.Check(value)
		if err != nil {
			return 0, types.ErrInvalidShortTermTx.Wrapf("message %d: %s", msgs, err)
		}
		msgs++
		e.actions += max(listed, 1)
	}
	return msgs, types.ValidateActionCount(e.actions)
}
