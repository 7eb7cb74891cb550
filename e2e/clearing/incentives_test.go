package clearing_test

import (
	"testing"
	"time"

	sdk "github.com/cosmos/cosmos-sdk/types"
	distribution "github.com/cosmos/cosmos-sdk/x/distribution/types"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/internal/devnet"
	tu "github.com/clobchain/clobchain/testutil"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	incentives "github.com/clobchain/clobchain/x/incentives/types"
)

var usdcMarkets = incentives.Scope{QuoteDenoms: []incentives.QuoteDenom{{Denom: devnet.USDC, Decimals: 6}}}

// In a market of the staking token the relayer gets the whole fee, and eve is the relayer of both sides.
func TestTradesThatCostNothingEarnNoVolume(t *testing.T) {
	for _, other := range []string{"eve", "dave"} {
		t.Run("eve with "+other, func(t *testing.T) {
			w := newWorldWithFees(t)
			w.MustPass(&incentives.MsgSetFeeDiscounts{Authority: app.Authority(), Schedule: &incentives.FeeDiscountSchedule{
				BucketCount: 30, BucketDurationSeconds: 86_400, Scope: usdcMarkets,
				Tiers: []incentives.Tier{{Volume: units.New(1_000_000e6), MakerDiscountPpm: 500_000, TakerDiscountPpm: 500_000}},
			}})
			launch := exchange.Launch{
				Kind: exchange.MARKET_KIND_SPOT, Sender: w.eve.String(), Instant: true, BaseDenom: "uclob",
				Listing: exchange.Listing{Ticker: "CLOB-USDC", QuoteDenom: devnet.USDC, DisplayTick: "0.001", DisplayStep: "1"},
			}
			w.eve.Must(launch.Msg(), &exchange.MsgDeposit{Sender: w.eve.String(), Amount: sdk.NewInt64Coin("uclob", 1e6)})
			m, buyer, seller := w.Market("CLOB-USDC"), w.sub(w.Trader(other), 1, "510000"), w.eve
			relayed := func(o *clob.Order, _ *tu.Market) { o.FeeRecipient = w.eve.ID.Owner }
			for range 6 {
				w.MustBlock(buyer.Tx(buyer.Buy(m, "1", "500000", relayed)), seller.Tx(seller.Sell(m, "1", "500000", relayed)))
				require.Len(t, tu.Events[*clob.EventFill](w.Chain), 1)
				buyer, seller = seller, buyer
			}

			res, err := incentives.NewQueryClient(w.Conn()).Trader(t.Context(), &incentives.QueryTraderRequest{Owner: w.eve.String()})
			require.NoError(t, err)
			require.Equal(t, "0", usd(res.Volume))
		})
	}
}

func TestTradeWithOneselfEarnsNoReward(t *testing.T) {
	w := newWorldWithFees(t)
	start, pool := w.Now().Add(5*time.Minute), sdk.NewCoins(tu.USDC("1000"))
	w.MustPass(&incentives.MsgLaunchCampaign{Authority: app.Authority(), Campaign: incentives.Campaign{
		DurationSeconds: 300, Scoring: incentives.Scoring{Scope: usdcMarkets},
		Pools: []incentives.RewardPool{{StartTime: start.Unix(), Rewards: pool}},
	}})
	w.carol.Must(distribution.NewMsgFundCommunityPool(pool, w.carol.String()))
	w.SetTime(start)
	w.trade(w.btc, w.sub(w.eve, 1, "10"), w.eve, "0.0001", "20000")
	w.Advance(5 * time.Minute)
	w.blocks(2)

	require.Equal(t, "1000000", w.bank(w.eve))
}
