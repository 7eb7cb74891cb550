package app

import (
	"sync"

	interfacereflection "github.com/cosmos/cosmos-sdk/client/grpc/reflection"
	gogogrpc "github.com/cosmos/gogoproto/grpc"
	"github.com/cosmos/gogoproto/proto"
	"google.golang.org/grpc/reflection"
	reflectionv1 "google.golang.org/grpc/reflection/grpc_reflection_v1"
	"google.golang.org/protobuf/reflect/protoreflect"
)

// registerReflection adds version 1 of gRPC reflection, which clients try first.
// The SDK's server adds v1alpha.
func (app *App) registerReflection(server gogogrpc.Server) {
	interfacereflection.RegisterReflectionServiceServer(server,
		interfacereflection.NewReflectionServiceServer(app.encoding.InterfaceRegistry))
	if full, ok := server.(reflection.GRPCServer); ok {
		reflectionv1.RegisterServerReflectionServer(full,
			reflection.NewServerV1(reflection.ServerOptions{Services: full, DescriptorResolver: linkedFiles{}}))
	}
}

// Gogoproto keeps its files in a registry of its own, with imports left
// unresolved. Merging the two registries links them, and is slow enough to put off.
var mergedRegistry = sync.OnceValues(proto.MergedRegistry)

// linkedFiles finds descriptors in both registries.
type linkedFiles struct{}

func (linkedFiles) FindFileByPath(path string) (protoreflect.FileDescriptor, error) {
	files, err := mergedRegistry()
	if err != nil {
		return nil, err
	}
	return files.FindFileByPath(path)
}

func (linkedFiles) FindDescriptorByName(name protoreflect.FullName) (protoreflect.Descriptor, error) {
	files, err := mergedRegistry()
	if err != nil {
		return nil, err
	}
	return files.FindDescriptorByName(name)
}
