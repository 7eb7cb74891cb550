package keeper

import (
	"context"
	"errors"

	"cosmossdk.io/collections"
	"cosmossdk.io/math"
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/x/insurance/internal/pool"
	"github.com/clobchain/clobchain/x/insurance/types"
	"github.com/clobchain/clobchain/x/internal/base"
)

// requestRedemption moves shares from a holding to the queue. They stay in the fund's total, and so at risk.
func (k *Keeper) requestRedemption(ctx context.Context, owner sdk.AccAddress, fund types.Fund, shares math.Int) (types.Redemption, error) {
	params := k.Params(ctx)
	taken, err := k.takeShares(ctx, owner, fund, shares)
	if err != nil {
		return types.Redemption{}, err
	}
	lastID, err := k.lastRedemptionID.Next(ctx)
	if err != nil {
		return types.Redemption{}, err
	}
	r := types.Redemption{Id: lastID + 1, Holding: taken, DueTime: base.Now(ctx) + params.RedemptionDelaySeconds}
	if err := k.enqueue(ctx, owner, r); err != nil {
		return types.Redemption{}, err
	}
	return r, k.events.Emit(ctx, &types.EventRedemptionRequested{Redemption: r})
}

func (k *Keeper) enqueue(ctx context.Context, owner sdk.AccAddress, r types.Redemption) error {
	return errors.Join(
		k.redemptions.Set(ctx, r.Id, r),
		k.byDueTime.Set(ctx, collections.Join(r.DueTime, r.Id)),
		k.byOwner.Set(ctx, collections.Join(owner, r.Id)),
	)
}

// dequeued is a redemption that has left the store, with what is needed to finish it.
type dequeued struct {
	types.Redemption
	owner sdk.AccAddress
	fund  types.Fund
}

func (k *Keeper) dequeue(ctx context.Context, id uint64) (d dequeued, err error) {
	if d.Redemption, err = k.redemptions.Get(ctx, id); err != nil {
		return d, err
	}
	if d.owner, err = sdk.AccAddressFromBech32(d.Holding.Owner); err != nil {
		return d, err
	}
	if d.fund, err = k.Fund(ctx, d.Holding.Ticker, d.Holding.Denom); err != nil {
		return d, err
	}
	return d, errors.Join(
		k.redemptions.Remove(ctx, id),
		k.byDueTime.Remove(ctx, collections.Join(d.DueTime, id)),
		k.byOwner.Remove(ctx, collections.Join(d.owner, id)),
	)
}

func (k *Keeper) pay(ctx context.Context, id uint64) error {
	d, err := k.dequeue(ctx, id)
	if err != nil {
		return err
	}
	payout := pool.Redeem(&d.fund, d.Holding)
	if payout.IsPositive() {
		if err := k.bank.SendCoinsFromModuleToAccount(ctx, types.ModuleName, d.owner, sdk.Coins{payout}); err != nil {
			return err
		}
	}
	if err := k.saveFund(ctx, d.fund, payout.Amount.Neg()); err != nil {
		return err
	}
	return k.events.Emit(ctx, &types.EventRedemptionPaid{Redemption: d.Redemption, Amount: payout})
}

// giveBack ends a redemption that could not be paid, at no loss to its owner.
func (k *Keeper) giveBack(ctx context.Context, id uint64, reason string) error {
	d, err := k.dequeue(ctx, id)
	if err != nil {
		return err
	}
	if d.Holding.Epoch == d.fund.Epoch {
		if err := k.addShares(ctx, d.owner, d.fund, d.fund.Recount(d.Holding).Shares); err != nil {
			return err
		}
	}
	return k.events.Emit(ctx, &types.EventRedemptionFailed{Redemption: d.Redemption, Reason: reason})
}
