package client

import (
	"context"
	"time"

	sdk "github.com/cosmos/cosmos-sdk/types"

	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// Deposit moves an amount such as "100usdc" from the owner's bank balance into the subaccount.
func (t *Trader) Deposit(ctx context.Context, amount string) error {
	return t.move(ctx, amount, func(coin sdk.Coin) sdk.Msg {
		return &exchange.MsgDeposit{Sender: t.Address(), SubaccountNumber: t.Subaccount.Number, Amount: coin}
	})
}

// Withdraw moves an amount from the subaccount to its owner's bank balance.
func (t *Trader) Withdraw(ctx context.Context, amount string) error {
	return t.move(ctx, amount, func(coin sdk.Coin) sdk.Msg {
		return &exchange.MsgWithdraw{Sender: t.Address(), SubaccountNumber: t.Subaccount.Number, Amount: coin}
	})
}

func (t *Trader) mustOwn() error {
	if t.Subaccount.Owner != t.Address() {
		return clob.ErrUnauthorized.Wrapf("this needs the key of the owner, %s, and not a trading key", t.Subaccount.Owner)
	}
	return nil
}

func (t *Trader) move(ctx context.Context, amount string, msg func(sdk.Coin) sdk.Msg) error {
	if err := t.mustOwn(); err != nil {
		return err
	}
	denoms, err := retry(ctx, t.client.Denoms)
	if err != nil {
		return err
	}
	coin, err := denoms.ParseCoin(amount)
	if err == nil {
		_, err = t.Do(ctx, msg(coin))
	}
	return err
}

// ScheduleCancel has the chain cancel all of the subaccount's orders after a span of at least 5 seconds,
// unless it is called again before. A span of 0 lifts the deadline. It costs no gas.
func (t *Trader) ScheduleCancel(ctx context.Context, after time.Duration) error {
	return t.until(ctx, after, func(deadline int64) sdk.Msg {
		return &clob.MsgScheduleCancel{Sender: t.Address(), Subaccount: t.Subaccount, CancelTime: deadline, ShortTerm: true}
	})
}

// RegisterTradingKey lets the key with this address trade for the subaccount, for at most 366 days.
func (t *Trader) RegisterTradingKey(ctx context.Context, address string, goodFor time.Duration) error {
	if err := t.mustOwn(); err != nil {
		return err
	}
	return t.until(ctx, goodFor, func(expiry int64) sdk.Msg {
		return &clob.MsgRegisterTradingKey{Sender: t.Address(), SubaccountNumber: t.Subaccount.Number, Key: address, ExpiryTime: expiry}
	})
}

// until sends the message for the Unix time that lies a span ahead, or for 0 if the span is 0.
func (t *Trader) until(ctx context.Context, span time.Duration, msg func(int64) sdk.Msg) error {
	var at int64
	if span != 0 {
		head, err := retry(ctx, t.client.Head)
		if err != nil {
			return err
		}
		at = head.Deadline(int64(span / time.Second))
	}
	_, err := t.Do(ctx, msg(at))
	return err
}
