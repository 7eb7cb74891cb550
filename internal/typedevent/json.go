package typedevent

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"github.com/cosmos/gogoproto/proto"

	"github.com/clobchain/clobchain/internal/must"
)

// writer appends a value as protobuf's JSON.
type writer func(text []byte, value reflect.Value) []byte

type field struct {
	name  string
	index int
	write writer
}

// fieldsOf returns nil for a message with anything but scalars, custom types and such messages.
func fieldsOf(t reflect.Type) (fields []field) {
	if !strings.Contains(t.PkgPath(), "clobchain") {
		return nil
	}
	for i := range t.NumField() {
		var properties proto.Properties
		tag := t.Field(i).Tag.Get("protobuf")
		if tag == "" {
			return nil
		}
		properties.Parse(tag)
		write := writerOf(t.Field(i).Type, &properties)
		if write == nil {
			return nil
		}
		fields = append(fields, field{properties.OrigName, i, write})
	}
	return fields
}

func writerOf(t reflect.Type, properties *proto.Properties) writer {
	switch kind := t.Kind(); {
	case kind == reflect.Pointer:
		return orNull(writerOf(t.Elem(), properties))
	case properties.Repeated || properties.StdTime || properties.StdDuration:
	case properties.CustomType != "" && t.Implements(reflect.TypeFor[json.Marshaler]()):
		return func(text []byte, v reflect.Value) []byte {
			return append(text, must.Get(v.Addr().Interface().(json.Marshaler).MarshalJSON())...)
		}
	case properties.Enum != "":
		return writeEnum
	case kind == reflect.Struct:
		return object(fieldsOf(t))
	default:
		return scalars[kind]
	}
	return nil
}

var scalars = map[reflect.Kind]writer{
	reflect.Bool:   func(text []byte, v reflect.Value) []byte { return strconv.AppendBool(text, v.Bool()) },
	reflect.Int32:  func(text []byte, v reflect.Value) []byte { return strconv.AppendInt(text, v.Int(), 10) },
	reflect.Uint32: func(text []byte, v reflect.Value) []byte { return strconv.AppendUint(text, v.Uint(), 10) },
	reflect.Int64: func(text []byte, v reflect.Value) []byte {
		return append(strconv.AppendInt(append(text, '"'), v.Int(), 10), '"')
	},
	reflect.Uint64: func(text []byte, v reflect.Value) []byte {
		return append(strconv.AppendUint(append(text, '"'), v.Uint(), 10), '"')
	},
	reflect.String: func(text []byte, v reflect.Value) []byte { return append(text, must.Get(json.Marshal(v.String()))...) },
}

// writeEnum writes a value that has no name as a number.
func writeEnum(text []byte, v reflect.Value) []byte {
	name := v.Addr().Interface().(fmt.Stringer).String()
	if name[0] < 'A' {
		return append(text, name...)
	}
	return append(append(append(text, '"'), name...), '"')
}

func orNull(write writer) writer {
	if write == nil {
		return nil
	}
	return func(text []byte, v reflect.Value) []byte {
		if v.IsNil() {
			return append(text, "null"...)
		}
		return write(text, v.Elem())
	}
}

func object(fields []field) writer {
	if fields == nil {
		return nil
	}
	return func(text []byte, v reflect.Value) []byte {
		separator := byte('{')
		for _, f := range fields {
			text = append(append(append(text, separator, '"'), f.name...), '"', ':')
			text, separator = f.write(text, v.Field(f.index)), ','
		}
		return append(text, '}')
	}
}
