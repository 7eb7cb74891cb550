package store

import (
	"context"
	"fmt"
	"math"

	"github.com/clobchain/clobchain/indexer/types"
)

// pruneBlocks is how many blocks' rows one transaction deletes.
const pruneBlocks = 20

// firstHeightAt returns the first block with rows at or after a time, or the greatest number.
func (s session) firstHeightAt(time int64) (int64, error) {
	return s.number(math.MaxInt64, "SELECT height FROM blocks WHERE time >= ? ORDER BY time, height LIMIT 1", time)
}

// Prune hides the rows from before a time, deletes some of them, and reports whether it found any. Candles stay.
func (s *Store) Prune(ctx context.Context, before int64) (found bool, err error) {
	// Whole minutes go, so that Rewind can make any candle that it cuts from the trades that are left.
	before = types.PeriodStart(before, types.Resolutions[0])
	oldest, err := blocks.find(s.session(ctx), "time < ? ORDER BY time, height LIMIT ?", before, pruneBlocks)
	if err != nil || len(oldest) == 0 {
		return false, err
	}
	return true, s.change(ctx, func(tx session, p *Progress) error {
		last, err := tx.number(-1, "SELECT height FROM blocks WHERE time < ? ORDER BY time DESC, height DESC LIMIT 1", before)
		if err != nil {
			return err
		}
		p.FirstHeight = max(p.FirstHeight, last+1)
		return deleteRows(tx, "height <= ?", min(last, oldest[len(oldest)-1].Height))
	})
}

// Rewind deletes all that came after a block, and lets any chain carry on from there. 0 empties the history.
func (s *Store) Rewind(ctx context.Context, height int64) error {
	return s.change(ctx, func(tx session, p *Progress) error {
		if height != 0 && (height < p.FirstHeight-1 || height > p.Height) {
			return fmt.Errorf("the history has blocks %d to %d, and cannot go back to %d: give one of those, or 0 to empty it", p.FirstHeight, p.Height, height)
		}
		cut, err := tx.number(-1, "SELECT time FROM blocks WHERE height > ? ORDER BY height LIMIT 1", height)
		if err != nil {
			return err
		}
		if err := deleteRows(tx, "height > ?", height, checkpoints.name); err != nil {
			return err
		}
		if err := tx.exec("DELETE FROM gaps WHERE last_height > ?", height); err != nil {
			return err
		}
		if height == 0 {
			*p = Progress{}
			return tx.exec("DELETE FROM candles")
		}
		*p = Progress{FirstHeight: p.FirstHeight, Height: height}
		if cut < 0 {
			return nil
		}
		return cutCandles(tx, cut)
	})
}

// AllowGap lets the next write skip the blocks that the node no longer has.
func (s *Store) AllowGap(ctx context.Context) error {
	return s.change(ctx, func(_ session, p *Progress) error {
		p.MaySkip = true
		return nil
	})
}
