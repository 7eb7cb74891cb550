// Package wire reads protobuf bytes without reflection and without allocating.
package wire

import "google.golang.org/protobuf/encoding/protowire"

// Field is one field of an encoded message.
type Field struct {
	Number protowire.Number
	Type   protowire.Type
	// Varint or Bytes holds the value, by Type.
	Varint uint64
	Bytes  []byte
	// Padded is set if the tag, the length or the value takes more bytes than it needs.
	Padded bool
}

// Next reads the first field of b into f, and returns what follows it. It reports false at the end
// of b, and where b is malformed.
func (f *Field) Next(b []byte) (rest []byte, ok bool) {
	number, kind, tag := protowire.ConsumeTag(b)
	if tag < 0 {
		return b, false
	}
	*f = Field{Number: number, Type: kind}
	var size, least int
	switch kind {
	case protowire.VarintType:
		f.Varint, size = protowire.ConsumeVarint(b[tag:])
		least = protowire.SizeVarint(f.Varint)
	case protowire.BytesType:
		f.Bytes, size = protowire.ConsumeBytes(b[tag:])
		least = protowire.SizeBytes(len(f.Bytes))
	case protowire.Fixed32Type, protowire.Fixed64Type:
		size = protowire.ConsumeFieldValue(number, kind, b[tag:])
		least = size
	default:
		return b, false
	}
	if size < 0 {
		return b, false
	}
	f.Padded = tag+size != protowire.SizeTag(number)+least
	return b[tag+size:], true
}

// Find follows a path of field numbers into b, taking the last field of each number.
// It returns the zero Field if there is none.
func Find(b []byte, path ...protowire.Number) Field {
	found := Field{Bytes: b}
	for _, number := range path {
		var f Field
		rest, ok := f.Next(found.Bytes)
		for found = (Field{}); ok; rest, ok = f.Next(rest) {
			if f.Number == number {
				found = f
			}
		}
	}
	return found
}
