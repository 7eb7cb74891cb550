package keeper

import (
	"cmp"
	"context"

	"github.com/clobchain/clobchain/internal/must"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/incentives/types"
	"github.com/clobchain/clobchain/x/internal/base"
	"github.com/clobchain/clobchain/x/internal/check"
)

type msgServer struct{ *Keeper }

// NewMsgServer returns the module's Msg service. BaseApp runs ValidateBasic before it.
func NewMsgServer(k *Keeper) types.MsgServer { return msgServer{k} }

func (s msgServer) SetFeeDiscounts(ctx context.Context, msg *types.MsgSetFeeDiscounts) (*types.MsgSetFeeDiscountsResponse, error) {
	if err := cmp.Or(check.Authority(s.authority, msg.Authority), s.checkSchedule(ctx, msg.Schedule)); err != nil {
		return nil, err
	}
	progress := must.Get(s.progress.Get(ctx))
	if msg.Schedule != nil && !keepsBuckets(msg.Schedule, orNil(s.schedule.Get(ctx))) {
		progress.Cycle = types.Cycle{Number: progress.Cycle.Number + 1, StartTime: base.Now(ctx)}
		must.Do(s.progress.Set(ctx, progress))
	}
	setOrRemove(ctx, s.schedule, msg.Schedule)
	return &types.MsgSetFeeDiscountsResponse{}, s.with.Events.Emit(ctx, &types.EventFeeDiscountScheduleUpdate{Schedule: msg.Schedule, Cycle: progress.Cycle})
}

func (s msgServer) LaunchCampaign(ctx context.Context, msg *types.MsgLaunchCampaign) (*types.MsgLaunchCampaignResponse, error) {
	if err := check.Authority(s.authority, msg.Authority); err != nil {
		return nil, err
	}
	if must.Get(s.campaign.Has(ctx)) {
		return nil, types.ErrCampaignExists.Wrap("update it, or wait until its last pool has ended")
	}
	if err := types.CheckAhead(msg.Campaign.Pools[0].StartTime, base.Now(ctx)); err != nil {
		return nil, err
	}
	return &types.MsgLaunchCampaignResponse{}, s.adopt(ctx, msg.Campaign)
}

func (s msgServer) UpdateCampaign(ctx context.Context, msg *types.MsgUpdateCampaign) (*types.MsgUpdateCampaignResponse, error) {
	if err := check.Authority(s.authority, msg.Authority); err != nil {
		return nil, err
	}
	old := orNil(s.campaign.Get(ctx))
	if old == nil {
		return nil, types.ErrCampaignNotFound.Wrap("launch one instead")
	}
	campaign, err := msg.Apply(*old, base.Now(ctx))
	if err != nil {
		return nil, err
	}
	return &types.MsgUpdateCampaignResponse{}, s.adopt(ctx, campaign)
}

func (s msgServer) adopt(ctx context.Context, campaign types.Campaign) error {
	if err := s.checkCampaign(ctx, &campaign); err != nil {
		return err
	}
	s.setCampaign(ctx, &campaign)
	return s.with.Events.Emit(ctx, &types.EventTradingRewardCampaignUpdate{Campaign: campaign})
}

func (s msgServer) UpdateParams(ctx context.Context, msg *types.MsgUpdateParams) (*types.MsgUpdateParamsResponse, error) {
	if err := check.Authority(s.authority, msg.Authority); err != nil {
		return nil, err
	}
	return &types.MsgUpdateParamsResponse{}, s.params.Set(ctx, msg.Params)
}

func (k *Keeper) checkSchedule(ctx context.Context, schedule *types.FeeDiscountSchedule) error {
	if schedule == nil {
		return nil
	}
	return k.checkScope(ctx, &schedule.Scope)
}

func (k *Keeper) checkCampaign(ctx context.Context, campaign *types.Campaign) error {
	err := k.checkScope(ctx, &campaign.Scoring.Scope)
	for _, m := range campaign.Scoring.Multipliers {
		err = cmp.Or(err, k.checkMarket(ctx, m.MarketId))
	}
	for _, pool := range campaign.Pools {
		for _, coin := range pool.Rewards {
			err = cmp.Or(err, k.checkDenom(ctx, coin.Denom))
		}
	}
	return err
}

func (k *Keeper) checkScope(ctx context.Context, scope *types.Scope) (err error) {
	for _, quote := range scope.QuoteDenoms {
		err = cmp.Or(err, k.checkDenom(ctx, quote.Denom))
	}
	for _, id := range scope.ExcludedMarketIds {
		err = cmp.Or(err, k.checkMarket(ctx, id))
	}
	return err
}

func (k *Keeper) checkDenom(ctx context.Context, denom string) error {
	if !k.with.Bank.HasSupply(ctx, denom) {
		return exchange.ErrUnknownDenom.Wrapf("%s has no supply", denom)
	}
	return nil
}

func (k *Keeper) checkMarket(ctx context.Context, id uint32) error {
	if !k.with.Exchange.HasMarket(ctx, id) {
		return exchange.ErrMarketNotFound.Wrapf("no market has id %d", id)
	}
	return nil
}
