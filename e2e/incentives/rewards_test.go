package incentives_test

import (
	"testing"
	"time"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/internal/devnet"
	tu "github.com/clobchain/clobchain/testutil"
	incentives "github.com/clobchain/clobchain/x/incentives/types"
)

func TestPoints(t *testing.T) {
	w := newWorld(t, withEtherQuotedMarket(), withMakerRate("ETH-USDC", -100))
	msg := launch("100")
	msg.Campaign.Scoring = incentives.Scoring{
		Scope: usdcMarkets(w.eth.Id), Multipliers: []incentives.Multiplier{{MarketId: w.btc.Id, MakerPpm: 2_000_000, TakerPpm: 500_000}},
	}
	w.MustPass(msg)
	require.Equal(t, []*incentives.EventTradingRewardCampaignUpdate{{Campaign: msg.Campaign}}, tu.Events[*incentives.EventTradingRewardCampaignUpdate](w.Chain))
	require.Equal(t, &msg.Campaign, w.campaign().Campaign)
	points := func() string { return w.points(w.alice) + " " + w.points(w.bob) }

	w.SetTime(time.Unix(start(0)-1, 0))
	w.trade(w.btc, w.alice, w.bob)
	require.Equal(t, "0 0", points(), "before the first pool")
	w.Advance(time.Second)
	w.trade(w.btc, w.alice, w.bob)
	require.Equal(t, "20000 5000", points())
	w.trade(w.eth, w.alice, w.bob)
	w.tradeForEther(w.alice, w.bob)
	require.Equal(t, "20000 5000", points(), "an excluded market, and one with another quote")
	w.trade(w.btc, w.alice, w.bob, via(w.carol))
	require.Equal(t, "40000 8000", points(), "40% of bob's fee went to his relayer")
	w.cross(w.alice, w.alice.Sell(w.spot, "5", "2000", via(w.carol)), w.bob, w.bob.Buy(w.spot, "5", "2000"))
	require.Equal(t, "50000 18000", points(), "a multiplier of 1, and a relayer who gets nothing of a rebate")
	require.Equal(t, "0", w.points(w.carol))
	require.Equal(t, "68000", text(w.campaign().RunningPoints))
}

func TestPoolsArePaidProRata(t *testing.T) {
	w := newWorld(t)
	w.fund(tu.USDC("1000"))
	w.MustPass(launch("100", "50", "70"))
	w.blockAt(start(0))
	w.trade(w.btc, w.alice, w.bob)
	w.trade(w.btc, w.alice, w.bob)
	w.SetTime(time.Unix(start(1)-1, 0))
	w.trade(w.btc, w.alice, w.carol)
	require.Equal(t, []incentives.PendingReward{{
		Score: incentives.Score{PoolStartTime: start(0), Points: whole(20_000)}, TotalPoints: whole(60_000), Amount: sdk.NewCoins(tu.USDC("33.333333")),
	}}, w.standing(w.bob).PendingRewards)
	require.Equal(t, "1000", w.communityPool())

	w.Advance(time.Second)
	w.trade(w.btc, w.alice, w.bob)
	banks := func() []string {
		return []string{w.bank(w.alice.Address), w.bank(w.bob.Address), w.bank(w.carol.Address)}
	}
	require.Equal(t, []string{"1000050", "1000033.333333", "999016.666666"}, banks())
	require.Equal(t, "900.000001", w.communityPool(), "it gets the remainder back")
	require.Equal(t, []*incentives.EventRewardPoolEnded{{Pool: pool(0, "100"), TotalPoints: whole(60_000), Funded: sdk.NewCoins(tu.USDC("100"))}},
		tu.Events[*incentives.EventRewardPoolEnded](w.Chain))
	require.Contains(t, tu.Events[*incentives.EventTradingRewardPaid](w.Chain), &incentives.EventTradingRewardPaid{
		Owner: w.alice.ID.Owner, Score: incentives.Score{PoolStartTime: start(0), Points: whole(30_000)}, Amount: sdk.NewCoins(tu.USDC("50")),
	})
	require.Equal(t, []*incentives.EventRewardPoolPaid{{PoolStartTime: start(0), Returned: sdk.NewCoins(tu.USDC("0.000001"))}},
		tu.Events[*incentives.EventRewardPoolPaid](w.Chain))
	require.Equal(t, "10000", w.points(w.bob), "this block's fill belongs to the next pool")

	// After an outage two pools have ended, and nobody traded in the last.
	w.blockAt(start(3))
	require.Len(t, tu.Events[*incentives.EventRewardPoolEnded](w.Chain), 2)
	require.Equal(t, []string{"1000075", "1000058.333333", "999016.666666"}, banks())
	require.Equal(t, "850.000001", w.communityPool())
	require.Equal(t, &incentives.QueryCampaignResponse{}, w.campaign())
	require.Empty(t, w.App().IncentivesKeeper.ExportGenesis(w.Ctx()).Traders)

	next := launch()
	next.Campaign.Pools = []incentives.RewardPool{pool(4, "1")}
	w.MustPass(next)
}

