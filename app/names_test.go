package app_test

import (
	"strings"
	"testing"

	"github.com/cosmos/gogoproto/proto"
	"github.com/stretchr/testify/require"
)

// Wallets, bots and indexers find messages and events by these names.
func TestNamesThatTradersKnow(t *testing.T) {
	for module, names := range map[string]string{
		"clob": "MsgPlaceOrder MsgCancelOrder MsgModifyOrder MsgBatchUpdateOrders TwapOrderPlacement",
		"exchange": `MsgDeposit MsgWithdraw MsgSubaccountTransfer MsgExternalTransfer MsgLiquidatePosition MsgIncreasePositionMargin
			MsgInstantSpotMarketLaunch MsgInstantPerpetualMarketLaunch MsgInstantExpiryFuturesMarketLaunch
			EventSubaccountDeposit EventSubaccountWithdraw EventSubaccountBalanceTransfer EventExternalTransfer EventExpiryFuturesMarketUpdate`,
		"incentives": "EventTradingRewardCampaignUpdate",
	} {
		for name := range strings.FieldsSeq(names) {
			require.NotNil(t, proto.MessageType("clobchain."+module+".v1."+name), name)
		}
	}
}
