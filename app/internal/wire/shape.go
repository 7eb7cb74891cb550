package wire

import (
	"fmt"
	"strings"
	"sync"

	"github.com/cosmos/gogoproto/proto"
	"google.golang.org/protobuf/encoding/protowire"
	protov2 "google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
)

const (
	anyName = "google.protobuf.Any"
	// optionCustomType is gogoproto's option for a field that parses itself, as amounts and decimals do.
	optionCustomType = 65003
	maxTypeURLBytes  = 256
)

// shape is what weighing needs of a message's descriptor. Unlike a Schema, it can describe any message.
type shape struct {
	name  protoreflect.FullName
	parts map[protowire.Number]part
}

// part is one field of a shape.
type part struct {
	name protoreflect.Name
	// once has a bit of its own if the field is a message that is not in a list.
	once    uint64
	message *shape
	// packed is a list of numbers, and custom is text that is parsed as it is decoded.
	packed, custom bool
}

// shapes holds those built so far. It cannot grow past the descriptors in the binary.
var shapes = struct {
	sync.Mutex
	byName map[protoreflect.FullName]*shape
}{byName: map[protoreflect.FullName]*shape{}}

func shapeOf(typeURL string) (*shape, error) {
	if name, ok := strings.CutPrefix(typeURL, "/"); ok && len(typeURL) <= maxTypeURLBytes {
		shapes.Lock()
		defer shapes.Unlock()
		if s := buildShape(protoreflect.FullName(name)); s != nil {
			return s, nil
		}
	}
	return nil, fmt.Errorf("unable to resolve type URL %.100q", typeURL)
}

// buildShape returns nil if no message has the name.
func buildShape(name protoreflect.FullName) *shape {
	if s := shapes.byName[name]; s != nil {
		return s
	}
	found, _ := proto.HybridResolver.FindDescriptorByName(name)
	descriptor, ok := found.(protoreflect.MessageDescriptor)
	if !ok {
		return nil
	}
	s := &shape{name: name, parts: map[protowire.Number]part{}}
	shapes.byName[name] = s
	once := uint64(1)
	for i := range descriptor.Fields().Len() {
		f := descriptor.Fields().Get(i)
		p := part{name: f.Name()}
		switch f.Kind() {
		case protoreflect.MessageKind:
			p.message = buildShape(f.Message().FullName())
			// A message with no descriptor is weighed as the densest thing that its bytes could be.
			p.packed = p.message == nil
			if f.Cardinality() != protoreflect.Repeated {
				p.once, once = once, once<<1
			}
		case protoreflect.StringKind, protoreflect.BytesKind:
			options, _ := protov2.Marshal(f.Options())
			p.custom = len(Find(options, optionCustomType).Bytes) > 0
		default:
			p.packed = true
		}
		s.parts[f.Number()] = p
	}
	return s
}
