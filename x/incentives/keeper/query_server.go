package keeper

import (
	"context"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/incentives/types"
	"github.com/clobchain/clobchain/x/internal/base"
)

type queryServer struct{ *Keeper }

// NewQueryServer returns the module's Query service.
func NewQueryServer(k *Keeper) types.QueryServer { return queryServer{k} }

func (s queryServer) Params(ctx context.Context, _ *types.QueryParamsRequest) (*types.QueryParamsResponse, error) {
	params := s.Keeper.Params(ctx)
	return &types.QueryParamsResponse{Params: params, NextFeeTime: must.Get(s.progress.Get(ctx)).LastFeeTime + params.FeeIntervalSeconds}, nil
}

func (s queryServer) FeeDiscounts(ctx context.Context, _ *types.QueryFeeDiscountsRequest) (*types.QueryFeeDiscountsResponse, error) {
	return &types.QueryFeeDiscountsResponse{Schedule: orNil(s.schedule.Get(ctx)), Cycle: must.Get(s.progress.Get(ctx)).Cycle}, nil
}

func (s queryServer) Campaign(ctx context.Context, _ *types.QueryCampaignRequest) (*types.QueryCampaignResponse, error) {
	progress := must.Get(s.progress.Get(ctx))
	return &types.QueryCampaignResponse{Campaign: orNil(s.campaign.Get(ctx)), RunningPoints: progress.RunningPoints, Payouts: progress.Payouts}, nil
}

func (s queryServer) Trader(ctx context.Context, req *types.QueryTraderRequest) (*types.QueryTraderResponse, error) {
	if err := exchange.ValidateAddress(req.Owner); err != nil {
		return nil, status.Error(codes.InvalidArgument, err.Error())
	}
	t, progress := s.trader(ctx, req.Owner), must.Get(s.progress.Get(ctx))
	s.refreshStake(ctx, t)
	res := &types.QueryTraderResponse{Stake: t.Stake}
	if schedule := orNil(s.schedule.Get(ctx)); schedule != nil {
		roll(t, windowAt(schedule, progress.Cycle, base.Now(ctx)))
		res.Volume = volumeOf(t)
		number, tier := tierOf(schedule, res.Volume, func() units.Amount { return t.Stake })
		res.Tier, res.MakerDiscountPpm, res.TakerDiscountPpm = number, tier.MakerDiscountPpm, tier.TakerDiscountPpm
	}
	for _, score := range t.Scores {
		payout := payoutOf(&progress, score.PoolStartTime)
		ended := payout != nil
		if !ended {
			payout = &types.Payout{Funded: s.affordable(ctx, must.Get(s.campaign.Get(ctx)).Pools[0].Rewards), TotalPoints: progress.RunningPoints}
		}
		res.PendingRewards = append(res.PendingRewards, types.PendingReward{
			Score: score, TotalPoints: payout.TotalPoints, Amount: types.RewardFloor(payout.Funded, score.Points, payout.TotalPoints), Ended: ended,
		})
	}
	return res, nil
}
