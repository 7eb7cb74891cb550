package keeper_test

import (
	"testing"

	"cosmossdk.io/math"
	sdk "github.com/cosmos/cosmos-sdk/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
	"github.com/cosmos/cosmos-sdk/types/query"
	"github.com/cosmos/gogoproto/proto"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/x/insurance/types"
)

func TestRedemptionPaysTheValueAtItsDueTime(t *testing.T) {
	f := newFixture(t, 1000)
	require.NoError(t, f.k.Credit(f.ctx, exchange, ticker, usdc(1000)))
	require.Equal(t, math.NewIntWithDecimal(500, 18), f.underwrite(bob, 1000))
	f.requestAll(bob)
	require.NoError(t, f.k.Debit(f.ctx, exchange, ticker, usdc(1000)))

	f.blockAfter(delay - 1)
	require.Equal(t, -1000, f.gain(bob))
	pending, err := f.queries.Redemptions(f.ctx, &types.QueryRedemptionsRequest{Owner: bob.String()})
	require.NoError(t, err)
	require.Equal(t, usdc(666), pending.Redemptions[0].Value)

	f.blockAfter(1)
	require.Equal(t, -1000+666, f.gain(bob))
	require.Equal(t, usdc(1334), f.holding(alice).Value)
	require.Equal(t, 5, f.count(&types.EventFundBalanceChange{}))
}

func TestEmptiedFundStartsOver(t *testing.T) {
	f := newFixture(t, 1000)
	require.NoError(t, f.request(alice, math.NewIntWithDecimal(400, 18)))
	require.NoError(t, f.k.Debit(f.ctx, exchange, ticker, usdc(1000)))
	f.underwrite(bob, 50)

	require.True(t, f.holding(alice).Value.IsZero())
	require.ErrorIs(t, f.request(alice, math.OneInt()), types.ErrInsufficientShares)
	f.blockAfter(delay)
	require.Equal(t, -1000, f.gain(alice))
	f.underwrite(alice, 7)
	require.Equal(t, usdc(7), f.holding(alice).Value)
	require.Equal(t, usdc(50), f.holding(bob).Value)
}

func TestMoneyWithoutShareholdersBelongsToTheFund(t *testing.T) {
	f := newFixture(t, 10)
	f.requestAll(alice)
	f.blockAfter(delay)
	require.NoError(t, f.k.Credit(f.ctx, exchange, ticker, usdc(5000)))
	f.underwrite(bob, 1)
	f.requestAll(bob)
	f.blockAfter(delay)

	require.Zero(t, f.gain(bob))
	balance, found := f.k.Balance(f.ctx, ticker, denom)
	require.True(t, found)
	require.Equal(t, math.NewInt(5000), balance)
}

func TestInflatedSharePriceTakesNothingFromADepositor(t *testing.T) {
	f := newFixture(t, 1)
	require.NoError(t, f.request(alice, math.NewInt(types.SharesPerUnit-1)))
	f.blockAfter(delay)
	require.NoError(t, f.k.Credit(f.ctx, exchange, ticker, usdc(999)))

	_, err := f.msgs.Underwrite(f.ctx, &types.MsgUnderwrite{Sender: bob.String(), Ticker: ticker, Amount: usdc(999)})
	require.ErrorIs(t, err, types.ErrDepositTooSmall)
	f.underwrite(bob, 1999)
	require.Equal(t, -1000, f.gain(bob))
	require.Equal(t, usdc(1000), f.holding(bob).Value)
}

func TestCreditHasNoLimit(t *testing.T) {
	f := newFixture(t, 1)
	require.NoError(t, f.k.Debit(f.ctx, exchange, ticker, usdc(1)))
	require.NoError(t, f.k.Credit(f.ctx, exchange, ticker, usdc(0)))
	require.NoError(t, f.k.Credit(f.ctx, exchange, ticker, sdk.NewCoin(denom, wealth)))
	res, err := f.queries.Fund(f.ctx, &types.QueryFundRequest{Ticker: "btc-usd", Denom: denom})
	require.NoError(t, err)
	require.Equal(t, wealth, res.Fund.Balance)
}

