package incentives_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	tu "github.com/clobchain/clobchain/testutil"
	incentives "github.com/clobchain/clobchain/x/incentives/types"
)

type (
	update = incentives.MsgUpdateCampaign
	pools  = []incentives.RewardPool
)

func byGov(msg update) *update {
	msg.Authority = app.Authority()
	return &msg
}

func TestCampaignUpdate(t *testing.T) {
	w := newWorld(t)
	w.fund(tu.USDC("1000"))
	want := launch("100", "50", "70")
	w.MustPass(want)
	w.blockAt(start(0))
	w.trade(w.btc, w.alice, w.bob)

	w.MustPass(byGov(update{DeletedStartTimes: []int64{start(1)}, ChangedPools: pools{pool(2, "80")}, AddedPools: pools{pool(3, "1"), pool(4, "2")}}))
	want.Campaign.Pools = pools{pool(0, "100"), pool(2, "80"), pool(3, "1"), pool(4, "2")}
	require.Equal(t, []*incentives.EventTradingRewardCampaignUpdate{{Campaign: want.Campaign}}, tu.Events[*incentives.EventTradingRewardCampaignUpdate](w.Chain))

	want.Campaign.Scoring = incentives.Scoring{Scope: usdcMarkets(w.btc.Id), Multipliers: []incentives.Multiplier{{MarketId: w.eth.Id, MakerPpm: 3_000_000}}}
	w.MustPass(byGov(update{DurationSeconds: want.Campaign.DurationSeconds, Scoring: &want.Campaign.Scoring}))
	require.Equal(t, &want.Campaign, w.campaign().Campaign)
	w.trade(w.btc, w.alice, w.bob)
	w.trade(w.eth, w.alice, w.bob)
	require.Equal(t, "40000 10000", w.points(w.alice)+" "+w.points(w.bob), "earlier points stay")

	w.blockAt(start(1))
	require.Equal(t, "1000080", w.bank(w.alice.Address))
	w.trade(w.eth, w.alice, w.bob)
	require.Equal(t, "0", w.points(w.alice), "the deleted pool's period")

	w.blockAt(start(2))
	w.trade(w.eth, w.alice, w.bob)
	w.blockAt(start(3))
	require.Equal(t, "1000160", w.bank(w.alice.Address))
}

func TestDeletingEveryPoolEndsTheCampaign(t *testing.T) {
	w := newWorld(t)
	w.MustPass(launch("100", "50"))
	w.MustPass(byGov(update{DeletedStartTimes: []int64{start(1), start(0)}}))
	require.Empty(t, tu.Events[*incentives.EventTradingRewardCampaignUpdate](w.Chain)[0].Campaign.Pools)
	require.Nil(t, w.campaign().Campaign)
	w.MustPass(launch("1"))
}
