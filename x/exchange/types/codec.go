package types

import (
	"github.com/cosmos/cosmos-sdk/codec"
	"github.com/cosmos/cosmos-sdk/codec/legacy"
	codectypes "github.com/cosmos/cosmos-sdk/codec/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/cosmos-sdk/types/msgservice"
)

var messages = []struct {
	msg       sdk.Msg
	aminoName string
}{
	{&MsgDeposit{}, "clobchain/MsgDeposit"},
	{&MsgWithdraw{}, "clobchain/MsgWithdraw"},
	{&MsgSubaccountTransfer{}, "clobchain/MsgSubaccountTransfer"},
	{&MsgExternalTransfer{}, "clobchain/MsgExternalTransfer"},
	{&MsgSetLeverage{}, "clobchain/MsgSetLeverage"},
	{&MsgIncreasePositionMargin{}, "clobchain/MsgIncreasePositionMargin"},
	{&MsgDecreasePositionMargin{}, "clobchain/MsgDecreasePositionMargin"},
	{&MsgLiquidatePosition{}, "clobchain/MsgLiquidatePosition"},
	{&MsgInstantSpotMarketLaunch{}, "clobchain/MsgInstantSpotLaunch"},
	{&MsgInstantPerpetualMarketLaunch{}, "clobchain/MsgInstantPerpetualLaunch"},
	{&MsgInstantExpiryFuturesMarketLaunch{}, "clobchain/MsgInstantFuturesLaunch"},
	{&MsgSpotMarketLaunch{}, "clobchain/MsgSpotMarketLaunch"},
	{&MsgPerpetualMarketLaunch{}, "clobchain/MsgPerpetualMarketLaunch"},
	{&MsgExpiryFuturesMarketLaunch{}, "clobchain/MsgExpiryFuturesMarketLaunch"},
	{&MsgUpdateSpotMarket{}, "clobchain/MsgUpdateSpotMarket"},
	{&MsgUpdateDerivativeMarket{}, "clobchain/MsgUpdateDerivativeMarket"},
	{&MsgEnableExchange{}, "clobchain/MsgEnableExchange"},
	{&MsgSetDenomMetadata{}, "clobchain/MsgSetDenomMetadata"},
	{&MsgUpdateParams{}, "clobchain/exchange/MsgUpdateParams"},
}

// RegisterLegacyAminoCodec registers the names that amino JSON signers use.
func RegisterLegacyAminoCodec(cdc *codec.LegacyAmino) {
	for _, m := range messages {
		legacy.RegisterAminoMsg(cdc, m.msg, m.aminoName)
	}
}

// RegisterInterfaces registers the module's messages.
func RegisterInterfaces(registry codectypes.InterfaceRegistry) {
	for _, m := range messages {
		registry.RegisterImplementations((*sdk.Msg)(nil), m.msg)
	}
	msgservice.RegisterMsgServiceDesc(registry, &_Msg_serviceDesc)
}
