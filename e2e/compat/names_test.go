package compat_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"cosmossdk.io/api/amino"
	msgv1 "cosmossdk.io/api/cosmos/msg/v1"
	errorsmod "cosmossdk.io/errors"
	gogoproto "github.com/cosmos/gogoproto/proto"
	"github.com/stretchr/testify/require"
	"google.golang.org/genproto/googleapis/api/annotations"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	_ "github.com/clobchain/clobchain/indexer/types" // the app links neither this nor the streams
	"github.com/clobchain/clobchain/internal/testkit/records"
	_ "github.com/clobchain/clobchain/stream"
)

const namesFile = "names.txt"

// What "buf breaking" does not compare: the protos' options, and the registered errors.
func TestRecordedNamesAreKept(t *testing.T) {
	var names []string
	gogoproto.HybridResolver.RangeFiles(func(file protoreflect.FileDescriptor) bool {
		if module, own := strings.CutPrefix(string(file.Package().Parent()), "clobchain."); own {
			names = slices.Concat(names, routes(file), signing(file), registeredErrors(module))
		}
		return true
	})
	slices.Sort(names)
	names = slices.Compact(names)

	all := records.Open(t, "testdata")
	for _, path := range all.Binding(namesFile, *record) {
		var gone []string
		for line := range strings.Lines(records.Read(t, path)) {
			if name := strings.TrimSpace(line); !slices.Contains(names, name) {
				gone = append(gone, name)
			}
		}
		require.Empty(t, gone, "clients rely on these names of %s: put them back", path)
	}
	if *record {
		all.Write(t, namesFile, strings.Join(names, "\n")+"\n")
	}
}

func routes(file protoreflect.FileDescriptor) (names []string) {
	for i := range file.Services().Len() {
		methods := file.Services().Get(i).Methods()
		for j := range methods.Len() {
			method := methods.Get(j)
			if first := proto.GetExtension(method.Options(), annotations.E_Http).(*annotations.HttpRule); first != nil {
				for _, rule := range append([]*annotations.HttpRule{first}, first.AdditionalBindings...) {
					names = append(names, fmt.Sprintf("route %s: %s", rule.GetGet(), method.FullName()))
				}
			}
		}
	}
	return names
}

func signing(file protoreflect.FileDescriptor) (names []string) {
	for i := range file.Messages().Len() {
		message := file.Messages().Get(i)
		if signers := proto.GetExtension(message.Options(), msgv1.E_Signer).([]string); len(signers) > 0 {
			name := proto.GetExtension(message.Options(), amino.E_Name)
			names = append(names, fmt.Sprintf("message %s: %s, signed by %s", message.FullName(), name, strings.Join(signers, " and ")))
		}
	}
	return names
}

// registeredErrors tries each code, since the registry cannot be listed.
func registeredErrors(codespace string) (names []string) {
	for code := range uint32(100) {
		var registered *errorsmod.Error
		if errors.As(errorsmod.ABCIError(codespace, code, ""), &registered) && registered.Error() != "unknown" {
			names = append(names, fmt.Sprintf("error %s %02d: %s", codespace, code, registered))
		}
	}
	return names
}
