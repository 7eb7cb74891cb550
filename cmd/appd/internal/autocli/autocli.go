// Package autocli makes commands from a module's AutoCLIOptions and the
// descriptors of its services.
package autocli

import (
	"fmt"
	"strings"

	autocliv1 "cosmossdk.io/api/cosmos/autocli/v1"
	msgv1 "cosmossdk.io/api/cosmos/msg/v1"
	"github.com/cosmos/cosmos-sdk/client"
	"github.com/cosmos/cosmos-sdk/client/flags"
	gogoproto "github.com/cosmos/gogoproto/proto"
	"github.com/iancoleman/strcase"
	"github.com/spf13/cobra"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/reflect/protoregistry"

	"github.com/clobchain/clobchain/cmd/appd/internal/txflow"
)

// Module is a module that describes its commands.
type Module interface {
	AutoCLIOptions() *autocliv1.ModuleOptions
}

// QueryCommand returns a group with a command for each of the module's queries.
func QueryCommand(name string, module Module) *cobra.Command {
	return newGroup(name, "Queries of the "+name+" module", module.AutoCLIOptions().GetQuery(), newQuery)
}

// TxCommand returns a group with a command for each of the module's messages,
// except those that only governance may send.
func TxCommand(name string, module Module) *cobra.Command {
	return newGroup(name, "Transactions of the "+name+" module", module.AutoCLIOptions().GetTx(), newTx)
}

type builder func(*cobra.Command, protoreflect.MethodDescriptor, *autocliv1.RpcCommandOptions)

func newGroup(name, short string, service *autocliv1.ServiceCommandDescriptor, build builder) *cobra.Command {
	group := &cobra.Command{Use: name, Short: short}
	options := map[string]*autocliv1.RpcCommandOptions{}
	for _, o := range service.GetRpcCommandOptions() {
		options[o.RpcMethod] = o
	}
	methods := findService(service.GetService()).Methods()
	for i := range methods.Len() {
		method := methods.Get(i)
		o := options[string(method.Name())]
		if o.GetSkip() || o.GetGovProposal() || method.IsStreamingServer() {
			continue
		}
		cmd := &cobra.Command{Use: o.GetUse(), Short: o.GetShort(), Long: o.GetLong(), Example: o.GetExample(), Aliases: o.GetAlias()}
		if cmd.Use == "" {
			cmd.Use = strcase.ToKebab(string(method.Name()))
		}
		if cmd.Short == "" {
			cmd.Short = "Call " + string(method.FullName())
		}
		build(cmd, method, o)
		group.AddCommand(cmd)
	}
	return group
}

// findService prefers the standard registry, whose descriptors have their imports resolved.
func findService(name string) protoreflect.ServiceDescriptor {
	desc, err := protoregistry.GlobalFiles.FindDescriptorByName(protoreflect.FullName(name))
	if err != nil {
		desc, err = gogoproto.HybridResolver.FindDescriptorByName(protoreflect.FullName(name))
	}
	if err != nil {
		panic(fmt.Errorf("service %q is not compiled in: %w", name, err))
	}
	return desc.(protoreflect.ServiceDescriptor)
}

func newQuery(cmd *cobra.Command, method protoreflect.MethodDescriptor, options *autocliv1.RpcCommandOptions) {
	flags.AddQueryFlagsToCmd(cmd)
	input := bind(cmd, method.Input(), options, "")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		clientCtx, err := client.GetClientQueryContext(cmd)
		if err != nil {
			return err
		}
		req, err := input.read(cmd, clientCtx, args)
		if err != nil {
			return err
		}
		res, err := newMessage(method.Output())
		if err != nil {
			return err
		}
		if err := clientCtx.Invoke(cmd.Context(), fmt.Sprintf("/%s/%s", method.Parent().FullName(), method.Name()), req, res); err != nil {
			return err
		}
		return clientCtx.PrintProto(res)
	}
}

func newTx(cmd *cobra.Command, method protoreflect.MethodDescriptor, options *autocliv1.RpcCommandOptions) {
	txflow.AddFlags(cmd)
	signers, _ := proto.GetExtension(method.Input().Options(), msgv1.E_Signer).([]string)
	input := bind(cmd, method.Input(), options, protoreflect.Name(strings.Join(signers, ",")))
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		clientCtx, err := client.GetClientTxContext(cmd)
		if err != nil {
			return err
		}
		msg, err := input.read(cmd, clientCtx, args)
		if err != nil {
			return err
		}
		return txflow.SendAndPrint(cmd, clientCtx, msg)
	}
}
