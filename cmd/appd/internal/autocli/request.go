package autocli

import (
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"slices"

	autocliv1 "cosmossdk.io/api/cosmos/autocli/v1"
	"github.com/cosmos/cosmos-sdk/client"
	"github.com/cosmos/cosmos-sdk/client/flags"
	gogoproto "github.com/cosmos/gogoproto/proto"
	"github.com/iancoleman/strcase"
	"github.com/spf13/cobra"
	"google.golang.org/protobuf/reflect/protoreflect"
)

// request knows where on a command line each field of a message comes from.
type request struct {
	desc       protoreflect.MessageDescriptor
	positional []protoreflect.FieldDescriptor
	flags      []fieldFlag
	signer     protoreflect.FieldDescriptor
	pagination protoreflect.FieldDescriptor
}

type fieldFlag struct {
	name  string
	field protoreflect.FieldDescriptor
}

// bind gives cmd the arguments that options names, and a flag for every other field but the signer.
func bind(cmd *cobra.Command, desc protoreflect.MessageDescriptor, options *autocliv1.RpcCommandOptions, signer protoreflect.Name) *request {
	r := &request{desc: desc}
	required, variadic := 0, false
	for _, arg := range options.GetPositionalArgs() {
		r.positional = append(r.positional, desc.Fields().ByName(protoreflect.Name(arg.ProtoField)))
		variadic = arg.Varargs
		if !arg.Optional && !arg.Varargs {
			required++
		}
	}
	switch {
	case variadic:
		cmd.Args = cobra.MinimumNArgs(required)
	case required == len(r.positional):
		cmd.Args = cobra.ExactArgs(required)
	default:
		cmd.Args = cobra.RangeArgs(required, len(r.positional))
	}

	for i := range desc.Fields().Len() {
		switch field := desc.Fields().Get(i); {
		case slices.Contains(r.positional, field):
		case field.Name() == signer:
			r.signer = field
		case messageName(field) == "cosmos.base.query.v1beta1.PageRequest":
			r.pagination = field
			flags.AddPaginationFlagsToCmd(cmd, "results")
		default:
			r.addFlag(cmd, field, options.GetFlagOptions()[string(field.Name())])
		}
	}
	return r
}

func (r *request) addFlag(cmd *cobra.Command, field protoreflect.FieldDescriptor, options *autocliv1.FlagOptions) {
	name, usage := options.GetName(), options.GetUsage()
	if name == "" {
		name = strcase.ToKebab(string(field.Name()))
	}
	if cmd.Flags().Lookup(name) != nil {
		name = "request-" + name
	}
	if usage == "" {
		usage = "The request's " + string(field.Name())
	}
	cmd.Flags().StringArray(name, nil, usage)
	if field.Kind() == protoreflect.BoolKind {
		cmd.Flags().Lookup(name).NoOptDefVal = "true"
	}
	r.flags = append(r.flags, fieldFlag{name, field})
}

// read builds the message by way of JSON, which the codec reads into any gogoproto type.
func (r *request) read(cmd *cobra.Command, clientCtx client.Context, args []string) (gogoproto.Message, error) {
	object := map[protoreflect.Name]any{}
	set := func(field protoreflect.FieldDescriptor, texts []string) error {
		var values []any
		for _, text := range texts {
			value, err := parse(clientCtx, field, text)
			if err != nil {
				return fmt.Errorf("%s is %q: %w", strcase.ToKebab(string(field.Name())), text, err)
			}
			values = append(values, value)
			object[field.Name()] = value
		}
		if field.IsList() {
			object[field.Name()] = values
		}
		return nil
	}
	for i, field := range r.positional[:min(len(args), len(r.positional))] {
		texts := args[i : i+1]
		if i == len(r.positional)-1 {
			texts = args[i:]
		}
		if err := set(field, texts); err != nil {
			return nil, err
		}
	}
	for _, flag := range r.flags {
		texts, err := cmd.Flags().GetStringArray(flag.name)
		if err != nil {
			return nil, err
		}
		if err := set(flag.field, texts); err != nil {
			return nil, err
		}
	}
	if r.signer != nil {
		if clientCtx.FromAddress.Empty() {
			return nil, errors.New("name the key that signs with --from")
		}
		object[r.signer.Name()] = formatAddress(r.signer, clientCtx.FromAddress)
	}
	if r.pagination != nil {
		page, err := client.ReadPageRequest(cmd.Flags())
		if err != nil {
			return nil, err
		}
		// The flag takes the key as the last page printed it.
		if page.Key, err = base64.StdEncoding.DecodeString(string(page.Key)); err != nil {
			return nil, fmt.Errorf("--%s must be the next_key of the page before: %w", flags.FlagPageKey, err)
		}
		object[r.pagination.Name()] = page
	}

	text, err := json.Marshal(object)
	if err != nil {
		return nil, err
	}
	msg, err := newMessage(r.desc)
	if err != nil {
		return nil, err
	}
	return msg, clientCtx.Codec.UnmarshalJSON(text, msg)
}

func newMessage(desc protoreflect.MessageDescriptor) (gogoproto.Message, error) {
	pointer := gogoproto.MessageType(string(desc.FullName()))
	if pointer == nil {
		return nil, fmt.Errorf("message %s is not compiled in", desc.FullName())
	}
	return reflect.New(pointer.Elem()).Interface().(gogoproto.Message), nil
}
