package trading

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/chain"
	"github.com/clobchain/clobchain/internal/human"
	"github.com/clobchain/clobchain/units"
	incentives "github.com/clobchain/clobchain/x/incentives/types"
)

func incentivesTxCmd() *cobra.Command {
	return group("incentives", "Propose fee discounts and trading rewards",
		setFeeDiscountsCmd(), removeFeeDiscountsCmd(), launchCampaignCmd(), updateCampaignCmd(), updateIncentivesParamsCmd())
}

func setFeeDiscountsCmd() *cobra.Command {
	cmd := withScope(govCmd("set-fee-discounts", "Replace the fee discount schedule", cobra.NoArgs, func(s *session, _ []string) (err error) {
		t := &terms{values: map[string]string{"--buckets": s.flag("buckets"), "--bucket-duration": s.flag("bucket-duration")}}
		schedule := &incentives.FeeDiscountSchedule{
			BucketCount:           read(t, "--buckets", parseWhole[uint32]),
			BucketDurationSeconds: read(t, "--bucket-duration", seconds(incentives.MaxPeriodSeconds)),
		}
		schedule.Scope, err = s.scope()
		t.fail(err)
		schedule.Tiers, err = eachValue(s, "tier", s.tier)
		if t.fail(err); t.err != nil {
			return t.err
		}
		what := fmt.Sprintf("Set fee discounts by stake and by volume over %d buckets of %s", schedule.BucketCount, human.Span(schedule.BucketDurationSeconds))
		return s.propose(what, &incentives.MsgSetFeeDiscounts{Authority: authority(), Schedule: schedule})
	}))
	cmd.Example = "appd tx incentives set-fee-discounts --quote usdc --tier stake=100,volume=10000,maker=20%,taker=10% --propose --from alice"
	cmd.Flags().String("buckets", "30", "How many buckets of volume count, the running one included")
	cmd.Flags().String("bucket-duration", "1d", "The length of a bucket")
	cmd.Flags().StringArray("tier", nil, "A tier, such as stake=100,volume=10000,maker=20%,taker=10%, in whole tokens (repeatable, lowest first)")
	return cmd
}

func (s *session) tier(text string) (incentives.Tier, error) {
	t := pairTerms(text, "stake", "volume", "maker", "taker")
	t.need("stake", "volume", "maker", "taker")
	denoms, err := s.denoms()
	t.fail(err)
	tier := incentives.Tier{
		Stake: read(t, "stake", decimalOf(denoms.Of(chain.StakingDenom).Decimals)), Volume: read(t, "volume", decimalOf(incentives.VolumeDecimals)),
		MakerDiscountPpm: read(t, "maker", named(parseDiscount)), TakerDiscountPpm: read(t, "taker", named(parseDiscount)),
	}
	return tier, t.err
}

func parseDiscount(text string) (units.Ppm, error) {
	if strings.ReplaceAll(text, " ", "") == "100%" {
		return units.OneMillion, nil
	}
	return units.ParsePercent(text)
}

func removeFeeDiscountsCmd() *cobra.Command {
	return govCmd("remove-fee-discounts", "End all fee discounts, and forget traders' volume", cobra.NoArgs, func(s *session, _ []string) error {
		return s.propose("Remove the fee discount schedule", &incentives.MsgSetFeeDiscounts{Authority: authority()})
	})
}
