package types

import (
	"github.com/cosmos/cosmos-sdk/codec"
	"github.com/cosmos/cosmos-sdk/codec/legacy"
	codectypes "github.com/cosmos/cosmos-sdk/codec/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/cosmos-sdk/types/msgservice"
)

// RegisterLegacyAminoCodec registers the names that amino JSON signers use.
func RegisterLegacyAminoCodec(cdc *codec.LegacyAmino) {
	legacy.RegisterAminoMsg(cdc, &MsgSetPrices{}, "clobchain/MsgSetPrices")
	legacy.RegisterAminoMsg(cdc, &MsgUpdateParams{}, "clobchain/oracle/MsgUpdateParams")
}

// RegisterInterfaces registers the module's messages.
func RegisterInterfaces(registry codectypes.InterfaceRegistry) {
	registry.RegisterImplementations((*sdk.Msg)(nil), &MsgSetPrices{}, &MsgUpdateParams{})
	// It has no handler, and is registered so that whoever lists a block's transactions can decode it.
	registry.RegisterImplementations((*sdk.Msg)(nil), &BlockPriceVotes{})
	msgservice.RegisterMsgServiceDesc(registry, &_Msg_serviceDesc)
}
