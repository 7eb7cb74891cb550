package incentives_test

import (
	"testing"

	sdk "github.com/cosmos/cosmos-sdk/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
	authtypes "github.com/cosmos/cosmos-sdk/x/auth/types"
	bank "github.com/cosmos/cosmos-sdk/x/bank/types"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/internal/devnet"
	tu "github.com/clobchain/clobchain/testutil"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	incentives "github.com/clobchain/clobchain/x/incentives/types"
)

func TestScheduleRefusals(t *testing.T) {
	type schedule = incentives.FeeDiscountSchedule
	w := newWorld(t, tu.WithReopenEvery(10))
	with := func(change func(*schedule)) sdk.Msg {
		msg := discounts(tier(100, 10_000, 10, 20), tier(1000, 30_000, 50, 60))
		change(msg.Schedule)
		return msg
	}
	w.MustPass(with(func(*schedule) {}))

	for detail, change := range map[string]func(*schedule){
		"bucket_count is 0":                func(s *schedule) { s.BucketCount = 0 },
		"bucket_count is 101":              func(s *schedule) { s.BucketCount = 101 },
		"bucket_duration_seconds is 0":     func(s *schedule) { s.BucketDurationSeconds = 0 },
		"number of quote_denoms is 0":      func(s *schedule) { s.Scope.QuoteDenoms = nil },
		"uusdc is in quote_denoms twice":   func(s *schedule) { s.Scope.QuoteDenoms = append(s.Scope.QuoteDenoms, s.Scope.QuoteDenoms...) },
		`"!" is not a denom`:               func(s *schedule) { s.Scope.QuoteDenoms[0].Denom = "!" },
		"decimals is 25":                   func(s *schedule) { s.Scope.QuoteDenoms[0].Decimals = 25 },
		"1 is in excluded_market_ids":      func(s *schedule) { s.Scope.ExcludedMarketIds = []uint32{1, 1} },
		"number of tiers is 0":             func(s *schedule) { s.Tiers = nil },
		"tier 1: stake is -1":              func(s *schedule) { s.Tiers[0].Stake = units.New(-1) },
		"tier 1: maker_discount_ppm is -1": func(s *schedule) { s.Tiers[0].MakerDiscountPpm = -1 },
		"taker_discount_ppm is 1000001":    func(s *schedule) { s.Tiers[1].TakerDiscountPpm = 1_000_001 },
		"tier 2: it must need more":        func(s *schedule) { s.Tiers[1].Volume = whole(9_999) },
		"tier 2: its discounts":            func(s *schedule) { s.Tiers[1].MakerDiscountPpm = 0 },
	} {
		w.refusedAtSubmission(t, with(change), incentives.ErrInvalidSchedule, detail)
	}
	w.refusedAfterVote(t, with(func(s *schedule) { s.Scope.QuoteDenoms[0].Denom = "udai" }), exchange.ErrUnknownDenom, "udai has no supply")
	w.refusedAfterVote(t, with(func(s *schedule) { s.Scope.ExcludedMarketIds = []uint32{99} }), exchange.ErrMarketNotFound, "id 99")
}

func TestLaunchRefusals(t *testing.T) {
	type campaign = incentives.Campaign
	w := newWorld(t, tu.WithReopenEvery(10))
	with := func(change func(*campaign)) sdk.Msg {
		msg := launch("100", "50")
		change(&msg.Campaign)
		return msg
	}
	multipliers := func(list ...incentives.Multiplier) func(*campaign) {
		return func(c *campaign) { c.Scoring = incentives.Scoring{Scope: usdcMarkets(2), Multipliers: list} }
	}
	for detail, change := range map[string]func(*campaign){
		"duration_seconds is 0":                 func(c *campaign) { c.DurationSeconds = 0 },
		"number of quote_denoms is 0":           func(c *campaign) { c.Scoring.Scope.QuoteDenoms = nil },
		"number of pools is 0":                  func(c *campaign) { c.Pools = nil },
		"pool 2 starts at 2030-01-01T00:10:01Z": func(c *campaign) { c.Pools[1].StartTime++ },
		"pool 2 starts at 2030-01-01T00:15:00Z": func(c *campaign) { c.Pools[1].StartTime = start(2) },
		"pool 2 starts at 2030-01-01T00:05:00Z": func(c *campaign) { c.Pools = pools{c.Pools[1], c.Pools[0]} },
		"number of rewards is 0":                func(c *campaign) { c.Pools[0].Rewards = nil },
		"0uusdc is not from 1":                  func(c *campaign) { c.Pools[0].Rewards = sdk.Coins{tu.USDC("0")} },
		"maker_ppm is -1":                       multipliers(incentives.Multiplier{MarketId: 1, MakerPpm: -1}),
		"taker_ppm is 100000001":                multipliers(incentives.Multiplier{MarketId: 1, TakerPpm: 100_000_001}),
		"market 2 is excluded":                  multipliers(incentives.Multiplier{MarketId: 2}),
		"1 is in multipliers twice":             multipliers(incentives.Multiplier{MarketId: 1}, incentives.Multiplier{MarketId: 1}),
	} {
		w.refusedAtSubmission(t, with(change), incentives.ErrInvalidCampaign, detail)
	}
	atVoteEnd := func(c *campaign) {
		c.Pools = pools{{StartTime: w.Now().Add(devnet.VotingPeriod).Unix(), Rewards: c.Pools[0].Rewards}}
	}
	w.refusedAfterVote(t, with(atVoteEnd), incentives.ErrPoolStarted, "only a start after")
	w.refusedAfterVote(t, with(func(c *campaign) { c.Scoring.Scope.QuoteDenoms[0].Denom = "udai" }), exchange.ErrUnknownDenom, "udai")
	w.refusedAfterVote(t, with(func(c *campaign) { c.Pools[1].Rewards[0].Denom = "udai" }), exchange.ErrUnknownDenom, "udai")
	w.refusedAfterVote(t, with(multipliers(incentives.Multiplier{MarketId: 99})), exchange.ErrMarketNotFound, "id 99")
	w.refusedAfterVote(t, byGov(update{AddedPools: pools{pool(0, "1")}}), incentives.ErrCampaignNotFound, "launch one")

	w.MustPass(launch("100"))
	w.refusedAfterVote(t, launch("50"), incentives.ErrCampaignExists, "update it")
}

