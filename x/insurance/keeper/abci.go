package keeper

import (
	"context"
	"errors"

	"cosmossdk.io/collections"
	errorsmod "cosmossdk.io/errors"
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/internal/isolate"
	"github.com/clobchain/clobchain/x/insurance/types"
	"github.com/clobchain/clobchain/x/internal/base"
)

// EndBlock pays up to types.MaxRedemptionsPerBlock of the redemptions that are due, earliest first. It returns
// no error, because one would stop the chain.
func (k *Keeper) EndBlock(ctx sdk.Context) {
	due, err := k.due(ctx)
	if err != nil {
		ctx.Logger().Error("cannot read the redemption queue", "module", types.ModuleName, "err", err)
	}
	for _, key := range due {
		payErr := isolate.Run(ctx, func(ctx sdk.Context) error {
			return k.payUnlessHeld(ctx, key, len(due) == types.MaxRedemptionsPerBlock)
		})
		if payErr == nil {
			continue
		}
		err := isolate.Run(ctx, func(ctx sdk.Context) error { return k.giveBack(ctx, key.K2(), failureReason(payErr)) })
		if err != nil {
			// Only a damaged store leads here. The record stays, for CheckInvariants to report, but
			// leaves the queue so that it holds up nobody.
			err = errors.Join(err, k.byDueTime.Remove(ctx, key))
		}
		ctx.Logger().Error("redemption not paid", "module", types.ModuleName, "id", key.K2(), "err", errors.Join(payErr, err))
	}
}

// postponeSeconds is how much later a held redemption falls due if others wait behind it.
const postponeSeconds = 60

// payUnlessHeld leaves a redemption that its fund holds for the next block. Where the block's share of the
// queue is full it moves back instead, so that it holds up no other fund's.
func (k *Keeper) payUnlessHeld(ctx sdk.Context, key dueKey, crowded bool) error {
	r, err := k.redemptions.Get(ctx, key.K2())
	if err != nil || k.holds == nil || !k.holds(ctx, r.Holding.Ticker, r.Holding.Denom) {
		return k.pay(ctx, key.K2())
	}
	if !crowded {
		return nil
	}
	d, err := k.dequeue(ctx, r.Id)
	if err != nil {
		return err
	}
	r.DueTime = base.Now(ctx) + postponeSeconds
	return k.enqueue(ctx, d.owner, r)
}

func (k *Keeper) due(ctx context.Context) ([]dueKey, error) {
	var due []dueKey
	untilNow := collections.NewPrefixUntilPairRange[int64, uint64](base.Now(ctx))
	err := k.byDueTime.Walk(ctx, untilNow, func(key dueKey) (bool, error) {
		due = append(due, key)
		return len(due) == types.MaxRedemptionsPerBlock, nil
	})
	return due, err
}

// failureReason leaves out a panic's text, which can differ from node to node.
func failureReason(err error) string {
	if errors.Is(err, errorsmod.ErrPanic) {
		return "internal error"
	}
	return err.Error()
}
