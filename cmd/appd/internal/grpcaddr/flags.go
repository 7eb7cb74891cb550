package grpcaddr

import (
	"errors"
	"strings"

	"github.com/cosmos/cosmos-sdk/client/flags"
	"github.com/spf13/cobra"
	"google.golang.org/grpc"

	"github.com/clobchain/clobchain/internal/nodeconfig"
)

// AddFlags gives a command that is no query the SDK's two flags for a node's gRPC address.
func AddFlags(cmd *cobra.Command) {
	cmd.Flags().String(flags.FlagGRPC, "", "The node's gRPC address, reached over TLS (default: grpc in client.toml)")
	cmd.Flags().Bool(flags.FlagGRPCInsecure, false, "Reach --grpc-addr without TLS")
}

// DialNode connects to the node that a command's flags name, or else its client.toml.
func DialNode(cmd *cobra.Command) (*grpc.ClientConn, error) {
	value := func(name string) string { return strings.TrimSpace(cmd.Flag(name).Value.String()) }
	address := value(flags.FlagGRPC)
	switch {
	case address == "" && cmd.Flags().Changed(flags.FlagNode):
		return nil, errors.New("this is served over gRPC: give --grpc-addr in place of --node, with --grpc-insecure if it has no TLS")
	case address == "":
		settings, err := nodeconfig.ReadClient(value(flags.FlagHome))
		if err != nil {
			return nil, err
		}
		address = settings.GRPC
	case value(flags.FlagGRPCInsecure) != "true" && !strings.Contains(address, "://"):
		address = tlsScheme + address
	}
	return Dial("node", address)
}
