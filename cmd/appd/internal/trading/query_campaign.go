package trading

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/internal/human"
	incentives "github.com/clobchain/clobchain/x/incentives/types"
)

type campaignView struct {
	Duration string `json:"duration,omitempty"`
	scopeView
	Multipliers []multiplierView `json:"multipliers"`
	Pools       []poolView       `json:"pools"`
}

type multiplierView struct {
	Market string `json:"market"`
	Maker  string `json:"maker"`
	Taker  string `json:"taker"`
}

type poolView struct {
	StartTime string      `json:"start_time"`
	Status    string      `json:"status"`
	Rewards   rewardsView `json:"rewards"`
	Points    string      `json:"points"`
}

func campaignCmd() *cobra.Command {
	return queryCmd("campaign", "Show the trading rewards campaign and the pools being paid", cobra.NoArgs, func(s *session, _ []string) error {
		res, err := s.Incentives.Campaign(s.ctx, &incentives.QueryCampaignRequest{})
		if err != nil {
			return err
		}
		view := campaignView{scopeView: scopeView{[]string{}, []string{}}, Multipliers: []multiplierView{}, Pools: []poolView{}}
		for _, p := range res.Payouts {
			view.Pools = append(view.Pools, poolView{human.Time(p.PoolStartTime), "paying", s.viewRewards(p.Funded), formatVolume(p.TotalPoints)})
		}
		if res.Campaign != nil {
			if err := s.addCampaign(&view, res); err != nil {
				return err
			}
		}
		return s.print(view, func(w io.Writer) {
			if res.Campaign != nil {
				fmt.Fprintf(w, "Each pool lasts %s, in %s.\n\n", view.Duration, s.describeScope(view.scopeView))
			}
			if table(w, "reward_pools", view.Pools); len(view.Multipliers) > 0 {
				fmt.Fprintln(w)
				table(w, "multipliers", view.Multipliers)
			}
		})
	})
}

func (s *session) addCampaign(view *campaignView, res *incentives.QueryCampaignResponse) error {
	head, err := s.head()
	if err != nil {
		return err
	}
	for i, pool := range res.Campaign.Pools {
		row := poolView{human.Time(pool.StartTime), "future", s.viewRewards(pool.Rewards), "0"}
		if i == 0 && pool.StartTime <= head.Time.Unix() {
			row.Status, row.Points = "running", formatVolume(res.RunningPoints)
		}
		view.Pools = append(view.Pools, row)
	}
	for _, m := range res.Campaign.Scoring.Multipliers {
		info, err := s.marketByID(m.MarketId)
		if err != nil {
			return err
		}
		view.Multipliers = append(view.Multipliers, multiplierView{info.Market.Ticker, formatMultiplier(m.MakerPpm), formatMultiplier(m.TakerPpm)})
	}
	view.Duration = human.Span(res.Campaign.DurationSeconds)
	view.scopeView, err = s.viewScope(res.Campaign.Scoring.Scope)
	return err
}
