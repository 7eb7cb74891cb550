package types

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/check"
)

// DefaultGenesis has no schedule and no campaign.
func DefaultGenesis() *GenesisState { return &GenesisState{Params: DefaultParams()} }

// Validate checks each part, and that the traders' points add up to those of the pools.
func (g *GenesisState) Validate() error {
	p := &g.Progress
	if err := cmp.Or(
		g.Params.Validate(), g.Schedule.Validate(), g.Campaign.Validate(),
		check.Range("last_fee_time", p.LastFeeTime, 0, maxTime), check.Range("the cycle's start_time", p.Cycle.StartTime, 0, maxTime),
		checkTotal("running_points", p.RunningPoints),
		checkList("payouts", p.Payouts, 0, math.MaxInt32, Payout.validate),
		checkList("traders", g.Traders, 0, math.MaxInt32, Trader.validate),
	); err != nil {
		return check.As(ErrInvalidGenesis, err)
	}
	return check.As(ErrInvalidGenesis, g.checkPoints())
}

func (p Payout) validate() (start int64, err error) {
	if err := cmp.Or(checkRewards(p.Funded, 0), checkRewards(p.Left, 0), checkTotal("total_points", p.TotalPoints)); err != nil {
		return 0, err
	}
	if !p.UnpaidPoints.IsPositive() || p.UnpaidPoints.GT(p.TotalPoints) {
		return 0, fmt.Errorf("unpaid_points is %s, and must be from 1 to total_points, %s", p.UnpaidPoints, p.TotalPoints)
	}
	if owed := RewardFloor(p.Funded, p.UnpaidPoints, p.TotalPoints); !owed.IsAllLTE(p.Left) || !p.Left.IsAllLTE(p.Funded) {
		return 0, fmt.Errorf("%q is left of %q, and the unpaid points earn %q", p.Left, p.Funded, owed)
	}
	return p.PoolStartTime, nil
}

func (t Trader) validate() (owner string, err error) {
	if !slices.IsSortedFunc(t.Buckets, func(a, b Bucket) int { return cmp.Compare(a.Index, b.Index) }) ||
		!slices.IsSortedFunc(t.Scores, func(a, b Score) int { return cmp.Compare(a.PoolStartTime, b.PoolStartTime) }) {
		return "", errors.New("buckets and scores must be listed oldest first")
	}
	return t.Owner, cmp.Or(
		exchange.ValidateAddress(t.Owner), checkTotal("stake", t.Stake),
		checkList("buckets", t.Buckets, 0, MaxBuckets, func(b Bucket) (int64, error) { return b.Index, checkTotal("volume", b.Volume) }),
		checkList("scores", t.Scores, 0, math.MaxInt32, func(s Score) (int64, error) {
			if s.Points.IsZero() {
				return 0, errors.New("a score needs points")
			}
			return s.PoolStartTime, checkTotal("points", s.Points)
		}),
	)
}

func (g *GenesisState) checkPoints() error {
	// What each pool counts, less what traders have in it.
	excess := map[int64]units.Amount{}
	for _, p := range g.Progress.Payouts {
		if g.Campaign != nil && p.PoolStartTime >= g.Campaign.Pools[0].StartTime {
			return fmt.Errorf("the payout of %s is not older than the campaign's pools", formatTime(p.PoolStartTime))
		}
		excess[p.PoolStartTime] = p.UnpaidPoints
	}
	if g.Campaign != nil {
		excess[g.Campaign.Pools[0].StartTime] = g.Progress.RunningPoints
	} else if !g.Progress.RunningPoints.IsZero() {
		return errors.New("there are running_points and no campaign")
	}
	for _, t := range g.Traders {
		for _, s := range t.Scores {
			excess[s.PoolStartTime] = excess[s.PoolStartTime].Sub(s.Points)
		}
	}
	for _, start := range slices.Sorted(maps.Keys(excess)) {
		if !excess[start].IsZero() {
			return fmt.Errorf("the points of the pool of %s less those of its traders come to %s", formatTime(start), excess[start])
		}
	}
	return nil
}
