package bench

import (
	"cmp"
	"context"
	"errors"
	"runtime/debug"
	"time"
)

// quietBlocks is how many blocks with nothing but prices are timed.
const quietBlocks = 400

type crowdOptions struct {
	accounts, actions, blocks int
	profile                   string
}

func (o crowdOptions) fullBlocks() blockOptions {
	return blockOptions{actions: o.actions, blocks: o.blocks}
}

// withCrowd runs work on a new chain that has a crowd, and then checks the invariants.
func withCrowd(ctx context.Context, opener Opener, accounts int, work func(*chain, *load) error) error {
	h, err := newBlockHome(0)
	if err != nil {
		return err
	}
	defer h.remove()
	if err := cmp.Or(h.addCrowd(accounts), ctx.Err()); err != nil {
		return err
	}
	c := &chain{home: h, opener: opener}
	return c.with(func() error {
		l := newLoad(defaultBatch, false, c.now)
		l.crowd = &crowdPrices{splitMix: 3, level: loadMid}
		debug.FreeOSMemory() // the garbage of the genesis is not a block's to collect
		if err := work(c, l); err != nil {
			return err
		}
		return c.checkInvariants()
	})
}

// calmResult has median times: "few" with a tenth of the accounts, and "many" with all.
type calmResult struct {
	QuietFewMs  float64 `json:"quiet_few_ms"`
	QuietManyMs float64 `json:"quiet_many_ms"`
	QuietRatio  float64 `json:"quiet_ratio"`
	FullFewMs   float64 `json:"full_few_ms"`
	FullManyMs  float64 `json:"full_many_ms"`
	FullRatio   float64 `json:"full_ratio"`
}

func runCalm(ctx context.Context, opener Opener, o crowdOptions) (r calmResult, err error) {
	few := o
	few.accounts, few.profile = o.accounts/10, ""
	if r.QuietFewMs, r.FullFewMs, err = measureCalm(ctx, opener, few); err != nil {
		return r, err
	}
	if r.QuietManyMs, r.FullManyMs, err = measureCalm(ctx, opener, o); err != nil {
		return r, err
	}
	r.QuietRatio, r.FullRatio = ratio(r.QuietManyMs, r.QuietFewMs), ratio(r.FullManyMs, r.FullFewMs)
	return r, nil
}

// measureCalm returns the median times of a block with nothing but prices, and of a full one.
func measureCalm(ctx context.Context, opener Opener, o crowdOptions) (quietMs, fullMs float64, err error) {
	err = withCrowd(ctx, opener, o.accounts, func(c *chain, l *load) (err error) {
		if quietMs, err = measureQuietBlocks(ctx, c, l); err != nil {
			return err
		}
		options := o.fullBlocks()
		options.profile = o.profile
		full, err := measureBlocks(ctx, c, l, options)
		fullMs = full.BlockMsP50
		return err
	})
	return quietMs, fullMs, err
}

func measureQuietBlocks(ctx context.Context, c *chain, l *load) (medianMs float64, err error) {
	var times []time.Duration
	for range quietBlocks {
		elapsed, err := c.runPrices(l)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return 0, err
		}
		events, err := c.events()
		if err != nil {
			return 0, err
		}
		if events["liquidation"] > 0 {
			return 0, errors.New("a calm block has liquidated someone")
		}
		times = append(times, elapsed)
	}
	return percentile(times, 50), nil
}
