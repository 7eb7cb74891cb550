package streamhub

import (
	"reflect"
	"slices"

	"github.com/cosmos/gogoproto/proto"
	"google.golang.org/protobuf/encoding/protowire"

	clob "github.com/clobchain/clobchain/x/clob/types"
	events "github.com/clobchain/clobchain/x/events/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// fieldPath leads through nested messages to one field.
type fieldPath []protowire.Number

// subaccountPaths says where each kind of event names subaccounts, and eventKinds gives each its name.
// Both are read from the types, so that a new kind of event reaches the streams by itself.
var subaccountPaths, eventKinds = func() (map[string][]fieldPath, map[reflect.Type]string) {
	paths, kinds := map[string][]fieldPath{}, map[reflect.Type]string{}
	for kind, field := range proto.GetProperties(reflect.TypeFor[events.Event]()).OneofTypes {
		body := field.Type.Elem().Field(0).Type
		paths[kind], kinds[body] = pathsTo(reflect.TypeFor[exchange.SubaccountId](), body, nil), kind
	}
	// Each side of a deleveraging has an event of its own, and is not sent the other's.
	paths[deleveragingKind] = []fieldPath{{numberIn[exchange.EventDeleveraging]("Subaccount")}}
	return paths, kinds
}()

func pathsTo(wanted, in reflect.Type, from fieldPath) (paths []fieldPath) {
	if in.Kind() == reflect.Pointer {
		in = in.Elem()
	}
	if in == wanted {
		return []fieldPath{slices.Clone(from)}
	}
	if in.Kind() != reflect.Struct {
		return nil
	}
	for field := range in.Fields() {
		if number := numberOf(field); number != 0 {
			paths = append(paths, pathsTo(wanted, field.Type, append(from, number))...)
		}
	}
	return paths
}

// numberOf returns a generated field's number, or 0 for any other field.
func numberOf(field reflect.StructField) protowire.Number {
	var properties proto.Properties
	if tag := field.Tag.Get("protobuf"); tag != "" {
		properties.Parse(tag)
	}
	return protowire.Number(properties.Tag)
}

// bytesIn returns the encoded message at the path's end, or nothing.
func (p fieldPath) bytesIn(message []byte) []byte {
	for _, number := range p {
		message, _ = protowire.ConsumeBytes(seek(message, number))
	}
	return message
}

func numberIn[Message any](name string) protowire.Number {
	field, _ := reflect.TypeFor[Message]().FieldByName(name)
	return numberOf(field)
}

var fillMarketField = numberIn[clob.EventFill]("MarketId")

func marketOfFill(fill []byte) uint32 {
	id, _ := protowire.ConsumeVarint(seek(fill, fillMarketField))
	return uint32(id)
}

// seek returns a message from the value of a field on, or nothing.
func seek(message []byte, wanted protowire.Number) []byte {
	for len(message) > 0 {
		number, kind, tagSize := protowire.ConsumeTag(message)
		if tagSize < 0 {
			return nil
		}
		if message = message[tagSize:]; number == wanted {
			return message
		}
		size := protowire.ConsumeFieldValue(number, kind, message)
		if size < 0 {
			return nil
		}
		message = message[size:]
	}
	return nil
}
