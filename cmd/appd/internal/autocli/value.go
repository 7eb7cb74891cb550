package autocli

import (
	"encoding/base64"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"

	cosmosproto "github.com/cosmos/cosmos-proto"
	"github.com/cosmos/cosmos-sdk/client"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/cosmos-sdk/types/bech32"
	"github.com/iancoleman/strcase"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
)

const (
	accountScalar   = "cosmos.AddressString"
	validatorScalar = "cosmos.ValidatorAddressString"
)

// parse turns what a user typed into the JSON value of a field.
func parse(clientCtx client.Context, field protoreflect.FieldDescriptor, text string) (any, error) {
	switch field.Kind() {
	case protoreflect.StringKind:
		if s := scalar(field); s == accountScalar || s == validatorScalar {
			return parseAddress(clientCtx, field, text)
		}
		return text, nil
	case protoreflect.BoolKind:
		value, err := strconv.ParseBool(text)
		return value, expect(err, "true or false")
	case protoreflect.Uint32Kind, protoreflect.Uint64Kind, protoreflect.Fixed32Kind, protoreflect.Fixed64Kind:
		value, err := strconv.ParseUint(text, 10, 64)
		return value, expect(err, "a whole number, 0 or more")
	case protoreflect.BytesKind:
		if value, err := hex.DecodeString(text); err == nil {
			return value, nil
		}
		value, err := base64.StdEncoding.DecodeString(text)
		return value, expect(err, "hex or base64")
	case protoreflect.EnumKind:
		return parseEnum(field.Enum(), text)
	case protoreflect.MessageKind:
		if messageName(field) == "cosmos.base.v1beta1.Coin" {
			value, err := sdk.ParseCoinNormalized(text)
			return value, expect(err, "an amount and a denom, such as 10"+sdk.DefaultBondDenom)
		}
		var value json.RawMessage
		err := json.Unmarshal([]byte(text), &value)
		return value, expect(err, "JSON")
	default:
		value, err := strconv.ParseInt(text, 10, 64)
		return value, expect(err, "a whole number")
	}
}

func expect(err error, what string) error {
	if err != nil {
		return errors.New("give " + what)
	}
	return nil
}

// parseAddress takes an address, or the name of a key.
func parseAddress(clientCtx client.Context, field protoreflect.FieldDescriptor, text string) (string, error) {
	if _, _, err := bech32.DecodeAndConvert(text); err == nil {
		return text, nil
	}
	if clientCtx.Keyring != nil {
		if record, err := clientCtx.Keyring.Key(text); err == nil {
			address, err := record.GetAddress()
			return formatAddress(field, address), err
		}
	}
	return "", errors.New(`give a valid address, or the name of a key from "appd keys list"`)
}

func formatAddress(field protoreflect.FieldDescriptor, address sdk.AccAddress) string {
	if scalar(field) == validatorScalar {
		return sdk.ValAddress(address).String()
	}
	return address.String()
}

// parseEnum takes a value's name in any letter case, with or without the prefix that all share.
func parseEnum(enum protoreflect.EnumDescriptor, text string) (string, error) {
	prefix := strcase.ToScreamingSnake(string(enum.Name())) + "_"
	wanted := strings.TrimPrefix(strings.ToUpper(strings.ReplaceAll(text, "-", "_")), prefix)
	var known []string
	for i := range enum.Values().Len() {
		name := string(enum.Values().Get(i).Name())
		short := strings.TrimPrefix(name, prefix)
		if short == wanted {
			return name, nil
		}
		known = append(known, strcase.ToKebab(short))
	}
	return "", fmt.Errorf("give one of %s", strings.Join(known, ", "))
}

func scalar(field protoreflect.FieldDescriptor) string {
	name, _ := proto.GetExtension(field.Options(), cosmosproto.E_Scalar).(string)
	return name
}

func messageName(field protoreflect.FieldDescriptor) protoreflect.FullName {
	if field.Message() == nil {
		return ""
	}
	return field.Message().FullName()
}
