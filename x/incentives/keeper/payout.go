package keeper

import (
	"cosmossdk.io/collections"
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/internal/isolate"
	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/incentives/types"
	"github.com/clobchain/clobchain/x/internal/base"
)

// endPools takes an ended pool's funds from the community pool at once, so that the last trader to be
// paid gets the same rate as the first. After an outage several pools end, of which only the first has points.
func (k *Keeper) endPools(ctx sdk.Context, progress *types.Progress, campaign *types.Campaign) error {
	for ; len(campaign.Pools) > 0 && campaign.HasEnded(campaign.Pools[0], base.Now(ctx)); campaign.Pools = campaign.Pools[1:] {
		pool, points := campaign.Pools[0], progress.RunningPoints
		var funded sdk.Coins
		if points.IsPositive() {
			funded = k.affordable(ctx, pool.Rewards)
			if err := k.takeFromCommunityPool(ctx, funded); err != nil {
				return err
			}
			progress.RunningPoints = units.Amount{}
			progress.Payouts = append(progress.Payouts, types.Payout{
				PoolStartTime: pool.StartTime, Funded: funded, Left: funded, TotalPoints: points, UnpaidPoints: points,
			})
		}
		must.Do(k.with.Events.Emit(ctx, &types.EventRewardPoolEnded{Pool: pool, TotalPoints: points, Funded: funded}))
	}
	k.setCampaign(ctx, campaign)
	return nil
}

// payRewards visits the next traders and pays each for all ended pools. It goes round and round while
// any is unpaid, so nobody waits for more than one lap, however fast pools end.
func (k *Keeper) payRewards(ctx sdk.Context, progress *types.Progress, budget int) error {
	if len(progress.Payouts) == 0 {
		return nil
	}
	var current window
	if schedule := orNil(k.schedule.Get(ctx)); schedule != nil {
		current = windowAt(schedule, progress.Cycle, base.Now(ctx))
	}
	for _, t := range k.nextTraders(ctx, progress, budget) {
		scores := len(t.Scores)
		for len(t.Scores) > 0 && payoutOf(progress, t.Scores[0].PoolStartTime) != nil {
			k.pay(ctx, t.Owner, t.Scores[0], payoutOf(progress, t.Scores[0].PoolStartTime))
			t.Scores = t.Scores[1:]
		}
		if roll(&t, current); len(t.Buckets)+len(t.Scores) == 0 {
			must.Do(k.traders.Remove(ctx, t.Owner))
		} else if len(t.Scores) != scores {
			must.Do(k.traders.Set(ctx, t.Owner, t))
		}
	}
	return k.closePayouts(ctx, progress)
}

// nextTraders moves the cursor past traders until their scores have used up the budget, or the lap ends.
func (k *Keeper) nextTraders(ctx sdk.Context, progress *types.Progress, budget int) (traders []types.Trader) {
	rest := new(collections.Range[string])
	if progress.Cursor != "" {
		rest, progress.Cursor = rest.StartExclusive(progress.Cursor), ""
	}
	must.Do(k.traders.Walk(ctx, rest, func(owner string, t types.Trader) (bool, error) {
		traders = append(traders, t)
		if budget -= max(len(t.Scores), 1); budget <= 0 {
			progress.Cursor = owner
		}
		return budget <= 0, nil
	}))
	return traders
}

// pay leaves a reward that the bank refuses with the remainder, so that it holds up nobody else's.
func (k *Keeper) pay(ctx sdk.Context, owner string, score types.Score, payout *types.Payout) {
	reward := types.RewardFloor(payout.Funded, score.Points, payout.TotalPoints)
	if !reward.IsZero() {
		if err := isolate.Run(ctx, func(ctx sdk.Context) error {
			return k.with.Bank.SendCoinsFromModuleToAccount(ctx, types.ModuleName, sdk.MustAccAddressFromBech32(owner), reward)
		}); err != nil {
			ctx.Logger().Error("a reward could not be sent", "module", types.ModuleName, "owner", owner, "err", err)
			reward = nil
		}
	}
	payout.Left, payout.UnpaidPoints = payout.Left.Sub(reward...), payout.UnpaidPoints.Sub(score.Points)
	must.Do(k.with.Events.Emit(ctx, &types.EventTradingRewardPaid{Owner: owner, Score: score, Amount: reward}))
}

func (k *Keeper) closePayouts(ctx sdk.Context, progress *types.Progress) error {
	var open []types.Payout
	for _, payout := range progress.Payouts {
		if payout.UnpaidPoints.IsPositive() {
			open = append(open, payout)
			continue
		}
		if err := k.returnToCommunityPool(ctx, payout.Left); err != nil {
			return err
		}
		must.Do(k.with.Events.Emit(ctx, &types.EventRewardPoolPaid{PoolStartTime: payout.PoolStartTime, Returned: payout.Left}))
	}
	if progress.Payouts = open; len(open) == 0 {
		progress.Cursor = ""
	}
	return nil
}
