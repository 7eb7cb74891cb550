package incentives_test

import (
	"testing"
	"time"

	"cosmossdk.io/math"
	abci "github.com/cometbft/cometbft/abci/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	staking "github.com/cosmos/cosmos-sdk/x/staking/types"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/internal/devnet"
	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	incentives "github.com/clobchain/clobchain/x/incentives/types"
)

func TestTierNeedsStakeAndVolume(t *testing.T) {
	w := newWorld(t)
	w.stake(w.alice, 1000)
	msg := discounts(tier(100, 10_000, 10, 20), tier(1000, 30_000, 50, 60))
	w.MustPass(msg)
	require.Equal(t, []*incentives.EventFeeDiscountScheduleUpdate{{Schedule: msg.Schedule, Cycle: incentives.Cycle{Number: 1, StartTime: w.Now().Unix()}}},
		tu.Events[*incentives.EventFeeDiscountScheduleUpdate](w.Chain))

	require.Equal(t, "1 5", w.trade(w.btc, w.alice, w.bob), "alice has stake and no volume")
	require.Equal(t, "0.9 5", w.trade(w.spot, w.alice, w.bob), "bob has volume and no stake")
	w.stake(w.bob, 99)
	require.Zero(t, w.standing(w.bob).Tier)
	w.stake(w.bob, 1)
	require.Equal(t, "0.9 4", w.trade(w.btc, w.alice, w.bob), "new stake counts at once")
	require.Equal(t, "0.5 4", w.trade(w.btc, w.alice, w.bob), "only alice has the stake for the second tier")
	require.Equal(t, "0.9 2", w.trade(w.btc, w.bob, w.alice))
	require.Equal(t, &incentives.QueryTraderResponse{Tier: 2, MakerDiscountPpm: 500_000, TakerDiscountPpm: 600_000, Stake: whole(1000), Volume: whole(50_000)},
		w.standing(w.alice))

	w.MustBlock(w.alice.Tx(staking.NewMsgUndelegate(w.alice.String(), w.validator(), clobCoin(1))),
		w.bob.Tx(staking.NewMsgUndelegate(w.bob.String(), w.validator(), clobCoin(100))))
	require.Equal(t, "0.9 5", w.trade(w.btc, w.alice, w.bob), "what is unbonding is no stake")
}

func TestSlashedStakeCountsForAnHourAtMost(t *testing.T) {
	w := newWorld(t)
	w.stake(w.bob, 100)
	w.MustPass(discounts(tier(100, 0, 0, 20)))
	require.Equal(t, "1 4", w.trade(w.btc, w.alice, w.bob))

	validator, err := w.App().StakingKeeper.GetValidator(w.Ctx(), sdk.ValAddress(w.Account(devnet.FeederName).Address))
	require.NoError(t, err)
	address, err := validator.GetConsAddr()
	require.NoError(t, err)
	w.Run(tu.Block{Misbehavior: []abci.Misbehavior{{
		Type: abci.MisbehaviorType_DUPLICATE_VOTE, Height: w.Height(), Time: w.Now(),
		Validator: abci.Validator{Address: address, Power: validator.Tokens.Quo(math.NewInt(1_000_000)).Int64()},
	}}})
	w.Advance(time.Hour)
	require.Equal(t, "1 5", w.trade(w.btc, w.alice, w.bob))
	require.Equal(t, "95", text(w.standing(w.bob).Stake))
}

func TestTierHoldsForTheWholeBlock(t *testing.T) {
	w := newWorld(t)
	w.MustPass(discounts(tier(0, 10_000, 0, 20)))
	w.MustBlock(w.alice.Tx(w.alice.Sell(w.btc, "1", "20000")), w.bob.Tx(w.bob.Buy(w.btc, "0.5", "20000"), w.bob.Buy(w.btc, "0.5", "20000")))
	require.Equal(t, "12", w.feeAccount())
	require.Equal(t, "20000", w.volume(w.bob))
}

func TestSubaccountsShareTheirOwnersTier(t *testing.T) {
	w := newWorld(t)
	w.MustPass(discounts(tier(0, 10_000, 0, 20)))
	w.bob.Must(&exchange.MsgSubaccountTransfer{Sender: w.bob.String(), DestinationSubaccountNumber: 7, Amount: tu.USDC("5000")})
	require.Equal(t, "1 5", w.trade(w.btc, w.alice, w.bob))
	require.Equal(t, "1 4", w.trade(w.btc, w.alice, w.bob.Sub(7)))
	require.Equal(t, "20000", w.volume(w.bob))
}

