package model

import (
	"cmp"
	"slices"
)

// Multiplier weighs a market's fills, in ppm.
type Multiplier struct {
	Market       uint32
	Maker, Taker int64
}

// Scoring says what fills earn.
type Scoring struct {
	Scope       Scope
	Multipliers []Multiplier
}

// Pool is what traders share for the period that begins at Start.
type Pool struct {
	Start   int64
	Rewards []Coin
}

// Campaign pays traders by their points. It is over when it has no pool. As a message it is a launch.
type Campaign struct {
	Duration int64
	Scoring  Scoring
	Pools    []Pool
}

func (c Campaign) apply(w *World) {
	need(len(w.Campaign.Pools) == 0, "there is a campaign")
	need(c.Pools[0].Start > w.Now, "the first pool has started")
	c.Scoring.Scope.check(w)
	w.Campaign = c
}

// CampaignUpdate changes, adds and deletes pools that lie ahead, and replaces the scoring if it has one.
type CampaignUpdate struct {
	Scoring        *Scoring
	Changed, Added []Pool
	Deleted        []int64
}

func (u CampaignUpdate) apply(w *World) {
	c := &w.Campaign
	need(len(c.Pools) > 0, "there is no campaign")
	has := func(start int64) bool {
		return slices.ContainsFunc(c.Pools, func(p Pool) bool { return p.Start == start })
	}
	drop := func(start int64) {
		need(start > w.Now && has(start), "it is no future pool")
		c.Pools = Filter(c.Pools, func(p Pool) bool { return p.Start != start })
	}
	for _, p := range u.Changed {
		drop(p.Start)
		c.Pools = append(c.Pools, p)
	}
	for _, p := range u.Added {
		need(p.Start > w.Now && !has(p.Start) && (has(p.Start-c.Duration) || has(p.Start+c.Duration)), "the pool does not fit")
		c.Pools = append(slices.Clip(c.Pools), p)
	}
	for _, start := range u.Deleted {
		drop(start)
	}
	if c.Pools = sorted(c.Pools, func(a, b Pool) int { return cmp.Compare(a.Start, b.Start) }); u.Scoring != nil {
		u.Scoring.Scope.check(w)
		c.Scoring = *u.Scoring
	}
}

// score scales a fill's points by the part of its fee that no relayer got.
func (w *World) score(m *Market, p *party, value Int, made bool, relayed int64) {
	c := w.Campaign
	volume, takesPart := c.Scoring.Scope.volume(m, value)
	if !takesPart || len(c.Pools) == 0 || w.Now < c.Pools[0].Start {
		return
	}
	weights := Multiplier{m.ID, million, million}
	if i := slices.IndexFunc(c.Scoring.Multipliers, func(x Multiplier) bool { return x.Market == m.ID }); i >= 0 {
		weights = c.Scoring.Multipliers[i]
	}
	weight := weights.Taker
	if made {
		weight = weights.Maker
	}
	if points := volume.times(weight).times(million - relayed).Floor(N(million * million)); points.Sign() > 0 {
		w.points = append(w.points, tally{p.sub.Owner, w.Height, c.Pools[0].Start, points})
	}
}
