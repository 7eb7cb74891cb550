package wire

import (
	"errors"
	"fmt"
	"math"
	"unicode/utf8"

	"github.com/cosmos/gogoproto/proto"
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/reflect/protoreflect"
)

const (
	// maxFieldNumber lets one word note which fields a message has shown.
	maxFieldNumber = 63
	maxDepth       = 8
)

// Schema is a message's descriptor as a table, for checking bytes against it quickly.
type Schema struct {
	name   protoreflect.FullName
	fields [maxFieldNumber + 1]*rule
}

type rule struct {
	name     protoreflect.Name
	kind     protoreflect.Kind
	repeated bool
	message  *Schema
}

// SchemaOf builds the schema of a generated message. Fields numbered above 63 count as unknown.
func SchemaOf(msg proto.Message) *Schema {
	descriptor, err := proto.HybridResolver.FindDescriptorByName(protoreflect.FullName(proto.MessageName(msg)))
	if err != nil {
		panic(fmt.Errorf("find the descriptor of %T: %w", msg, err))
	}
	return build(descriptor.FullName(), map[protoreflect.FullName]*Schema{})
}

// build looks each message up by name, since a descriptor holds only placeholders for the files
// that were registered after its own.
func build(name protoreflect.FullName, built map[protoreflect.FullName]*Schema) *Schema {
	if s := built[name]; s != nil {
		return s
	}
	descriptor, err := proto.HybridResolver.FindDescriptorByName(name)
	if err != nil {
		panic(fmt.Errorf("find the descriptor of %s: %w", name, err))
	}
	s, fields := &Schema{name: name}, descriptor.(protoreflect.MessageDescriptor).Fields()
	built[name] = s
	for i := range fields.Len() {
		if f := fields.Get(i); f.Number() <= maxFieldNumber {
			r := &rule{name: f.Name(), kind: f.Kind(), repeated: f.IsList()}
			if f.Kind() == protoreflect.MessageKind {
				r.message = build(f.Message().FullName(), built)
			}
			s.fields[f.Number()] = r
		}
	}
	return s
}

// Check accepts only bytes that every protobuf decoder reads alike: no unknown field, no single
// field twice, no padded or oversized number, no text that is not UTF-8. Fields may come in any
// order, defaults may be written or left out, and lists may be packed or not. It returns how many
// elements the message's own lists hold, so that a caller can refuse it before decoding it.
func (s *Schema) Check(b []byte) (elements int, err error) { return s.check(b, 0) }

func (s *Schema) check(b []byte, depth int) (elements int, err error) {
	if depth > maxDepth {
		return 0, fmt.Errorf("%s is nested more than %d deep", s.name, maxDepth)
	}
	var f Field
	var seen uint64
	for ok := false; len(b) > 0; {
		if b, ok = f.Next(b); !ok {
			return 0, fmt.Errorf("%s is not valid protobuf", s.name)
		}
		if f.Number > maxFieldNumber || s.fields[f.Number] == nil {
			return 0, fmt.Errorf("%s takes no field %d", s.name, f.Number)
		}
		r := s.fields[f.Number]
		if !r.repeated && seen&(1<<f.Number) != 0 {
			return 0, fmt.Errorf("%s has its field %s twice", s.name, r.name)
		}
		seen |= 1 << f.Number
		values, err := r.check(&f, depth)
		if err != nil {
			return 0, fmt.Errorf("%s: %w", r.name, err)
		}
		if r.repeated {
			elements += values
		}
	}
	return elements, nil
}

var (
	errPadded = errors.New("a number is not in its shortest encoding")
	errRange  = errors.New("the number does not fit the field's type")
	errText   = errors.New("the text is not UTF-8")
	errType   = errors.New("wrong wire type")
)

func (r *rule) check(f *Field, depth int) (values int, err error) {
	delimited := r.kind == protoreflect.MessageKind || r.kind == protoreflect.StringKind || r.kind == protoreflect.BytesKind
	switch {
	case f.Padded:
		return 0, errPadded
	case f.Type == protowire.VarintType && !delimited:
		return 1, r.checkNumber(f.Varint)
	case f.Type != protowire.BytesType || !delimited && !r.repeated:
		return 0, errType
	case !delimited:
		return r.checkPacked(f.Bytes)
	case r.message != nil:
		_, err = r.message.check(f.Bytes, depth+1)
	case r.kind == protoreflect.StringKind && !utf8.Valid(f.Bytes):
		err = errText
	}
	return 1, err
}

func (r *rule) checkPacked(b []byte) (values int, err error) {
	for ; len(b) > 0 && err == nil; values++ {
		v, size := protowire.ConsumeVarint(b)
		if size != protowire.SizeVarint(v) {
			return 0, errPadded
		}
		b, err = b[size:], r.checkNumber(v)
	}
	return values, err
}

func (r *rule) checkNumber(v uint64) error {
	var fits bool
	switch r.kind {
	case protoreflect.Uint64Kind, protoreflect.Int64Kind:
		fits = true
	case protoreflect.Uint32Kind:
		fits = v <= math.MaxUint32
	case protoreflect.Int32Kind, protoreflect.EnumKind:
		fits = int64(v) == int64(int32(v))
	case protoreflect.BoolKind:
		fits = v <= 1
	default:
		return errType
	}
	if !fits {
		return errRange
	}
	return nil
}