func TestVolumeRollsOut(t *testing.T) {
	w := newWorld(t)
	w.MustPass(discounts(tier(0, 20_000, 0, 20)))
	cycle := w.Now()
	w.trade(w.btc, w.alice, w.bob)
	w.SetTime(cycle.Add(period))
	w.trade(w.btc, w.alice, w.bob)

	w.SetTime(cycle.Add(3*period - time.Second))
	require.Equal(t, "1 4", w.trade(w.btc, w.carol, w.bob), "the first bucket's last second")
	require.Equal(t, "20000", w.volume(w.alice))
	w.SetTime(cycle.Add(3 * period))
	require.Equal(t, "1 5", w.trade(w.btc, w.carol, w.alice))
	require.Equal(t, "20000", w.volume(w.bob))

	w.blockAt(cycle.Add(100 * period).Unix())
	require.Equal(t, "0", w.volume(w.bob))
}

func TestDiscountsKeepToTheirMarkets(t *testing.T) {
	w := newWorld(t, withEtherQuotedMarket())
	msg := discounts(tier(0, 0, 50, 50))
	msg.Schedule.Scope = usdcMarkets(w.eth.Id)
	w.MustPass(msg)

	require.Equal(t, "1 5", w.trade(w.eth, w.alice, w.bob), "excluded")
	require.Equal(t, "100000000 500000000", w.tradeForEther(w.alice, w.bob), "another quote")
	require.Equal(t, "0", w.volume(w.bob))

	msg.Schedule.Scope.QuoteDenoms = append(msg.Schedule.Scope.QuoteDenoms, incentives.QuoteDenom{Denom: devnet.ETH, Decimals: 18})
	w.MustPass(msg)
	require.Equal(t, "50000000 250000000", w.tradeForEther(w.alice, w.bob))
	require.Equal(t, "0.5 2.5", w.trade(w.btc, w.alice, w.bob))
	require.Equal(t, "10001", w.volume(w.bob), "a whole token of each quote counts the same")
}

func TestNewScheduleReplacesTheOld(t *testing.T) {
	w := newWorld(t)
	msg := discounts(tier(0, 10_000, 0, 20))
	w.MustPass(msg)
	s, ether := msg.Schedule, incentives.QuoteDenom{Denom: devnet.ETH, Decimals: 18}
	for _, step := range []struct {
		name   string
		change func()
		clears bool
	}{
		{"tiers", func() { s.Tiers[0].TakerDiscountPpm = 400_000 }, false},
		{"excluded markets", func() { s.Scope.ExcludedMarketIds = []uint32{w.eth.Id} }, false},
		{"count", func() { s.BucketCount++ }, true},
		{"duration", func() { s.BucketDurationSeconds++ }, true},
		{"denoms", func() { s.Scope.QuoteDenoms = append(s.Scope.QuoteDenoms, ether) }, true},
		{"order of denoms", func() { s.Scope.QuoteDenoms = []incentives.QuoteDenom{ether, s.Scope.QuoteDenoms[0]} }, false},
	} {
		w.trade(w.btc, w.alice, w.bob)
		before, err := w.query().FeeDiscounts(t.Context(), &incentives.QueryFeeDiscountsRequest{})
		require.NoError(t, err)
		want, volume, fees := before.Cycle, w.volume(w.bob), "1 3"
		step.change()
		if w.MustPass(msg); step.clears {
			want, volume, fees = incentives.Cycle{Number: want.Number + 1, StartTime: w.Now().Unix()}, "0", "1 5"
		}
		after, err := w.query().FeeDiscounts(t.Context(), &incentives.QueryFeeDiscountsRequest{})
		require.NoError(t, err)
		require.Equal(t, &incentives.QueryFeeDiscountsResponse{Schedule: s, Cycle: want}, after, step.name)
		require.Equal(t, volume, w.volume(w.bob), step.name)
		require.Equal(t, fees, w.trade(w.btc, w.alice, w.bob), step.name)
	}

	w.MustPass(&incentives.MsgSetFeeDiscounts{Authority: app.Authority()})
	require.Equal(t, "1 5", w.trade(w.btc, w.alice, w.bob), "with the schedule removed")
	w.MustPass(msg)
	require.Equal(t, "0", w.volume(w.bob), "the same schedule starts over")
}

func TestHoldsIgnoreDiscounts(t *testing.T) {
	w := newWorld(t, tu.WithBalance("alice", tu.USDC("10005")))
	w.MustPass(discounts(tier(0, 0, 50, 50)))
	bid := w.alice.Buy(w.spot, "5", "2000")
	w.alice.Must(bid)
	require.Equal(t, "10001", w.alice.Held())

	w.bob.Must(w.bob.Sell(w.spot, "2.5", "2000"))
	require.Equal(t, "5000.5", w.alice.Held())
	w.bob.Must(w.bob.Sell(w.spot, "2.5", "2000"))
	require.Equal(t, clob.REMOVAL_REASON_FILLED, w.Removal(bid))
	require.Equal(t, "4.5", w.alice.Available(), "she paid 0.5 of the 1 that was held")
}
