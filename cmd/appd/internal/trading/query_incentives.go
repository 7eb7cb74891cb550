package trading

import (
	"fmt"
	"io"
	"strings"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/gogoproto/proto"
	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/chain"
	"github.com/clobchain/clobchain/internal/human"
	"github.com/clobchain/clobchain/units"
	incentives "github.com/clobchain/clobchain/x/incentives/types"
)

func incentivesQueryCmd() *cobra.Command {
	return group("incentives", "Fee discounts and trading rewards", traderCmd(), feeDiscountsCmd(), campaignCmd(),
		paramsCmd(func(s *session) (proto.Message, error) {
			return s.Incentives.Params(s.ctx, &incentives.QueryParamsRequest{})
		}))
}

func formatVolume(volume units.Amount) string { return volume.Decimal(incentives.VolumeDecimals) }

type tierView struct {
	Tier          uint32 `json:"tier"`
	Stake         string `json:"stake"`
	Volume        string `json:"volume"`
	MakerDiscount string `json:"maker_discount"`
	TakerDiscount string `json:"taker_discount"`
}

func (s *session) viewTier(number uint32, t incentives.Tier) tierView {
	return tierView{number, s.token(chain.StakingDenom).Format(t.Stake), formatVolume(t.Volume), t.MakerDiscountPpm.Percent(), t.TakerDiscountPpm.Percent()}
}

type rewardView struct {
	Denom  string `json:"denom"`
	Token  string `json:"token"`
	Amount string `json:"amount"`
}

type rewardsView []rewardView

func (s *session) viewRewards(coins sdk.Coins) rewardsView {
	view := rewardsView{}
	for _, coin := range coins {
		view = append(view, rewardView{coin.Denom, s.token(coin.Denom).Symbol, s.amountOf(coin)})
	}
	return view
}

func (v rewardsView) String() string {
	var parts []string
	for _, r := range v {
		parts = append(parts, r.Amount+" "+r.Token)
	}
	return strings.Join(parts, " + ")
}

func traderCmd() *cobra.Command {
	return queryCmd("trader OWNER", "Show a trader's tier, volume, points and pending rewards", cobra.ExactArgs(1), func(s *session, args []string) error {
		owner, err := s.address(args[0])
		if err != nil {
			return err
		}
		res, err := s.Incentives.Trader(s.ctx, &incentives.QueryTraderRequest{Owner: owner})
		if err != nil {
			return err
		}
		type row struct {
			PoolStartTime string      `json:"pool_start_time"`
			Points        string      `json:"points"`
			TotalPoints   string      `json:"total_points"`
			Rewards       rewardsView `json:"rewards"`
			Final         bool        `json:"final"`
		}
		view := struct {
			tierView
			Pending []row `json:"pending_rewards"`
		}{s.viewTier(res.Tier, incentives.Tier{Stake: res.Stake, Volume: res.Volume, MakerDiscountPpm: res.MakerDiscountPpm, TakerDiscountPpm: res.TakerDiscountPpm}), []row{}}
		for _, p := range res.PendingRewards {
			view.Pending = append(view.Pending, row{human.Time(p.Score.PoolStartTime), formatVolume(p.Score.Points), formatVolume(p.TotalPoints), s.viewRewards(p.Amount), p.Ended})
		}
		return s.print(view, func(w io.Writer) {
			table(w, "tier", []tierView{view.tierView})
			fmt.Fprintln(w)
			table(w, "pending_rewards", view.Pending)
		})
	})
}

type scopeView struct {
	QuoteDenoms []string `json:"quote_denoms"`
	Excluded    []string `json:"excluded_markets"`
}

func (s *session) viewScope(scope incentives.Scope) (scopeView, error) {
	view := scopeView{[]string{}, []string{}}
	for _, quote := range scope.QuoteDenoms {
		view.QuoteDenoms = append(view.QuoteDenoms, quote.Denom)
	}
	for _, id := range scope.ExcludedMarketIds {
		info, err := s.marketByID(id)
		if err != nil {
			return view, err
		}
		view.Excluded = append(view.Excluded, info.Market.Ticker)
	}
	return view, nil
}

func (s *session) describeScope(view scopeView) string {
	var tokens []string
	for _, denom := range view.QuoteDenoms {
		tokens = append(tokens, s.token(denom).Symbol)
	}
	text := "markets quoted in " + strings.Join(tokens, " or ")
	if len(view.Excluded) > 0 {
		text += ", except " + strings.Join(view.Excluded, ", ")
	}
	return text
}

func feeDiscountsCmd() *cobra.Command {
	return queryCmd("fee-discounts", "Show the fee discount schedule", cobra.NoArgs, func(s *session, _ []string) error {
		res, err := s.Incentives.FeeDiscounts(s.ctx, &incentives.QueryFeeDiscountsRequest{})
		if err != nil {
			return err
		}
		if res.Schedule == nil {
			return printList[tierView](s, "tiers", nil)
		}
		scope, err := s.viewScope(res.Schedule.Scope)
		if err != nil {
			return err
		}
		view := struct {
			Buckets        uint32 `json:"buckets"`
			BucketDuration string `json:"bucket_duration"`
			CycleStart     string `json:"cycle_start_time"`
			scopeView
			Tiers []tierView `json:"tiers"`
		}{res.Schedule.BucketCount, human.Span(res.Schedule.BucketDurationSeconds), human.Time(res.Cycle.StartTime), scope, nil}
		for i, tier := range res.Schedule.Tiers {
			view.Tiers = append(view.Tiers, s.viewTier(uint32(i+1), tier))
		}
		return s.print(view, func(w io.Writer) {
			fmt.Fprintf(w, "Volume over %d buckets of %s, counted from %s, in %s.\n\n", view.Buckets, view.BucketDuration, view.CycleStart, s.describeScope(scope))
			table(w, "tiers", view.Tiers)
		})
	})
}
