package wire

import (
	"errors"
	"fmt"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/reflect/protoreflect"
)

// The unit of weight is one field. The rest is set by what it costs the SDK's decoder beside a field.
const (
	bytesPerUnit = 64
	// An Any is resolved, copied and decoded again by reflection.
	anyWeight = 16

	maxNesting = 32
	// Parsing a number takes time in the square of its length: a second or more for a million digits.
	maxNumberBytes = 1024
)

// ErrTooHeavy stops a Scale that has passed its limit.
var ErrTooHeavy = errors.New("too heavy")

// Scale adds up what decoding would cost, without decoding. It follows each Any into its value.
type Scale struct {
	Weight, Limit int
	// Visit, if set, sees every nested message, and returns any further weight that it has.
	Visit func(name protoreflect.FullName, encoded []byte) int
}

// Add weighs an encoded message. It fails on bytes whose cost it cannot know.
func (s *Scale) Add(typeURL string, encoded []byte) error { return s.addPacked(typeURL, encoded, 0) }

func (s *Scale) addPacked(typeURL string, b []byte, depth int) error {
	of, err := shapeOf(typeURL)
	if err != nil {
		return err
	}
	// The bytes are copied once for each Any around them.
	s.Weight += len(b) / bytesPerUnit
	return s.addMessage(of, b, depth)
}

func (s *Scale) addMessage(of *shape, b []byte, depth int) error {
	if depth > maxNesting {
		return fmt.Errorf("%s is nested more than %d deep", of.name, maxNesting)
	}
	if s.Visit != nil {
		s.Weight += s.Visit(of.name, b)
	}
	var f Field
	var seen uint64
	for rest, ok := b, false; len(rest) > 0 && s.Weight <= s.Limit; {
		if rest, ok = f.Next(rest); !ok {
			return fmt.Errorf("%s is not valid protobuf", of.name)
		}
		p := of.parts[f.Number]
		// A decoder would merge the two, and so could read a value as another type than the one weighed.
		if seen&p.once != 0 {
			return fmt.Errorf("%s has its field %s twice", of.name, p.name)
		}
		seen |= p.once
		if err := s.addField(&p, &f, depth); err != nil {
			return err
		}
	}
	switch {
	case s.Weight > s.Limit:
		return ErrTooHeavy
	case of.name == anyName:
		s.Weight += anyWeight
		return s.addPacked(string(Find(b, 1).Bytes), Find(b, 2).Bytes, depth+1)
	}
	return nil
}

func (s *Scale) addField(p *part, f *Field, depth int) error {
	s.Weight++
	switch {
	case f.Type != protowire.BytesType:
	case p.message != nil:
		return s.addMessage(p.message, f.Bytes, depth+1)
	case p.packed:
		s.Weight += len(f.Bytes)
	case p.custom && len(f.Bytes) > maxNumberBytes:
		return fmt.Errorf("the number in %s has %d characters, and may have %d", p.name, len(f.Bytes), maxNumberBytes)
	}
	return nil
}
