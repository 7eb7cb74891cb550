package app

import (
	"fmt"
	"sync"

	"cosmossdk.io/core/address"
	"cosmossdk.io/x/tx/signing"
	"github.com/cosmos/cosmos-sdk/client"
	"github.com/cosmos/cosmos-sdk/codec"
	addresscodec "github.com/cosmos/cosmos-sdk/codec/address"
	codectypes "github.com/cosmos/cosmos-sdk/codec/types"
	"github.com/cosmos/cosmos-sdk/std"
	authtx "github.com/cosmos/cosmos-sdk/x/auth/tx"

	"github.com/clobchain/clobchain/chain"
)

// Encoding holds the codecs for the chain's state, transactions and addresses.
type Encoding struct {
	InterfaceRegistry codectypes.InterfaceRegistry
	Codec             *codec.ProtoCodec
	TxConfig          client.TxConfig
	Amino             *codec.LegacyAmino

	AccountAddress, ValidatorAddress, ConsensusAddress address.Codec
}

// GetEncoding returns the chain's codecs. They are slow to build, so all callers
// share one set and must register nothing more in it.
func GetEncoding() Encoding { return sharedEncoding() }

var sharedEncoding = sync.OnceValue(func() Encoding {
	e := Encoding{
		Amino:            codec.NewLegacyAmino(),
		AccountAddress:   addresscodec.NewBech32Codec(chain.Bech32Prefix),
		ValidatorAddress: addresscodec.NewBech32Codec(chain.Bech32ValidatorPrefix),
		ConsensusAddress: addresscodec.NewBech32Codec(chain.Bech32ConsensusPrefix),
	}
	registry, err := codectypes.NewInterfaceRegistryWithOptions(codectypes.InterfaceRegistryOptions{
		ProtoFiles:     newDescriptors(),
		SigningOptions: signing.Options{AddressCodec: e.AccountAddress, ValidatorAddressCodec: e.ValidatorAddress},
	})
	if err != nil {
		panic(fmt.Errorf("build the interface registry: %w", err))
	}
	e.InterfaceRegistry = registry
	e.Codec = codec.NewProtoCodec(registry)
	e.TxConfig = authtx.NewTxConfig(e.Codec, authtx.DefaultSignModes)

	std.RegisterInterfaces(registry)
	std.RegisterLegacyAminoCodec(e.Amino)
	basics := ModuleBasics()
	basics.RegisterInterfaces(registry)
	basics.RegisterLegacyAminoCodec(e.Amino)
	return e
})