func TestRewardsGoAsFarAsTheCommunityPool(t *testing.T) {
	w := newWorld(t)
	w.fund(tu.USDC("30"), sdk.NewInt64Coin(devnet.ETH, 1000))
	msg := launch("100", "100")
	msg.Campaign.Pools[0].Rewards = sdk.NewCoins(tu.USDC("100"), sdk.NewInt64Coin(devnet.ETH, 600))
	w.MustPass(msg)
	w.blockAt(start(0))
	w.trade(w.btc, w.alice, w.bob)
	half := sdk.NewCoins(tu.USDC("15"), sdk.NewInt64Coin(devnet.ETH, 300))
	require.Equal(t, half, w.standing(w.bob).PendingRewards[0].Amount)

	before := w.App().BankKeeper.GetAllBalances(w.Ctx(), w.bob.Address)
	w.blockAt(start(1))
	require.Equal(t, before.Add(half...), w.App().BankKeeper.GetAllBalances(w.Ctx(), w.bob.Address))
	require.Equal(t, "0", w.communityPool())

	w.trade(w.btc, w.alice, w.bob)
	w.blockAt(start(2))
	require.Equal(t, "1000015", w.bank(w.bob.Address), "an empty community pool pays nothing, and owes nothing")
	require.Empty(t, w.standing(w.bob).PendingRewards)
}

func TestPayoutIsSpreadOverBlocksAndSurvivesExport(t *testing.T) {
	w := newWorld(t, tu.WithAccounts("dave"), withTradersPerBlock(1))
	w.fund(tu.USDC("1000"))
	w.stake(w.bob, 100)
	w.MustPass(launch("100", "40"), discounts(tier(100, 10_000, 0, 20)))
	w.blockAt(start(0))
	w.trade(w.btc, w.alice, w.bob)
	reimport := func() {
		state := w.App().IncentivesKeeper.ExportGenesis(w.Ctx())
		w = worldOf(t, w.ExportAndImport())
		if len(state.Progress.Payouts) == 0 { // or else the first block has paid someone
			require.Equal(t, state, w.App().IncentivesKeeper.ExportGenesis(w.Ctx()))
		}
	}
	paid := func() int { return len(tu.Events[*incentives.EventTradingRewardPaid](w.Chain)) }

	reimport()
	dave := w.Trader("dave")
	require.Equal(t, "1 4", w.trade(w.btc, w.alice, w.bob), "volume and stake came along")
	w.trade(w.btc, w.carol, dave)
	w.trade(w.btc, w.carol, dave)

	w.SetTime(time.Unix(start(1), 0))
	w.trade(w.btc, w.alice, w.bob)
	require.Equal(t, 1, paid())
	require.Equal(t, "900", w.communityPool(), "the whole pool is set aside at once")
	require.Equal(t, sdk.NewCoins(tu.USDC("75")), w.campaign().Payouts[0].Left)
	waiting := 0
	for _, trader := range []tu.Trader{w.alice, w.bob, w.carol, dave} {
		if pending := w.standing(trader).PendingRewards; len(pending) > 0 && pending[0].Ended {
			require.Equal(t, sdk.NewCoins(tu.USDC("25")), pending[0].Amount)
			waiting++
		}
	}
	require.Equal(t, 3, waiting)

	reimport()
	require.Equal(t, 1, paid())
	// The next pool ends while the first is still being paid.
	w.blockAt(start(2))
	require.Len(t, w.campaign().Payouts, 2)
	for range 3 {
		w.MustBlock()
	}
	require.Empty(t, w.campaign().Payouts)
	require.Equal(t, []string{"1000045", "1000045", "999025", "1000025"},
		[]string{w.bank(w.alice.Address), w.bank(w.bob.Address), w.bank(w.carol.Address), w.bank(dave.Address)})
	require.Equal(t, "860", w.communityPool())
	require.Equal(t, "30000", w.volume(w.bob), "a payout leaves volume alone")
}
