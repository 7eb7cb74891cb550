package indexer

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"sort"

	"github.com/clobchain/clobchain/indexer/internal/store"
	"github.com/clobchain/clobchain/indexer/types"
)

// mismatch says that the node's blocks cannot continue the history. That takes a person's decision, and
// until then no list is served, since it would be wrong or would silently end early.
type mismatch string

func (m mismatch) Error() string { return string(m) }

func mismatchf(format string, args ...any) error { return mismatch(fmt.Sprintf(format, args...)) }

// checkFit checks that the node is on the chain that was indexed, and has the next block.
func (x *Indexer) checkFit(ctx context.Context, p store.Progress, run *types.FeedBlocksResponse) error {
	if p.ChainID != "" && p.ChainID != run.ChainId {
		return mismatchf(`the chain was replaced: the history is of %q, and the node runs %q. `+
			`"appd indexer rewind 0" empties the history; if the new chain carries on from block %d, "appd indexer rewind %[3]d" keeps it`,
			p.ChainID, run.ChainId, p.Height)
	}
	if behind := run.LatestHeight < p.Height; behind || differ(p.AppHash, run.AfterAppHash) {
		shared, parted, err := x.findFork(ctx, run.LatestHeight)
		switch {
		case err != nil:
			return fmt.Errorf("compare the history with the node: %w", err)
		case parted != 0 && shared == 0:
			return mismatchf(`the chain was replaced: the node's block %d is not the one that was indexed, and no earlier one is known to be. `+
				`"appd indexer rewind 0" empties the history`, parted)
		case parted != 0:
			return mismatchf(`the chain was rolled back or replaced: the node's block %d is not the one that was indexed. `+
				`They agree up to block %d: "appd indexer rewind %[2]d" deletes what came after, and indexes it again`, parted, shared)
		}
		return fmt.Errorf("the node is at block %d, and the history at %d: the node is catching up, or its chain was rolled back or replaced. "+
			"The indexer waits for it", run.LatestHeight, p.Height)
	}
	if p.Height != 0 && !p.MaySkip && run.LastHeight == 0 && run.LatestHeight > p.Height {
		return mismatchf(`the history ends at block %d, and the node no longer has the events of block %d: its oldest is %d. `+
			`Index from a node that has them, or accept the gap with "appd indexer skip-gap"`, p.Height, p.Height+1, run.OldestHeight)
	}
	return nil
}

// differ is false if either hash is not known, as on a node that started from a snapshot or an export.
func differ(a, b []byte) bool { return len(a) != 0 && len(b) != 0 && !bytes.Equal(a, b) }

// findFork returns the first checkpoint that the node has another hash for, and the last one before it that
// the node confirms. Either is 0 if there is none.
func (x *Indexer) findFork(ctx context.Context, latest int64) (shared, parted int64, err error) {
	checkpoints, err := x.store.Checkpoints(ctx, latest)
	if err != nil {
		return 0, 0, err
	}
	first := sort.Search(len(checkpoints), func(i int) bool {
		c := checkpoints[i]
		res, failure := x.source.AppHash(ctx, &types.FeedAppHashRequest{Height: c.Height})
		if err = cmp.Or(err, failure); err != nil {
			return true
		}
		if bytes.Equal(c.AppHash, res.AppHash) {
			shared = max(shared, c.Height)
		}
		return differ(c.AppHash, res.AppHash)
	})
	if first < len(checkpoints) {
		parted = checkpoints[first].Height
	}
	return shared, parted, err
}
