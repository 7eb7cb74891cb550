package trading

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	gov "github.com/cosmos/cosmos-sdk/x/gov/types/v1"
	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/internal/human"
	incentives "github.com/clobchain/clobchain/x/incentives/types"
)

const flagPool = "pool"

func launchCampaignCmd() *cobra.Command {
	cmd := withScoring(govCmd("launch-campaign", "Launch a trading rewards campaign", cobra.NoArgs, func(s *session, _ []string) error {
		campaign, err := s.newCampaign()
		if err != nil {
			return err
		}
		msg := &incentives.MsgLaunchCampaign{Authority: authority(), Campaign: campaign}
		if err := s.rehearse(msg, func(old *incentives.Campaign, voteEnd int64) error {
			if old != nil && !old.HasEnded(old.Pools[len(old.Pools)-1], voteEnd) {
				return incentives.ErrCampaignExists.Wrap("use update-campaign")
			}
			return incentives.CheckAhead(campaign.Pools[0].StartTime, voteEnd)
		}); err != nil {
			return err
		}
		return s.propose(fmt.Sprintf("Launch trading rewards from %s, paid every %s", human.Time(campaign.Pools[0].StartTime), human.Span(campaign.DurationSeconds)), msg)
	}))
	cmd.Example = "appd tx incentives launch-campaign --quote usdc --start 3d --duration 7d --pool 1000usdc --pool 500usdc+50clob --propose --from alice"
	cmd.Flags().String("start", "", "When the first pool starts: a time such as 2030-01-31T00:00:00Z, or a span from now such as 3d")
	cmd.Flags().String("duration", "", "The length of each pool's period, such as 7d")
	cmd.Flags().StringArray(flagPool, nil, "The rewards of the next pool, such as 1000usdc or 500usdc+50clob (repeatable)")
	return cmd
}

func (s *session) newCampaign() (campaign incentives.Campaign, err error) {
	t := s.flagTerms("start", "duration")
	t.need("start", "duration")
	start := read(t, "start", s.campaignStart)
	campaign.DurationSeconds = read(t, "duration", seconds(incentives.MaxPeriodSeconds))
	campaign.Scoring, err = s.scoring()
	t.fail(err)
	pools, err := eachValue(s, flagPool, s.rewards)
	t.fail(err)
	for i, rewards := range pools {
		campaign.Pools = append(campaign.Pools, incentives.RewardPool{StartTime: start + int64(i)*campaign.DurationSeconds, Rewards: rewards})
	}
	return campaign, t.err
}

func (s *session) campaignStart(what, text string) (int64, error) {
	if strings.ContainsAny(text, "-:/") {
		return named(parsePoolStart)(what, text)
	}
	span, err := parseSeconds(what, text, incentives.MaxPeriodSeconds)
	if err != nil {
		return 0, err
	}
	return s.deadline(span, incentives.MaxPeriodSeconds)
}

func updateCampaignCmd() *cobra.Command {
	cmd := withScoring(govCmd("update-campaign", "Change the campaign's future pools, or its markets and multipliers", cobra.NoArgs, func(s *session, _ []string) error {
		msg, err := s.campaignUpdate()
		if err != nil {
			return err
		}
		if err := s.rehearse(msg, func(old *incentives.Campaign, voteEnd int64) error {
			if old == nil || old.HasEnded(old.Pools[len(old.Pools)-1], voteEnd) {
				return incentives.ErrCampaignNotFound.Wrap("use launch-campaign")
			}
			_, err := msg.Apply(*old, voteEnd)
			return err
		}); err != nil {
			return err
		}
		return s.propose("Update the trading rewards campaign", msg)
	}))
	cmd.Long = cmd.Short + ".\n\n--quote, --exclude and --multiplier together replace all three."
	cmd.Flags().StringArray(flagPool, nil, "New rewards for a future pool, such as 2030-01-31T00:00:00Z=2000usdc (repeatable)")
	cmd.Flags().StringArray("delete-pool", nil, "The start time of a future pool to delete (repeatable)")
	cmd.Flags().StringArray("add-pool", nil, "The rewards of a pool after the last, or START=REWARDS for one that fills a gap (repeatable)")
	return cmd
}

func (s *session) campaignUpdate() (*incentives.MsgUpdateCampaign, error) {
	res, err := s.Incentives.Campaign(s.ctx, &incentives.QueryCampaignRequest{})
	if err != nil {
		return nil, err
	}
	if res.Campaign == nil {
		return nil, incentives.ErrCampaignNotFound.Wrap("use launch-campaign")
	}
	msg, t := &incentives.MsgUpdateCampaign{Authority: authority(), DurationSeconds: res.Campaign.DurationSeconds}, &terms{}
	if slices.ContainsFunc([]string{flagScopeQuote, flagExclude, flagMultiplier}, s.cmd.Flags().Changed) {
		scoring, err := s.scoring()
		msg.Scoring = &scoring
		t.fail(err)
	}
	msg.ChangedPools, err = eachValue(s, flagPool, s.namedPool)
	t.fail(err)
	msg.DeletedStartTimes, err = eachValue(s, "delete-pool", parsePoolStart)
	t.fail(err)
	last := res.Campaign.Pools[len(res.Campaign.Pools)-1].StartTime
	msg.AddedPools, err = eachValue(s, "add-pool", func(text string) (incentives.RewardPool, error) {
		if !strings.Contains(text, "=") {
			text = human.Time(last+msg.DurationSeconds) + "=" + text
		}
		pool, err := s.namedPool(text)
		last = max(last, pool.StartTime)
		return pool, err
	})
	t.fail(err)
	return msg, t.err
}

func (s *session) namedPool(text string) (pool incentives.RewardPool, err error) {
	start, rewards, found := strings.Cut(text, "=")
	if !found {
		return pool, errors.New("give START=REWARDS, such as 2030-01-31T00:00:00Z=2000usdc, or use --add-pool")
	}
	if pool.StartTime, err = parsePoolStart(start); err == nil {
		pool.Rewards, err = s.rewards(rewards)
	}
	return pool, err
}

// rehearse refuses a message that would fail when its vote ends, which x/gov finds out only then.
func (s *session) rehearse(msg interface{ ValidateBasic() error }, check func(old *incentives.Campaign, voteEnd int64) error) error {
	if err := msg.ValidateBasic(); err != nil {
		return err
	}
	campaign, err := s.Incentives.Campaign(s.ctx, &incentives.QueryCampaignRequest{})
	if err != nil {
		return err
	}
	params, err := gov.NewQueryClient(s.sdk).Params(s.ctx, &gov.QueryParamsRequest{})
	if err != nil {
		return err
	}
	head, err := s.head()
	if err != nil {
		return err
	}
	voteEnd := head.Time.Add(*params.Params.VotingPeriod).Unix()
	if err := check(campaign.Campaign, voteEnd); err != nil {
		return fmt.Errorf("this would fail when its vote ends, at %s: %w", human.Time(voteEnd), err)
	}
	return nil
}
