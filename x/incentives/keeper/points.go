package keeper

import (
	"slices"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/incentives/types"
)

// runningPool returns the pool in whose period a time lies, or nil. There may be no campaign.
func runningPool(c *types.Campaign, now int64) *types.RewardPool {
	if c == nil || now < c.Pools[0].StartTime || c.HasEnded(c.Pools[0], now) {
		return nil
	}
	return &c.Pools[0]
}

// multiplierOf returns a market's multipliers.
func multiplierOf(s *types.Scoring, marketID uint32) types.Multiplier {
	if i := slices.IndexFunc(s.Multipliers, func(m types.Multiplier) bool { return m.MarketId == marketID }); i >= 0 {
		return s.Multipliers[i]
	}
	return types.Multiplier{MarketId: marketID, MakerPpm: units.OneMillion, TakerPpm: units.OneMillion}
}

// pointsFloor returns the points for a volume, of whose fee a part went back to a relayer.
func pointsFloor(volume units.Amount, multiplier, relayed units.Ppm) units.Amount {
	return volume.Mul(units.New(int64(multiplier) * int64(units.OneMillion-relayed))).DivFloor(units.New(units.OneMillion * units.OneMillion))
}

// addPoints adds to the score in the running pool.
func addPoints(t *types.Trader, poolStart int64, points units.Amount) {
	if n := len(t.Scores); n == 0 || t.Scores[n-1].PoolStartTime != poolStart {
		t.Scores = append(t.Scores, types.Score{PoolStartTime: poolStart})
	}
	last := &t.Scores[len(t.Scores)-1]
	last.Points = last.Points.Add(points)
}

// payoutOf returns the payout of a pool, or nil if its period has not ended.
func payoutOf(p *types.Progress, poolStart int64) *types.Payout {
	if i := slices.IndexFunc(p.Payouts, func(p types.Payout) bool { return p.PoolStartTime == poolStart }); i >= 0 {
		return &p.Payouts[i]
	}
	return nil
}