func TestFailedRedemptionsHoldUpNobody(t *testing.T) {
	f := newFixture(t, 100)
	f.underwrite(blocked, 200)
	f.underwrite(bob, 300)
	for _, owner := range []sdk.AccAddress{blocked, alice, bob} {
		f.requestAll(owner)
	}
	f.onEmit = func(event proto.Message) {
		if paid, ok := event.(*types.EventRedemptionPaid); ok && paid.Redemption.Holding.Owner == alice.String() {
			panic("after the money has moved")
		}
	}
	f.blockAfter(delay)

	require.Zero(t, f.gain(bob))
	require.Equal(t, -100, f.gain(alice))
	require.Equal(t, usdc(100), f.holding(alice).Value)
	require.Equal(t, usdc(200), f.holding(blocked).Value)
	require.Equal(t, 2, f.count(&types.EventRedemptionFailed{}))
}

func TestRedemptionsPastTheCapWaitInOrder(t *testing.T) {
	f := newFixture(t, 1000)
	for range types.MaxRedemptionsPerBlock + 2 {
		require.NoError(t, f.request(alice, math.NewInt(types.SharesPerUnit)))
	}
	f.blockAfter(delay)
	left, err := f.queries.Redemptions(f.ctx, &types.QueryRedemptionsRequest{Owner: alice.String(), Pagination: &query.PageRequest{Limit: 1}})
	require.NoError(t, err)
	require.Len(t, left.Redemptions, 1)
	require.EqualValues(t, types.MaxRedemptionsPerBlock+1, left.Redemptions[0].Redemption.Id)
	f.blockAfter(1)
	require.Equal(t, -1000+types.MaxRedemptionsPerBlock+2, f.gain(alice))
}

func TestRefusals(t *testing.T) {
	f := newFixture(t, 1000)
	type msg = *types.MsgCreateFund
	for name, tc := range map[string]struct {
		change func(msg)
		want   error
	}{
		"exists":      {func(m msg) { m.Ticker = ticker }, types.ErrFundExists},
		"lower case":  {func(m msg) { m.Ticker = "eth" }, types.ErrInvalidTicker},
		"bad sender":  {func(m msg) { m.Sender = "bob" }, sdkerrors.ErrInvalidAddress},
		"bad denom":   {func(m msg) { m.Amount.Denom = "\x00" }, sdkerrors.ErrInvalidCoins},
		"not held":    {func(m msg) { m.Amount.Denom = "aeth" }, sdkerrors.ErrInsufficientFunds},
		"zero":        {func(m msg) { m.Amount = usdc(0) }, types.ErrInvalidAmount},
		"unset":       {func(m msg) { m.Amount.Amount = math.Int{} }, types.ErrInvalidAmount},
		"above 2^128": {func(m msg) { m.Amount.Amount = wealth }, types.ErrDepositTooLarge},
	} {
		m := &types.MsgCreateFund{Sender: bob.String(), Ticker: "ETH/USD", Amount: usdc(1)}
		tc.change(m)
		_, err := f.msgs.CreateFund(f.ctx, m)
		require.ErrorIs(t, err, tc.want, name)
	}
	require.ErrorIs(t, f.request(bob, math.OneInt()), types.ErrInsufficientShares)
	require.ErrorIs(t, f.request(alice, math.NewInt(-1)), types.ErrInvalidAmount)
	require.ErrorIs(t, f.k.Debit(f.ctx, exchange, ticker, usdc(1001)), types.ErrInsufficientFunds)
	require.ErrorIs(t, f.k.Credit(f.ctx, exchange, "ETH/USD", usdc(1)), types.ErrFundNotFound)

	_, err := f.msgs.UpdateParams(f.ctx, &types.MsgUpdateParams{Authority: bob.String()})
	require.ErrorIs(t, err, sdkerrors.ErrUnauthorized)
	_, err = f.msgs.UpdateParams(f.ctx, &types.MsgUpdateParams{Authority: authority, Params: types.Params{RedemptionDelaySeconds: -1}})
	require.ErrorIs(t, err, types.ErrInvalidParams)
	require.Zero(t, f.gain(bob))
}
