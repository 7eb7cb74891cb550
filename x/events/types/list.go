// Package types holds a block's event list and its encoding.
package types

import (
	"fmt"
	"iter"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/cosmos/gogoproto/proto"
	"google.golang.org/protobuf/encoding/protowire"

	"github.com/clobchain/clobchain/internal/must"
)

const (
	// ModuleName names the module.
	ModuleName = "events"
	// TransientStoreKey names the store that collects the running block's events.
	TransientStoreKey = "transient_" + ModuleName
)

// bodyFields gives each kind of event its field in Event, and bodyNames each field its name.
var bodyFields, bodyNames = func() (map[reflect.Type]protowire.Number, map[protowire.Number]string) {
	fields, names := map[reflect.Type]protowire.Number{}, map[protowire.Number]string{}
	for _, wrapper := range (*Event)(nil).XXX_OneofWrappers() {
		field := reflect.TypeOf(wrapper).Elem().Field(0)
		tag := strings.Split(field.Tag.Get("protobuf"), ",") // bytes,NUMBER,opt,name=NAME,...
		number := protowire.Number(must.Get(strconv.ParseInt(tag[1], 10, 32)))
		fields[field.Type], names[number] = number, strings.TrimPrefix(tag[3], "name=")
	}
	return fields, names
}()

// List is events in order. Each is encoded as an Event without its index, which is a single field, so a
// list grows by appending and is undone by cutting.
type List []byte

// Append encodes an event onto the list. Its type must be one of Event's.
func (l List) Append(event proto.Message) List {
	number, ok := bodyFields[reflect.TypeOf(event)]
	if !ok {
		panic(fmt.Sprintf("%T is not a field of Event", event))
	}
	body := event.(interface {
		Size() int
		MarshalToSizedBuffer([]byte) (int, error)
	})
	size := body.Size()
	if need := size + 16; cap(l)-len(l) < need {
		l = slices.Grow(l, max(need, len(l))) // doubling, where append would grow a large list by only a quarter
	}
	l = protowire.AppendVarint(protowire.AppendTag(l, number, protowire.BytesType), uint64(size))
	l = l[:len(l)+size]
	must.Get(body.MarshalToSizedBuffer(l[len(l)-size:]))
	return l
}

// Entry is one event of a list, not yet decoded.
type Entry struct {
	// Kind is the name of its field in Event, such as "fill".
	Kind string
	// Encoded is the Event, and Body the message in that field.
	Encoded, Body []byte
}

// Entries yields the events with their indexes. It stops where the list is damaged.
func (l List) Entries() iter.Seq2[uint32, Entry] {
	return func(yield func(uint32, Entry) bool) {
		for rest, index := l, uint32(0); len(rest) > 0; index++ {
			number, _, tagSize := protowire.ConsumeTag(rest)
			body, bodySize := protowire.ConsumeBytes(rest[max(tagSize, 0):])
			if tagSize < 0 || bodySize < 0 || !yield(index, Entry{bodyNames[number], rest[:tagSize+bodySize], body}) {
				return
			}
			rest = rest[tagSize+bodySize:]
		}
	}
}

// Message returns what happened, such as a *clob.EventFill, or nil for a kind that this code does not know.
func (e *Event) Message() proto.Message {
	if e.Body == nil {
		return nil
	}
	return reflect.ValueOf(e.Body).Elem().Field(0).Interface().(proto.Message)
}
