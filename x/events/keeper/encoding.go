package keeper

import (
	"errors"
	"slices"

	"github.com/klauspost/compress/s2"
	"google.golang.org/protobuf/encoding/protowire"

	"github.com/clobchain/clobchain/x/events/types"
)

// A stored list is the block's time in 8 bytes, and then S2 blocks, each after its length as a varint.
// Compressed here, a list is less than half the work for the database, which would copy it several times.
const (
	timeBytes = 8
	// packBytes is how much is compressed at a time.
	packBytes = 256 << 10
)

var errDamaged = errors.New("the stored event list is damaged")

func pack(time int64, parts [][]byte) []byte {
	size := 0
	for _, part := range parts {
		size += len(part)
	}
	value := append(make([]byte, 0, timeBytes+size/2), encode(time)...)
	joined := make([]byte, 0, min(size, 2*packBytes))
	block := make([]byte, s2.MaxEncodedLen(cap(joined)))
	for i, part := range parts {
		if joined = append(joined, part...); len(joined) >= packBytes || i == len(parts)-1 {
			block = s2.Encode(block[:cap(block)], joined)
			value, joined = protowire.AppendBytes(value, block), joined[:0]
		}
	}
	return value
}

func unpack(value []byte) (list types.List, time int64, err error) {
	if len(value) < timeBytes {
		return nil, 0, errDamaged
	}
	list = make(types.List, 0, 3*len(value))
	for rest := value[timeBytes:]; len(rest) > 0; {
		block, read := protowire.ConsumeBytes(rest)
		size, err := s2.DecodedLen(block)
		if read < 0 || err != nil {
			return nil, 0, errDamaged
		}
		list = slices.Grow(list, size)[:len(list)+size]
		if _, err := s2.Decode(list[len(list)-size:], block); err != nil {
			return nil, 0, errDamaged
		}
		rest = rest[read:]
	}
	return list, number(value), nil
}
