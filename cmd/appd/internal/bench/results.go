package bench

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"maps"
	"slices"
	"sync"
	"time"

	abci "github.com/cometbft/cometbft/abci/types"

	"github.com/clobchain/clobchain/stream"
)

// awaitResult waits for a transaction in the blocks after a height, as the Go client does.
func awaitResult(ctx context.Context, node stream.StreamClient, tx []byte, after int64) (height int64, result *abci.ExecTxResult, err error) {
	hash := sha256.Sum256(tx)
	for {
		found, err := node.FindTx(ctx, &stream.FindTxRequest{TxHash: hash[:], Cursor: after})
		if err != nil {
			return 0, nil, fmt.Errorf("look for a transaction after block %d: %w", after, err)
		}
		if after = found.Cursor; found.Result != nil {
			data, err := hex.DecodeString(found.Result.Data)
			return after, &abci.ExecTxResult{Code: found.Result.Code, Data: data}, err
		}
	}
}

// outcomes gathers what became of the transactions that were sent to a node.
type outcomes struct {
	batch int
	// from is the end of the warm-up.
	from time.Time

	mu        sync.Mutex
	actions   tally
	latencies []time.Duration
	commits   map[int64]*commit
	// stored counts the actions in blocks, with those of the warm-up.
	stored int
}

// commit is the time at which a block's first result was known, and the actions that it carried out.
type commit struct {
	at   time.Time
	done int
}

func (o *outcomes) refused(due time.Time) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if !due.Before(o.from) {
		o.actions.refused += o.batch
	}
}

// committed counts from when the transaction was due to be sent, so that a node that holds up its
// senders does not look faster.
func (o *outcomes) committed(due time.Time, height int64, result *abci.ExecTxResult) error {
	now := time.Now()
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.stored += o.batch; due.Before(o.from) {
		return nil
	}
	if o.commits[height] == nil {
		o.commits[height] = &commit{at: now}
	}
	before := o.actions.done
	err := o.actions.add(result, o.batch)
	o.commits[height].done += o.actions.done - before
	o.latencies = append(o.latencies, now.Sub(due))
	return err
}

// rate is taken over whole blocks: the first and the last hold only part of an interval's load.
func (o *outcomes) rate() (float64, error) {
	heights := slices.Sorted(maps.Keys(o.commits))
	if len(heights) < 3 {
		return 0, fmt.Errorf("only %d blocks held the load: raise --duration", len(heights))
	}
	var whole tally
	for _, height := range heights[1 : len(heights)-1] {
		whole.done += o.commits[height].done
	}
	return whole.perSecond(o.commits[heights[len(heights)-2]].at.Sub(o.commits[heights[0]].at)), nil
}
