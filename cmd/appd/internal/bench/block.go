package bench

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/internal/devnet"
	"github.com/clobchain/clobchain/internal/nodeconfig"
)

const (
	defaultBatch, defaultActions = 100, 20_000
	// A short-term log is deleted 40 blocks on, so a run of batches goes past that. Single actions take far longer a block.
	batchBlocks, singleBlocks = 50, 10
	// maxStatefulTxs is what a block's gas limit takes, beside the price.
	maxStatefulTxs = app.BlockMaxGas/statefulGas - 1
	// settleTime lets the first legs of the backlog's TWAPs expire.
	settleTime = 2 * time.Second
)

type blockOptions struct {
	batch, actions, blocks, resting, waiting, keep int
	stateful                                       bool
	profile                                        string
}

type blockResult struct {
	ActionsPerS float64 `json:"actions_per_s"`
	Actions     int     `json:"actions"`
	Fills       int     `json:"fills"`
	Refused     int     `json:"refused"`
	BlockMsP50  float64 `json:"block_ms_p50"`
	BlockMsP99  float64 `json:"block_ms_p99"`
	PeakRSSMB   int64   `json:"peak_rss_mb"`
	RestartMs   float64 `json:"restart_ms"`
}

// newBlockHome is newHome for a chain that runs in this process.
func newBlockHome(backlog int) (home, error) {
	return newHome(devnet.Settings{BlockTime: nodeconfig.BlockTime}, backlog/owners+2)
}

func runBlocks(ctx context.Context, opener Opener, o blockOptions) (result blockResult, err error) {
	h, err := newBlockHome(o.resting + o.waiting)
	if err != nil {
		return result, err
	}
	defer h.remove()
	c := &chain{home: h, opener: opener, keep: o.keep}
	err = c.with(func() (err error) {
		l := newLoad(o.batch, o.stateful, c.now)
		if err := fillState(ctx, c, l, o); err != nil {
			return err
		}
		if result, err = measureBlocks(ctx, c, l, o); err != nil {
			return err
		}
		result.PeakRSSMB = peakMemory() >> 20

		if err := c.Close(); err != nil {
			return err
		}
		start := time.Now()
		if err := c.open(); err != nil {
			return fmt.Errorf("restart: %w", err)
		}
		result.RestartMs = milliseconds(time.Since(start))
		return c.checkInvariants()
	})
	return result, err
}

func fillState(ctx context.Context, c *chain, l *load, o blockOptions) error {
	blocks := l.backlog(o.resting, o.waiting)
	// TWAP legs are made, and expire, a thousand a block.
	for _, txs := range append(blocks, make([][][]byte, o.waiting/twapEvery/1000+4)...) {
		c.now = c.now.Add(settleTime)
		if err := cmp.Or(ctx.Err(), c.prepare(txs)); err != nil {
			return err
		}
	}
	return nil
}

func measureBlocks(ctx context.Context, c *chain, l *load, o blockOptions) (result blockResult, err error) {
	txs, count := max(o.actions/l.batch, 1), cmp.Or(o.blocks, batchBlocks)
	if l.batch == 1 {
		count = cmp.Or(o.blocks, singleBlocks)
	}
	if o.stateful {
		txs = min(txs, maxStatefulTxs)
	}
	// All are signed first, so that the database and the collector get no idle time between blocks.
	blocks := make([][][]byte, min((l.warmUp()-1)/(txs*l.batch)+1, count)+count)
	for i := range blocks {
		if ctx.Err() != nil {
			return result, ctx.Err()
		}
		blocks[i] = [][]byte{l.price()}
		height := c.LastBlockHeight() + int64(i)
		for range txs {
			blocks[i] = append(blocks[i], l.next(height))
		}
	}
	for ; len(blocks) > count; blocks = blocks[1:] {
		if _, _, err := c.run(blocks[0]); err != nil {
			return result, err
		}
	}

	stop, err := startProfile(o.profile)
	if err != nil {
		return result, err
	}
	defer stop()
	var actions tally
	var times []time.Duration
	var total time.Duration
	for i := range blocks {
		results, elapsed, err := c.run(blocks[i])
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return result, err
		}
		blocks[i], times, total = nil, append(times, elapsed), total+elapsed
		events, err := c.events()
		for _, r := range results[1:] {
			err = cmp.Or(err, actions.add(r, l.batch))
		}
		if err != nil {
			return result, err
		}
		result.Fills += events["fill"]
	}
	result.ActionsPerS, result.Actions, result.Refused = actions.perSecond(total), actions.done, actions.refused
	result.BlockMsP50, result.BlockMsP99 = percentile(times, 50), percentile(times, 99)
	return result, nil
}
