// Package indexer keeps the history of fills, finished orders, funding, liquidations, deleveraging, settlements,
// transfers and candles. It follows a node's committed blocks, outside consensus, and no block ever waits for it.
package indexer

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"cosmossdk.io/log"

	"github.com/clobchain/clobchain/indexer/internal/store"
	"github.com/clobchain/clobchain/indexer/types"
)

const (
	pollPause  = 200 * time.Millisecond
	retryPause = time.Second
	day        = 86_400
)

// Config holds an indexer's settings.
type Config struct {
	Database Database
	// KeepDays is how long rows are kept, by the chain's clock. 0 keeps all. Candles are always kept.
	KeepDays uint32
	// Yield makes the indexer rest at least as long as it works, for when it shares a node's processors.
	Yield bool
}

// Indexer follows one node into one database.
type Indexer struct {
	config Config
	source types.FeedServer
	store  *store.Store

	mu    sync.Mutex
	state state
}

// state is what the last step found.
type state struct {
	migrated   bool
	nodeHeight int64
	// problem is why it failed. mismatch is the last word on whether the node's blocks fit the history,
	// which stands while the node does not answer.
	problem, mismatch error
}

// New returns an indexer that has done nothing yet. Its source is a node's own feed, or a RemoteFeed.
func New(config Config, source types.FeedServer) (*Indexer, error) {
	s, err := config.Database.open()
	if err != nil {
		return nil, err
	}
	return &Indexer{config: config, source: source, store: s}, nil
}

// Close closes the database. Run must have returned.
func (x *Indexer) Close() error { return x.store.Close() }

func (x *Indexer) lastState() state {
	x.mu.Lock()
	defer x.mu.Unlock()
	return x.state
}

// Run takes steps until ctx ends. It logs a problem when that appears, and keeps trying.
func (x *Indexer) Run(ctx context.Context, logger log.Logger) {
	var failing, mismatched bool
	var logged time.Time
	for {
		began := time.Now()
		more, err := x.Step(ctx)
		_, mismatches := errors.AsType[mismatch](err)
		pause := pollPause
		switch {
		case ctx.Err() != nil:
			return
		case err != nil:
			if pause = retryPause; !failing || mismatches != mismatched || time.Since(logged) > time.Minute {
				logger.Error("The history is not moving on: " + err.Error())
				logged = time.Now()
			}
		case failing:
			logger.Warn("The history is moving on again")
		case more:
			pause = 0
		}
		if failing, mismatched = err != nil, mismatches; x.config.Yield {
			pause = max(pause, time.Since(began))
		}
		select {
		case <-ctx.Done():
		case <-time.After(pause):
		}
	}
}

// Step indexes the next run of blocks in one transaction, and deletes some old rows. It reports whether
// more work waits. Steps must not overlap.
func (x *Indexer) Step(ctx context.Context) (more bool, err error) {
	s := x.lastState()
	defer func() {
		if r := recover(); r != nil { // a validator must outlive a fault in here
			err = fmt.Errorf("the indexer failed: %v", r)
		}
		x.mu.Lock()
		defer x.mu.Unlock()
		s.problem = err
		x.state = s
	}()
	if !s.migrated {
		if err := x.config.Database.migrate(ctx, x.store); err != nil {
			return false, err
		}
		s.migrated = true
		x.mu.Lock()
		x.state = s
		x.mu.Unlock()
	}
	return x.advance(ctx, &s)
}

func (x *Indexer) advance(ctx context.Context, s *state) (more bool, err error) {
	p, err := x.store.Progress(ctx)
	if err != nil {
		return false, fmt.Errorf("read the history's database: %w", err)
	}
	run, err := x.source.Blocks(ctx, &types.FeedBlocksRequest{AfterHeight: p.Height, SkipMissing: p.Height == 0 || p.MaySkip})
	if err != nil {
		return false, fmt.Errorf("read the node's blocks: %w", err)
	}
	s.nodeHeight = run.LatestHeight
	if err := x.checkFit(ctx, p, run); err != nil {
		if _, ok := errors.AsType[mismatch](err); ok {
			s.mismatch = err
		}
		return false, err
	}
	s.mismatch = nil
	if run.LastHeight != 0 {
		if err := x.store.Append(ctx, p, run); errors.Is(err, store.ErrMoved) {
			return true, nil
		} else if err != nil {
			return false, fmt.Errorf("write blocks %d to %d to the history's database: %w", run.FirstHeight, run.LastHeight, err)
		}
		more = run.LastHeight < run.LatestHeight
	}
	if x.config.KeepDays == 0 {
		return more, nil
	}
	pruned, err := x.store.Prune(ctx, max(p.Time, run.LastTime)-int64(x.config.KeepDays)*day)
	if err != nil {
		return false, fmt.Errorf("delete old rows from the history's database: %w", err)
	}
	return more || pruned, nil
}
