package orders_test

import (
	"fmt"
	"testing"
	"time"

	sdk "github.com/cosmos/cosmos-sdk/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
	"github.com/cosmos/cosmos-sdk/x/authz"
	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// registerKey returns alice's subaccount 0 as a new key signs for it, for an hour.
func (d *desk) registerKey() tu.Trader {
	d.t.Helper()
	key := tu.NewAccount("bot")
	d.alice.Must(&clob.MsgRegisterTradingKey{Sender: d.alice.String(), Key: key.String(), ExpiryTime: d.Now().Add(time.Hour).Unix()})
	return d.alice.SignedBy(key)
}

func TestATradingKeyTradesUntilItIsRevokedOrExpires(t *testing.T) {
	inBothLanes(t, func(t *testing.T, d *desk) {
		bot := d.registerKey()
		bid, other := d.buy(bot, "1", "19000"), d.buy(bot, "1", "18000")
		bot.Must(bid, bot.Batch(other), d.modify(bid, "0.5", "19001"), tu.Cancel(other), d.scheduleCancel(bot, 2*time.Hour))
		require.Equal(t, []string{"0.5@19001"}, d.btc.Bids())
		require.Equal(t, "950.05", d.alice.Held())
		require.ErrorIs(t, bot.Do(d.buy(bot.Sub(1), "1", "19000")).Err(), clob.ErrUnauthorized)

		waiting := bot.Tx(d.cancelAll(bot))
		require.NoError(t, d.CheckTx(waiting).Err())
		d.alice.Must(&clob.MsgRevokeTradingKey{Sender: d.alice.String(), Key: bot.String()})
		require.Empty(t, d.Pending())
		require.ErrorIs(t, d.NextBlock(waiting).Err(), clob.ErrUnauthorized)
		require.Len(t, d.alice.Orders(), 1, "its orders stay")

		d.registerKey()
		d.Advance(time.Hour - time.Second)
		bot.Must(d.cancelAll(bot))
		d.Advance(time.Second)
		require.ErrorContains(t, bot.Do(d.buy(bot, "1", "19000")).Err(), "expired")
		require.Empty(t, d.alice.Orders())
	}, tu.WithoutFees())
}

func TestATradingKeyCannotMoveFunds(t *testing.T) {
	d := newDesk(t)
	d.aliceGoesLong("1")
	bot, owner, one := d.registerKey(), d.alice.String(), tu.USDC("1")
	before := d.alice.Subaccount()
	for _, msg := range append(d.waysOut(d.alice, one),
		&exchange.MsgIncreasePositionMargin{Sender: owner, Destination: d.bob.ID, MarketId: d.btc.Id, Amount: one},
		&clob.MsgRegisterTradingKey{Sender: owner, Key: bot.String(), ExpiryTime: d.Now().Add(24 * time.Hour).Unix()},
	) {
		require.ErrorIs(t, bot.Do(msg).Err(), sdkerrors.ErrInvalidPubKey, "%T", msg)
		require.ErrorIs(t, bot.Do(new(authz.NewMsgExec(bot.Address, []sdk.Msg{msg}))).Err(), authz.ErrNoAuthorizationFound, "%T", msg)
	}
	for _, d.shortTerm = range []bool{false, true} {
		skimming := d.buy(bot, "1", "19000")
		skimming.Order.FeeRecipient = bot.String()
		require.ErrorIs(t, bot.Do(skimming).Err(), clob.ErrUnauthorized)
	}
	require.Equal(t, before, d.alice.Subaccount())
}

func TestTradingKeysAreLimitedInNumberAndLife(t *testing.T) {
	d := newDesk(t)
	register := func(name string, life time.Duration) sdk.Msg {
		return &clob.MsgRegisterTradingKey{Sender: d.alice.String(), Key: tu.NewAccount(name).String(), ExpiryTime: d.Now().Add(life).Unix()}
	}
	for _, life := range []time.Duration{0, 367 * 24 * time.Hour} {
		require.ErrorIs(t, d.alice.Do(register("bot", life)).Err(), clob.ErrInvalidTradingKey)
	}
	var keys []sdk.Msg
	for i := range clob.MaxTradingKeys {
		keys = append(keys, register(fmt.Sprint("bot", i), time.Minute))
	}
	d.alice.Must(keys...)
	require.ErrorContains(t, d.alice.Do(register("one more", time.Hour)).Err(), "revoke one first")
	d.Advance(time.Minute)
	d.alice.Must(register("one more", time.Hour))
}
