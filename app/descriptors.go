package app

import (
	"strings"

	"cosmossdk.io/x/tx/signing"
	"github.com/cosmos/gogoproto/proto"
	"google.golang.org/protobuf/reflect/protodesc"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/reflect/protoregistry"

	"github.com/clobchain/clobchain/internal/must"
)

// descriptors is gogoproto's resolver with the chain's own files linked again. Gogoproto links a file as
// Go initialises it, in alphabetical order, and leaves an empty placeholder for a message from a later
// file. Amino JSON would sign such a message as {}, so that anyone could change its fields.
// proto.MergedRegistry mends that too, but is too slow for every command's start.
type descriptors struct {
	own *protoregistry.Files
}

func newDescriptors() signing.ProtoFileResolver {
	d := descriptors{own: new(protoregistry.Files)}
	proto.HybridResolver.RangeFiles(func(file protoreflect.FileDescriptor) bool {
		d.link(file.Path())
		return true
	})
	return d
}

func (d descriptors) link(path string) {
	if !strings.HasPrefix(path, "clobchain/") {
		return
	}
	if _, err := d.own.FindFileByPath(path); err == nil {
		return
	}
	file := protodesc.ToFileDescriptorProto(must.Get(proto.HybridResolver.FindFileByPath(path)))
	for _, imported := range file.Dependency {
		d.link(imported)
	}
	must.Do(d.own.RegisterFile(must.Get(protodesc.NewFile(file, d))))
}

func (d descriptors) FindFileByPath(path string) (protoreflect.FileDescriptor, error) {
	if file, err := d.own.FindFileByPath(path); err == nil {
		return file, nil
	}
	return proto.HybridResolver.FindFileByPath(path)
}

func (d descriptors) FindDescriptorByName(name protoreflect.FullName) (protoreflect.Descriptor, error) {
	if descriptor, err := d.own.FindDescriptorByName(name); err == nil {
		return descriptor, nil
	}
	return proto.HybridResolver.FindDescriptorByName(name)
}

func (d descriptors) RangeFiles(visit func(protoreflect.FileDescriptor) bool) {
	proto.HybridResolver.RangeFiles(func(file protoreflect.FileDescriptor) bool {
		if linked, err := d.own.FindFileByPath(file.Path()); err == nil {
			file = linked
		}
		return visit(file)
	})
}
