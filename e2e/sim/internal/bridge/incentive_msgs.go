package bridge

import (
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/gogoproto/proto"

	"github.com/clobchain/clobchain/e2e/sim/internal/model"
	"github.com/clobchain/clobchain/units"
	incentives "github.com/clobchain/clobchain/x/incentives/types"
)

func incentiveMsg(authority string, msg model.Msg) sdk.Msg {
	switch m := msg.(type) {
	case model.IncentiveParams:
		return &incentives.MsgUpdateParams{Authority: authority, Params: incentiveParams(m)}
	case model.Schedule:
		return &incentives.MsgSetFeeDiscounts{Authority: authority, Schedule: schedule(m)}
	case model.Campaign:
		return &incentives.MsgLaunchCampaign{Authority: authority, Campaign: incentives.Campaign{
			DurationSeconds: m.Duration, Scoring: *scoring(&m.Scoring), Pools: pools(m.Pools),
		}}
	case model.CampaignUpdate:
		return &incentives.MsgUpdateCampaign{
			Authority: authority, Scoring: scoring(m.Scoring), ChangedPools: pools(m.Changed), AddedPools: pools(m.Added), DeletedStartTimes: m.Deleted,
		}
	}
	return nil
}

func scope(s model.Scope) incentives.Scope {
	out := incentives.Scope{ExcludedMarketIds: s.Excluded}
	for _, d := range s.Quotes {
		out.QuoteDenoms = append(out.QuoteDenoms, incentives.QuoteDenom{Denom: d.Name, Decimals: uint32(d.Decimals)})
	}
	return out
}

func schedule(s model.Schedule) *incentives.FeeDiscountSchedule {
	if s.Buckets == 0 {
		return nil
	}
	out := &incentives.FeeDiscountSchedule{BucketCount: uint32(s.Buckets), BucketDurationSeconds: s.Duration, Scope: scope(s.Scope)}
	for _, t := range s.Tiers {
		out.Tiers = append(out.Tiers, incentives.Tier{
			Stake: amount(t.Stake), Volume: amount(t.Volume), MakerDiscountPpm: units.Ppm(t.Maker), TakerDiscountPpm: units.Ppm(t.Taker),
		})
	}
	return out
}

func scoring(s *model.Scoring) *incentives.Scoring {
	if s == nil {
		return nil
	}
	out := &incentives.Scoring{Scope: scope(s.Scope)}
	for _, m := range s.Multipliers {
		out.Multipliers = append(out.Multipliers, incentives.Multiplier{MarketId: m.Market, MakerPpm: units.Ppm(m.Maker), TakerPpm: units.Ppm(m.Taker)})
	}
	return out
}

func pools(list []model.Pool) (out []incentives.RewardPool) {
	for _, p := range list {
		pool := incentives.RewardPool{StartTime: p.Start}
		for _, reward := range p.Rewards {
			pool.Rewards = pool.Rewards.Add(coin(reward.Denom, reward.Amount))
		}
		out = append(out, pool)
	}
	return out
}

// rewarded returns whose turn it was in a payout.
func rewarded(events []proto.Message) (owners []string) {
	for _, event := range events {
		if paid, ok := event.(*incentives.EventTradingRewardPaid); ok {
			owners = append(owners, paid.Owner)
		}
	}
	return owners
}
