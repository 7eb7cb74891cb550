// Package ibc_test moves tokens between two chains over IBC, and trades them.
package ibc_test

import (
	"testing"
	"time"

	sdk "github.com/cosmos/cosmos-sdk/types"
	authtypes "github.com/cosmos/cosmos-sdk/x/auth/types"
	"github.com/cosmos/cosmos-sdk/x/authz"
	bank "github.com/cosmos/cosmos-sdk/x/bank/types"
	transfer "github.com/cosmos/ibc-go/v10/modules/apps/transfer/types"
	clientv2 "github.com/cosmos/ibc-go/v10/modules/core/02-client/v2/types"
	channeltypes "github.com/cosmos/ibc-go/v10/modules/core/04-channel/types"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/internal/devnet"
	tu "github.com/clobchain/clobchain/testutil"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// voucher is what the other chain's USDC is called here.
var voucher = transfer.NewDenom(devnet.USDC, transfer.NewHop(transfer.PortID, "channel-0")).IBCDenom()

func vouchers(whole int64) sdk.Coin { return sdk.NewInt64Coin(voucher, whole*1_000_000) }

func TestTokenArrivesIsTradedAndGoesHomeAcrossImports(t *testing.T) {
	here, there := link(t)
	here.deliver(there.send("alice", tu.USDC("100"), here.Account("alice").String()))
	here.reimport()
	require.Equal(t, vouchers(100), here.inBank("alice", voucher))

	metadata := bank.Metadata{
		Base: voucher, Display: "foo", Symbol: "FOO", Name: "Foo",
		DenomUnits: []*bank.DenomUnit{{Denom: voucher}, {Denom: "foo", Exponent: 6}},
	}
	here.MustPass(&exchange.MsgSetDenomMetadata{Authority: app.Authority(), Metadata: metadata})
	alice, bob := here.Trader("alice"), here.Trader("bob")
	alice.Must(
		&exchange.MsgInstantSpotMarketLaunch{
			Sender: alice.String(), BaseDenom: voucher, Listing: exchange.Listing{Ticker: "FOO-USDC", QuoteDenom: devnet.USDC, DisplayTick: "0.01", DisplayStep: "0.1"},
		},
		&exchange.MsgDeposit{Sender: alice.String(), Amount: vouchers(100)})
	market := here.Market("FOO-USDC")
	alice.Must(alice.Sell(market, "100", "2.5"))
	bob.Must(bob.Buy(market, "40", "2.5"))
	require.Equal(t, "1000099.99", alice.Total(), "100 USDC, less the maker's fee")

	bob.Must(&exchange.MsgWithdraw{Sender: bob.String(), Amount: vouchers(40)})
	inFlight := here.send("bob", vouchers(40), there.Account("bob").String())
	here.reimport()
	there.deliver(inFlight)
	require.Equal(t, tu.USDC("1000040"), there.inBank("bob", devnet.USDC))
	require.Equal(t, tu.USDC("60"), there.App().TransferKeeper.GetTotalEscrowForDenom(there.Ctx(), devnet.USDC))
	require.Equal(t, vouchers(60), here.App().BankKeeper.GetSupply(here.Ctx(), voucher))
	_, asks := here.Market("FOO-USDC").Book()
	require.Equal(t, []string{"60@2.5"}, asks)
	kept, _ := here.App().BankKeeper.GetDenomMetaData(here.Ctx(), voucher)
	require.Equal(t, metadata, kept)
}

func TestTransfersThatCannotCompleteLoseNothing(t *testing.T) {
	here, there := link(t)
	alice, carol := here.Account("alice").String(), here.Trader("carol")

	require.Contains(t, here.deliver(there.send("alice", tu.USDC("5"), authtypes.NewModuleAddress(exchange.ModuleName).String())), "error")
	require.Equal(t, tu.USDC("1000000"), there.inBank("alice", devnet.USDC), "the exchange's account takes no transfer")

	packet := there.send("alice", tu.USDC("5"), alice)
	require.NoError(t, here.end.UpdateClient())
	require.NoError(t, here.end.RecvPacket(packet))
	require.NoError(t, here.end.UpdateClient())
	require.ErrorIs(t, here.end.RecvPacket(packet), channeltypes.ErrRedundantTx)
	require.Equal(t, vouchers(5), here.inBank("alice", voucher))

	late := here.send("alice", tu.USDC("10"), alice)
	require.Equal(t, tu.USDC("999990"), here.inBank("alice", devnet.USDC))
	here.tested.Coordinator.IncrementTimeBy(2 * time.Hour)
	require.NoError(t, here.end.UpdateClient())
	require.NoError(t, here.end.TimeoutPacket(late))
	require.Equal(t, tu.USDC("1000000"), here.inBank("alice", devnet.USDC))

	register := clientv2.NewMsgRegisterCounterparty(here.end.ClientID, [][]byte{[]byte("ibc"), {}}, here.end.ClientID, carol.String())
	require.ErrorContains(t, carol.Do(register).Err(), "IBC version 2")
	require.ErrorContains(t, carol.Do(new(authz.NewMsgExec(carol.Address, []sdk.Msg{register}))).Err(), "IBC version 2")
}