func TestUpdateRefusals(t *testing.T) {
	w := newWorld(t, tu.WithReopenEvery(10))
	w.MustPass(launch("100", "50"))
	w.blockAt(start(0))

	invalid := incentives.ErrInvalidCampaign
	w.refusedAtSubmission(t, byGov(update{}), invalid, "changes nothing")
	w.refusedAtSubmission(t, byGov(update{Scoring: &incentives.Scoring{}}), invalid, "quote_denoms is 0")
	w.refusedAtSubmission(t, byGov(update{ChangedPools: pools{{StartTime: start(1)}}}), invalid, "rewards is 0")
	w.refusedAtSubmission(t, byGov(update{ChangedPools: pools{pool(1, "1")}, DeletedStartTimes: []int64{start(1)}}), invalid, "twice")

	unknownQuote := &incentives.Scoring{Scope: incentives.Scope{QuoteDenoms: []incentives.QuoteDenom{{Denom: "udai"}}}}
	for _, refusal := range []struct {
		msg    update
		kind   error
		detail string
	}{
		{update{DurationSeconds: 600, AddedPools: pools{pool(2, "1")}}, invalid, "cannot change to 600"},
		{update{ChangedPools: pools{pool(1, "1"), pool(0, "1")}}, incentives.ErrPoolStarted, "00:05:00Z"},
		{update{DeletedStartTimes: []int64{start(0)}}, incentives.ErrPoolStarted, "00:05:00Z"},
		{update{AddedPools: pools{pool(-1, "1")}}, incentives.ErrPoolStarted, "00:00:00Z"},
		{update{ChangedPools: pools{pool(2, "1")}}, incentives.ErrPoolNotFound, "00:15:00Z"},
		{update{DeletedStartTimes: []int64{start(1) + 1}}, incentives.ErrPoolNotFound, "00:10:01Z"},
		{update{AddedPools: pools{pool(1, "1")}}, invalid, "change it instead"},
		{update{AddedPools: pools{pool(3, "1")}}, invalid, "after the last comes 2030-01-01T00:15:00Z"},
		{update{Scoring: unknownQuote}, exchange.ErrUnknownDenom, "udai"},
	} {
		w.refusedAfterVote(t, byGov(refusal.msg), refusal.kind, refusal.detail)
	}
}

func TestOnlyGovernanceHasASay(t *testing.T) {
	w := newWorld(t)
	alice, schedule, campaign := w.alice.String(), discounts(tier(0, 0, 100, 100)), launch("100")
	schedule.Authority, campaign.Authority = alice, alice
	for _, msg := range []sdk.Msg{
		schedule, campaign, &update{Authority: alice, AddedPools: pools{pool(0, "1")}},
		&incentives.MsgUpdateParams{Authority: alice, Params: incentives.DefaultParams()},
	} {
		require.ErrorIs(t, w.alice.Do(msg).Err(), sdkerrors.ErrUnauthorized)
	}
	gift := bank.NewMsgSend(w.alice.Address, authtypes.NewModuleAddress(incentives.ModuleName), sdk.NewCoins(tu.USDC("1")))
	require.ErrorIs(t, w.alice.Do(gift).Err(), sdkerrors.ErrUnauthorized)

	for detail, change := range map[string]func(*incentives.Params){
		"fee_interval_seconds is 0": func(p *incentives.Params) { p.FeeIntervalSeconds = 0 },
		"traders_per_block is 0":    func(p *incentives.Params) { p.TradersPerBlock = 0 },
		"fee_denoms is 17":          func(p *incentives.Params) { p.FeeDenoms = make([]string, 17) },
	} {
		msg := &incentives.MsgUpdateParams{Authority: app.Authority(), Params: incentives.DefaultParams()}
		change(&msg.Params)
		w.refusedAtSubmission(t, msg, incentives.ErrInvalidParams, detail)
	}
}
