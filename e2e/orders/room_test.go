package orders_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	sdk "github.com/cosmos/cosmos-sdk/types"
	banktypes "github.com/cosmos/cosmos-sdk/x/bank/types"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	insurance "github.com/clobchain/clobchain/x/insurance/types"
)

func (d *desk) mustWithGas(who tu.Trader, msgs []sdk.Msg) {
	d.t.Helper()
	d.MustBlock(d.SignTxWith(who.Account, tu.TxOptions{Gas: 50_000_000}, msgs...))
}

func TestNoOrderTakesASubaccountPastItsLimitOfMarkets(t *testing.T) {
	const firstID = 100
	ticker := func(i uint32) string { return fmt.Sprint("COPY-", i) }
	d := newDesk(t, tu.WithGenesis(exchange.ModuleName, func(g *exchange.GenesisState) {
		for i := range uint32(exchange.MaxPositions) {
			m := g.Markets[0]
			m.Id, m.Ticker = firstID+i, ticker(i)
			g.Markets = append(g.Markets, m)
		}
	}), tu.WithGenesis(insurance.ModuleName, func(g *insurance.GenesisState) {
		for i := range uint32(exchange.MaxPositions) {
			g.Funds = append(g.Funds, insurance.NewFund(ticker(i), "uusdc"))
		}
	}))
	leverage := func(marketID, leverage uint32) sdk.Msg {
		return &exchange.MsgSetLeverage{Sender: d.alice.String(), MarketId: marketID, Leverage: leverage}
	}
	var settings []sdk.Msg
	for i := range uint32(exchange.MaxPositions) {
		settings = append(settings, leverage(firstID+i, 5))
	}
	d.mustWithGas(d.alice, settings)

	eth, levered := d.Market("ETH-USD"), d.buy(d.alice, "1", "19000")
	levered.Order.Leverage = 2
	for _, msg := range []sdk.Msg{
		leverage(d.btc.Id, 5), d.buy(d.alice, "1", "19000"), levered, d.alice.Buy(eth, "1", "0", tu.Twap(5*time.Minute, time.Minute, 0)),
	} {
		assert.ErrorIs(t, d.alice.Do(msg).Err(), exchange.ErrSubaccountFull, "%v", msg)
	}

	d.alice.Must(leverage(firstID, 0), levered)
	require.Equal(t, clob.ORDER_STATUS_ACTIVE, d.Order(levered).Status, "a setting that is taken back makes room")
}

// deskWithTokens gives alice, in the bank, one denom more than a subaccount may hold.
func deskWithTokens(t *testing.T) (d *desk, coins sdk.Coins) {
	t.Helper()
	for i := range exchange.MaxDenoms + 1 {
		coins = coins.Add(sdk.NewInt64Coin(fmt.Sprint("token", i), 2))
	}
	return newDesk(t, aliceHas("100000"), tu.WithGenesis(banktypes.ModuleName, func(g *banktypes.GenesisState) {
		b := &g.Balances[slices.IndexFunc(g.Balances, func(b banktypes.Balance) bool { return b.Address == tu.NewAccount("alice").String() })]
		b.Coins = b.Coins.Add(coins...)
	})), coins
}

func TestNoSpotFillTakesASubaccountPastItsLimitOfDenoms(t *testing.T) {
	d, coins := deskWithTokens(t)
	var deposits []sdk.Msg
	for _, coin := range coins[:exchange.MaxDenoms-1] {
		deposits = append(deposits, &exchange.MsgDeposit{Sender: d.alice.String(), Amount: coin})
	}
	maker, behind := d.alice.Buy(d.spot, "1", "2000"), d.carol.Buy(d.spot, "1", "2000")
	twap, taker := d.alice.Buy(d.spot, "1", "1000", tu.Twap(5*time.Minute, time.Minute, 0)), d.alice.Buy(d.spot, "1", "2100")
	d.block(maker, behind, twap, d.bob.Sell(d.spot, "1", "2100"))

	// The deposits take the last room after each order has found some.
	fok := d.alice.Buy(d.spot, "1", "2100", tu.FOK)
	d.mustWithGas(d.alice, append([]sdk.Msg{taker, fok}, deposits...))
	d.requireEnded(taker, failed, clob.REMOVAL_REASON_SUBACCOUNT_FULL)
	d.requireEnded(fok, failed, clob.REMOVAL_REASON_SUBACCOUNT_FULL)
	require.Equal(t, []string{"1@2100"}, d.spot.Asks())

	d.Advance(time.Minute)
	d.block(d.bob.Sell(d.spot, "1", "2000"))
	d.requireEnded(maker, failed, clob.REMOVAL_REASON_SUBACCOUNT_FULL)
	d.requireEnded(twap, failed, clob.REMOVAL_REASON_SUBACCOUNT_FULL)
	d.requireMakers(behind)
	require.Len(t, d.alice.Subaccount().Subaccount.Balances, exchange.MaxDenoms)
	require.Equal(t, "100000", d.alice.Available())
	require.ErrorIs(t, d.try(maker), exchange.ErrSubaccountFull)
}

func TestGiftsLeaveASubaccountRoomForItsOwnDenoms(t *testing.T) {
	d, coins := deskWithTokens(t)
	var deposits, gifts []sdk.Msg
	for _, coin := range coins {
		deposits = append(deposits, &exchange.MsgDeposit{Sender: d.alice.String(), SubaccountNumber: 1, Amount: coin})
		gifts = append(gifts, &exchange.MsgExternalTransfer{Sender: d.alice.String(), SubaccountNumber: 1, Destination: d.bob.Sub(1).ID, Amount: coin})
	}

	d.mustWithGas(d.alice, deposits[:exchange.MaxDenoms])
	require.ErrorIs(t, d.alice.Do(deposits[exchange.MaxDenoms]).Err(), exchange.ErrSubaccountFull)

	d.mustWithGas(d.alice, gifts[:exchange.MaxGiftedDenoms])
	require.ErrorIs(t, d.alice.Do(gifts[exchange.MaxGiftedDenoms]).Err(), exchange.ErrSubaccountFull)
	d.bob.Must(&exchange.MsgDeposit{Sender: d.bob.String(), SubaccountNumber: 1, Amount: tu.USDC("1")})
}
