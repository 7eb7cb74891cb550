package node_test

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"testing"
	"time"

	sdk "github.com/cosmos/cosmos-sdk/types"
	genutil "github.com/cosmos/cosmos-sdk/x/genutil/types"
	gov "github.com/cosmos/cosmos-sdk/x/gov/types/v1"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	tu "github.com/clobchain/clobchain/testutil"
	"github.com/clobchain/clobchain/testutil/node"
	"github.com/clobchain/clobchain/units"
	incentives "github.com/clobchain/clobchain/x/incentives/types"
)

// proposed returns the message that a command would put to the vote.
func (c cli) proposed(line string) sdk.Msg {
	c.t.Helper()
	tx, err := app.GetEncoding().TxConfig.TxJSONDecoder()([]byte(c.text(line + " --propose --from alice --generate-only")))
	require.NoError(c.t, err)
	msgs, err := tx.GetMsgs()[0].(*gov.MsgSubmitProposal).GetMsgs()
	require.NoError(c.t, err)
	return msgs[0]
}

// The schedule and the campaign are put in the genesis, so that the test waits for no vote.
func TestIncentivesCommands(t *testing.T) {
	const week = 7 * 86_400
	c, start := cli{node.New(t), t}, time.Now().Unix()-60
	scope := incentives.Scope{QuoteDenoms: []incentives.QuoteDenom{{Denom: "uusdc", Decimals: 6}}, ExcludedMarketIds: []uint32{2}}
	pool := func(index int64, usdc string) incentives.RewardPool {
		return incentives.RewardPool{StartTime: start + index*week, Rewards: sdk.NewCoins(tu.USDC(usdc))}
	}
	at := func(index int64) string { return time.Unix(start+index*week, 0).UTC().Format(time.RFC3339) }
	state := incentives.DefaultGenesis()
	state.Schedule = &incentives.FeeDiscountSchedule{BucketCount: 30, BucketDurationSeconds: 86_400, Scope: scope, Tiers: []incentives.Tier{
		{Volume: units.New(1500_500_000), MakerDiscountPpm: 1_000_000, TakerDiscountPpm: 125_000},
	}}
	state.Campaign = &incentives.Campaign{DurationSeconds: week, Pools: []incentives.RewardPool{pool(0, "100"), pool(1, "50")}, Scoring: incentives.Scoring{
		Scope: scope, Multipliers: []incentives.Multiplier{{MarketId: 1, MakerPpm: 1_500_000, TakerPpm: 500_000}},
	}}
	path := filepath.Join(c.Home, "config", "genesis.json")
	genesis, err := genutil.AppGenesisFromFile(path)
	require.NoError(t, err)
	modules, err := genutil.GenesisStateFromAppGenesis(genesis)
	require.NoError(t, err)
	modules[incentives.ModuleName] = app.GetEncoding().Codec.MustMarshalJSON(state)
	genesis.AppState, err = json.Marshal(modules)
	require.NoError(t, err)
	require.NoError(t, genesis.SaveAs(path))
	c.Start()

	c.text("tx distribution fund-community-pool 80000000uusdc --from carol")
	c.place("BTC-USD sell 0.1 20000 --from alice")
	c.place("BTC-USD buy 0.1 20000 --from bob")
	trader := c.json("query incentives trader alice")
	require.Equal(t, "1 2000 100% 12.5%", trader.get("tier", "volume", "maker_discount", "taker_discount"))
	require.Equal(t, []string{"3000 4000 [map[amount:60 denom:uusdc token:USDC]]"}, trader.rows("pending_rewards", "points", "total_points", "rewards"))
	require.Equal(t, []string{"0 1500.5"}, c.json("query incentives fee-discounts").rows("tiers", "stake", "volume"))
	require.Equal(t, []string{at(0) + " running 4000", at(1) + " future 0"}, c.json("query incentives campaign").rows("pools", "start_time", "status", "points"))

	require.Equal(t, &incentives.MsgSetFeeDiscounts{Authority: app.Authority(), Schedule: state.Schedule},
		c.proposed("tx incentives set-fee-discounts --quote USDC --exclude eth-usd --tier stake=0,volume=1500.5,maker=100%,taker=12.5%"))
	c.refused(fmt.Sprintf("tx incentives launch-campaign --quote usdc --start %s --duration 7d --pool 1usdc --propose --from alice", at(2)), "use update-campaign")
	require.Equal(t, &incentives.MsgUpdateCampaign{
		Authority: app.Authority(), DurationSeconds: week, Scoring: &state.Campaign.Scoring,
		ChangedPools: []incentives.RewardPool{pool(1, "7")}, AddedPools: []incentives.RewardPool{pool(2, "1"), pool(3, "0.5")},
	}, c.proposed("tx incentives update-campaign --quote usdc --exclude ETH-USD --multiplier market=BTC-USD,maker=1.5,taker=0.5 "+
		"--add-pool 1usdc --add-pool 0.5usdc --pool "+at(1)+"=7usdc"))
	require.Equal(t, &incentives.MsgUpdateParams{
		Authority: app.Authority(), Params: incentives.Params{FeeIntervalSeconds: 600, FeeDenoms: []string{"uusdc", "aeth"}, TradersPerBlock: 200},
	}, c.proposed("tx incentives update-params fee_interval=10m fee_denoms=usdc,eth"))
	c.refused("tx incentives update-campaign --propose --from alice --delete-pool "+at(0), "does not lie ahead")
	c.refused("tx incentives set-fee-discounts --propose --from alice --quote usdc --tier stake=0,volume=1,000,maker=1%,taker=1%", "takes no commas")
}
