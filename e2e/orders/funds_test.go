package orders_test

import (
	"slices"
	"strings"
	"testing"

	sdkmath "cosmossdk.io/math"
	abci "github.com/cometbft/cometbft/abci/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
	authtypes "github.com/cosmos/cosmos-sdk/x/auth/types"
	banktypes "github.com/cosmos/cosmos-sdk/x/bank/types"
	"github.com/cosmos/gogoproto/proto"
	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func (d *desk) inBank(who tu.Trader, denom string) string {
	return d.App().BankKeeper.GetBalance(d.Ctx(), who.Address, denom).Amount.String()
}

// waysOut returns each message that takes money out of a subaccount.
func (d *desk) waysOut(who tu.Trader, coin sdk.Coin) []sdk.Msg {
	owner, number := who.ID.Owner, who.ID.Number
	return []sdk.Msg{
		&exchange.MsgWithdraw{Sender: owner, SubaccountNumber: number, Amount: coin},
		&exchange.MsgSubaccountTransfer{Sender: owner, SubaccountNumber: number, DestinationSubaccountNumber: number + 1, Amount: coin},
		&exchange.MsgExternalTransfer{Sender: owner, SubaccountNumber: number, Destination: d.carol.ID, Amount: coin},
	}
}

// requireFree checks that exactly so much may leave a subaccount, by each way out.
func (d *desk) requireFree(who tu.Trader, usdc string) {
	d.t.Helper()
	free := tu.USDC(usdc)
	for i, msg := range d.waysOut(who, free.AddAmount(sdkmath.OneInt())) {
		require.ErrorIs(d.t, who.Do(msg).Err(), exchange.ErrInsufficientFunds, "%T", msg)
		if !free.IsZero() {
			_, _, err := d.SimulateMsgs(who.Account, d.waysOut(who, free)[i])
			require.NoError(d.t, err, "%T", msg)
		}
	}
}

func TestEachMoveOfMoneyHasItsOwnEvent(t *testing.T) {
	d := newDesk(t, aliceHas("1000"))
	alice, savings, bobs := d.alice, d.alice.Sub(1), d.bob.Sub(2)
	for _, move := range []struct{ msg, event proto.Message }{
		{
			&exchange.MsgDeposit{Sender: alice.String(), SubaccountNumber: 1, Amount: tu.USDC("100")},
			&exchange.EventSubaccountDeposit{Sender: alice.String(), Subaccount: savings.ID, Amount: tu.USDC("100")},
		},
		{
			&exchange.MsgWithdraw{Sender: alice.String(), SubaccountNumber: 1, Amount: tu.USDC("30")},
			&exchange.EventSubaccountWithdraw{Subaccount: savings.ID, Amount: tu.USDC("30")},
		},
		{
			&exchange.MsgSubaccountTransfer{Sender: alice.String(), SubaccountNumber: 1, Amount: tu.USDC("20")},
			&exchange.EventSubaccountBalanceTransfer{Source: savings.ID, Destination: alice.ID, Amount: tu.USDC("20")},
		},
		{
			&exchange.MsgExternalTransfer{Sender: alice.String(), SubaccountNumber: 1, Destination: bobs.ID, Amount: tu.USDC("10")},
			&exchange.EventExternalTransfer{Source: savings.ID, Destination: bobs.ID, Amount: tu.USDC("10")},
		},
	} {
		result := alice.Must(move.msg)
		require.Contains(t, tu.Events[proto.Message](d.Chain), move.event)
		require.True(t, slices.ContainsFunc(result.Events, func(e abci.Event) bool { return e.Type == proto.MessageName(move.event) }),
			"%T is no ABCI event", move.event)
	}
	require.Equal(t, []string{"1020", "40", "10"}, []string{alice.Total(), savings.Total(), bobs.Total()})
	require.Equal(t, "999930000000", d.inBank(alice, "uusdc"))

	// 1,000 tokens of 18 decimals do not fit in 64 bits.
	d.bob.Must(&exchange.MsgWithdraw{Sender: d.bob.String(), Amount: sdk.NewCoin("aeth", sdkmath.NewIntWithDecimal(1000, 18))})
	require.Equal(t, "2000000000000000000000", d.inBank(d.bob, "aeth"))
	require.True(t, d.bob.Balance("aeth").Total.IsZero())
}

func TestBadMovesOfMoneyAreRefused(t *testing.T) {
	d := newDesk(t, aliceHas("1000"))
	alice, one, module := d.alice, tu.USDC("1"), authtypes.NewModuleAddress(exchange.ModuleName)
	owner, coins := alice.String(), sdk.Coins{one}
	for _, bad := range []struct {
		msg  sdk.Msg
		want error
	}{
		{&exchange.MsgDeposit{Sender: owner, Amount: sdk.NewInt64Coin("unheardof", 1)}, exchange.ErrUnknownDenom},
		{&exchange.MsgDeposit{Sender: owner, Amount: tu.USDC("1000001")}, sdkerrors.ErrInsufficientFunds},
		{&exchange.MsgDeposit{Sender: owner, Amount: tu.USDC("0")}, exchange.ErrInvalidAmount},
		{&exchange.MsgWithdraw{Sender: owner, Amount: sdk.Coin{Denom: "uusdc", Amount: sdkmath.NewInt(-1)}}, exchange.ErrInvalidAmount},
		{&exchange.MsgWithdraw{Sender: owner, SubaccountNumber: 7, Amount: one}, exchange.ErrInsufficientFunds},
		{&exchange.MsgSubaccountTransfer{Sender: owner, Amount: one}, exchange.ErrInvalidSubaccount},
		{&exchange.MsgExternalTransfer{Sender: owner, Destination: alice.Sub(1).ID, Amount: one}, exchange.ErrInvalidSubaccount},
		{&exchange.MsgExternalTransfer{Sender: owner, Destination: exchange.SubaccountId{Owner: strings.ToUpper(d.bob.String())}, Amount: one}, exchange.ErrInvalidSubaccount},
		{&exchange.MsgExternalTransfer{Sender: owner, Destination: exchange.SubaccountId{Owner: module.String()}, Amount: one}, sdkerrors.ErrUnauthorized},
		{banktypes.NewMsgSend(alice.Address, module, coins), sdkerrors.ErrUnauthorized},
		{banktypes.NewMsgMultiSend(banktypes.NewInput(alice.Address, coins), []banktypes.Output{banktypes.NewOutput(module, coins)}), sdkerrors.ErrUnauthorized},
	} {
		require.ErrorIs(t, alice.Do(bad.msg).Err(), bad.want, "%T %[1]v", bad.msg)
	}
	require.Equal(t, "1000", alice.Total())
	require.Equal(t, "1000000000000", d.inBank(alice, "uusdc"))
}

func TestWhatOrdersHoldCannotLeave(t *testing.T) {
	inBothLanes(t, func(_ *testing.T, d *desk) {
		d.block(d.buy(d.alice, "0.1", "19000"), d.alice.Buy(d.spot, "0.1", "1000", d.lane))
		d.requireFree(d.alice, "710")
	}, tu.WithoutFees(), aliceHas("1000"))
}

func TestPaperProfitCannotBeSpent(t *testing.T) {
	d := newDesk(t, tu.WithoutFees(), aliceHas("2000"))
	d.block(d.sell(d.bob, "1", "20000"), d.buy(d.alice, "1", "20000"))
	d.SetPrice("BTC", "22000")
	require.Equal(t, "2000", d.alice.Position(d.btc).UnrealisedProfit.Decimal(6))
	d.requireFree(d.alice, "0")
	require.ErrorIs(t, d.try(d.buy(d.alice, "0.001", "20000")), exchange.ErrInsufficientFunds)
}

func TestPaperLossComesOffFreeCollateral(t *testing.T) {
	d := newDesk(t, tu.WithoutFees(), aliceHas("3000"))
	d.block(d.sell(d.bob, "1", "20000"), d.buy(d.alice, "1", "20000"))
	d.SetPrice("BTC", "19500")
	require.Equal(t, "1000", d.alice.Available())
	d.requireFree(d.alice, "500")

	// Each needs 501, which is there at the entry price and not at the mark.
	for _, order := range []*clob.MsgPlaceOrder{
		d.buy(d.alice, "0.501", "10000"), d.buy(d.alice, "0.501", "10000", tu.ShortTerm), d.alice.Buy(d.spot, "0.501", "1000"),
	} {
		err := d.try(order)
		require.ErrorIs(t, err, exchange.ErrInsufficientFunds)
		require.ErrorContains(t, err, "unrealised losses")
	}
	d.block(d.buy(d.alice, "0.5", "10000"))
}
