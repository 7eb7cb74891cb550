package types

import (
	"cmp"
	"slices"

	"github.com/clobchain/clobchain/x/internal/check"
)

// Apply returns the campaign as the update leaves it, which may be with no pools.
func (m *MsgUpdateCampaign) Apply(c Campaign, now int64) (Campaign, error) {
	if m.DurationSeconds != 0 && m.DurationSeconds != c.DurationSeconds {
		return c, ErrInvalidCampaign.Wrapf("the duration is %d s and cannot change to %d s", c.DurationSeconds, m.DurationSeconds)
	}
	if c.Pools = slices.Clone(c.Pools); m.Scoring != nil {
		c.Scoring = *m.Scoring
	}
	for _, pool := range m.ChangedPools {
		i, err := c.futurePool(pool.StartTime, now)
		if err != nil {
			return c, err
		}
		c.Pools[i] = pool
	}
	for _, pool := range m.AddedPools {
		if err := c.add(pool, now); err != nil {
			return c, err
		}
	}
	for _, start := range m.DeletedStartTimes {
		i, err := c.futurePool(start, now)
		if err != nil {
			return c, err
		}
		c.Pools = slices.Delete(c.Pools, i, i+1)
	}
	return c, check.As(ErrInvalidCampaign, check.Range("the number of pools", len(c.Pools), 0, MaxPools))
}

func (c *Campaign) find(start int64) (index int, found bool) {
	return slices.BinarySearchFunc(c.Pools, start, func(p RewardPool, start int64) int { return cmp.Compare(p.StartTime, start) })
}

func (c *Campaign) futurePool(start, now int64) (int, error) {
	i, found := c.find(start)
	if !found {
		return 0, ErrPoolNotFound.Wrapf("no pool of the campaign starts at %s", formatTime(start))
	}
	return i, CheckAhead(start, now)
}

func (c *Campaign) add(pool RewardPool, now int64) error {
	if err := CheckAhead(pool.StartTime, now); err != nil {
		return err
	}
	i, taken := c.find(pool.StartTime)
	_, follows := c.find(pool.StartTime - c.DurationSeconds)
	_, precedes := c.find(pool.StartTime + c.DurationSeconds)
	switch {
	case taken:
		return ErrInvalidCampaign.Wrapf("a pool already starts at %s: change it instead", formatTime(pool.StartTime))
	case !follows && !precedes:
		return ErrInvalidCampaign.Wrapf("%s is not one duration from another pool; after the last comes %s",
			formatTime(pool.StartTime), formatTime(c.Pools[len(c.Pools)-1].StartTime+c.DurationSeconds))
	}
	c.Pools = slices.Insert(c.Pools, i, pool)
	return nil
}
