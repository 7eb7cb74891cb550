package types

import (
	"slices"

	"github.com/clobchain/clobchain/units"
)

// Roll drops the buckets that no longer count. It is done when a record is read, so that neither a new
// bucket nor a new cycle costs a block anything.
func (t *Trader) Roll(w Window) {
	t.Buckets = slices.DeleteFunc(t.Buckets, func(b Bucket) bool { return t.CycleNumber != w.Cycle || b.Index < w.First })
	t.CycleNumber = w.Cycle
}

// Volume returns the sum of the buckets.
func (t *Trader) Volume() (volume units.Amount) {
	for _, b := range t.Buckets {
		volume = volume.Add(b.Volume)
	}
	return volume
}

// AddVolume adds to the running bucket.
func (t *Trader) AddVolume(bucket int64, volume units.Amount) {
	if n := len(t.Buckets); n == 0 || t.Buckets[n-1].Index < bucket {
		t.Buckets = append(t.Buckets, Bucket{Index: bucket})
	}
	last := &t.Buckets[len(t.Buckets)-1]
	last.Volume = last.Volume.Add(volume)
}

// AddPoints adds to the score in the running pool.
func (t *Trader) AddPoints(poolStart int64, points units.Amount) {
	if n := len(t.Scores); n == 0 || t.Scores[n-1].PoolStartTime != poolStart {
		t.Scores = append(t.Scores, Score{PoolStartTime: poolStart})
	}
	last := &t.Scores[len(t.Scores)-1]
	last.Points = last.Points.Add(points)
}

// PayoutOf returns the payout of a pool, or nil if its period has not ended.
func (p *Progress) PayoutOf(poolStart int64) *Payout {
	if i := slices.IndexFunc(p.Payouts, func(p Payout) bool { return p.PoolStartTime == poolStart }); i >= 0 {
		return &p.Payouts[i]
	}
	return nil
}
