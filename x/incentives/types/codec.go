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
	legacy.RegisterAminoMsg(cdc, &MsgSetFeeDiscounts{}, "clobchain/MsgSetFeeDiscounts")
	legacy.RegisterAminoMsg(cdc, &MsgLaunchCampaign{}, "clobchain/MsgLaunchCampaign")
	legacy.RegisterAminoMsg(cdc, &MsgUpdateCampaign{}, "clobchain/MsgUpdateCampaign")
	legacy.RegisterAminoMsg(cdc, &MsgUpdateParams{}, "clobchain/incentives/MsgUpdateParams")
}

// RegisterInterfaces registers the module's messages.
func RegisterInterfaces(registry codectypes.InterfaceRegistry) {
	registry.RegisterImplementations((*sdk.Msg)(nil), &MsgSetFeeDiscounts{}, &MsgLaunchCampaign{}, &MsgUpdateCampaign{}, &MsgUpdateParams{})
	msgservice.RegisterMsgServiceDesc(registry, &_Msg_serviceDesc)
}
