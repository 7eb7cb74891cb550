package types

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"fmt"
)

// OrderHash names one accepted order for all time. The zero value stands for none, and is encoded as
// no bytes.
type OrderHash [sha256.Size]byte

// Hash returns the hash of the order under a trade nonce: SHA-256 of the nonce, as 8 big-endian bytes,
// followed by the order's protobuf encoding.
func (o *Order) Hash(tradeNonce uint64) OrderHash {
	var stack [256]byte
	buffer, size := stack[:], 8+o.Size()
	if size > len(stack) {
		buffer = make([]byte, size)
	}
	binary.BigEndian.PutUint64(buffer, tradeNonce)
	_, _ = o.MarshalToSizedBuffer(buffer[8:size]) // no field of an Order can fail to encode
	return sha256.Sum256(buffer[:size])
}

// String returns the hash in hex.
func (h OrderHash) String() string { return hex.EncodeToString(h[:h.Size()]) }

// Size returns the length of the protobuf form.
func (h *OrderHash) Size() int {
	if *h == (OrderHash{}) {
		return 0
	}
	return len(h)
}

// Marshal returns the protobuf form.
func (h OrderHash) Marshal() ([]byte, error) { return h[:h.Size()], nil }

// MarshalTo writes the protobuf form to data.
func (h *OrderHash) MarshalTo(data []byte) (int, error) { return copy(data, h[:h.Size()]), nil }

// Unmarshal reads the protobuf form.
func (h *OrderHash) Unmarshal(data []byte) error {
	if len(data) != 0 && len(data) != len(h) {
		return fmt.Errorf("an order hash has %d bytes, got %d", len(h), len(data))
	}
	*h = OrderHash{}
	copy(h[:], data)
	return nil
}

// MarshalJSON writes base64, as protobuf's JSON does for bytes.
func (h OrderHash) MarshalJSON() ([]byte, error) { return json.Marshal(h[:h.Size()]) }

// UnmarshalJSON reads base64.
func (h *OrderHash) UnmarshalJSON(data []byte) error {
	var raw []byte
	if err := json.Unmarshal(data, &raw); err != nil {
		return err
	}
	return h.Unmarshal(raw)
}
