package types

import (
	"cmp"
	"fmt"
	"slices"

	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/check"
)

// Validate checks a campaign at any time of its life, when deletions may have left gaps between its
// pools. No campaign is a valid one.
func (c *Campaign) Validate() error {
	if c == nil {
		return nil
	}
	if err := cmp.Or(
		check.Range("duration_seconds", c.DurationSeconds, MinPeriodSeconds, MaxPeriodSeconds),
		c.Scoring.validate(),
		checkList("pools", c.Pools, 1, MaxPools, RewardPool.validate),
	); err != nil {
		return check.As(ErrInvalidCampaign, err)
	}
	return c.checkSpacing(func(gap int64) bool { return gap > 0 && gap%c.DurationSeconds == 0 })
}

func (c *Campaign) checkSpacing(allowed func(gap int64) bool) error {
	for i := 1; i < len(c.Pools); i++ {
		if last, start := c.Pools[i-1].StartTime, c.Pools[i].StartTime; !allowed(start - last) {
			return ErrInvalidCampaign.Wrapf("pool %d starts at %s, and one duration after the pool before it is %s",
				i+1, formatTime(start), formatTime(last+c.DurationSeconds))
		}
	}
	return nil
}

func (s *Scoring) validate() error {
	if s == nil {
		return nil
	}
	if err := s.Scope.validate(); err != nil {
		return err
	}
	return checkList("multipliers", s.Multipliers, 0, MaxListedMarkets, func(m Multiplier) (uint32, error) {
		if slices.Contains(s.Scope.ExcludedMarketIds, m.MarketId) {
			return 0, fmt.Errorf("market %d is excluded, and cannot have a multiplier too", m.MarketId)
		}
		return m.MarketId, cmp.Or(check.Range("maker_ppm", m.MakerPpm, 0, MaxMultiplierPpm), check.Range("taker_ppm", m.TakerPpm, 0, MaxMultiplierPpm))
	})
}

func (p RewardPool) validate() (start int64, err error) {
	return p.StartTime, cmp.Or(check.Range("start_time", p.StartTime, 1, maxTime), checkRewards(p.Rewards, 1))
}

func checkRewards(rewards sdk.Coins, least int64) error {
	if err := checkList("rewards", rewards, least, MaxRewardDenoms, func(coin sdk.Coin) (string, error) {
		_, err := exchange.CoinAmount(coin)
		return coin.Denom, err
	}); err != nil {
		return err
	}
	return rewards.Validate()
}

// CheckAhead refuses a pool whose period has begun.
func CheckAhead(start, now int64) error {
	if start <= now {
		return ErrPoolStarted.Wrapf("it starts at %s, and only a start after %s is accepted", formatTime(start), formatTime(now))
	}
	return nil
}

// HasEnded reports whether a pool's period is over.
func (c *Campaign) HasEnded(pool RewardPool, now int64) bool {
	return now >= pool.StartTime+c.DurationSeconds
}

// RewardFloor returns the share of a pool's funds that some of its points earn. It favours the
// community pool, which gets what is left.
func RewardFloor(funded sdk.Coins, points, total units.Amount) (reward sdk.Coins) {
	for _, coin := range funded {
		amount, _ := units.FromInt(coin.Amount)
		reward = reward.Add(sdk.NewCoin(coin.Denom, amount.ShareFloor(points, total).Int()))
	}
	return reward
}
