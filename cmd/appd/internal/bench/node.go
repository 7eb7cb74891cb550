package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cosmos/cosmos-sdk/client/grpc/cmtservice"
	"golang.org/x/sync/errgroup"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/internal/devnet"
)

const (
	// senders is how many transactions may be on their way into the mempool, which takes none during a block.
	senders      = 250
	pollInterval = 10 * time.Millisecond
	drainLimit   = 30 * time.Second
	// statefulRate and singleRate are the default rates where each action is a transaction.
	batchRate, singleRate, statefulRate = 23_000, 1500, 500
)

type nodeOptions struct {
	validators          int
	subscribers         int
	batch, rate         int
	stateful            bool
	duration, blockTime time.Duration
	profile             string
}

type nodeResult struct {
	ActionsPerS  float64 `json:"actions_per_s"`
	OfferedPerS  int     `json:"offered_per_s"`
	Actions      int     `json:"actions"`
	Refused      int     `json:"refused"`
	LatencyMsP50 float64 `json:"latency_ms_p50"`
	LatencyMsP99 float64 `json:"latency_ms_p99"`
	// The growth of one node's databases, before any pruning.
	DiskMB     float64            `json:"disk_mb_per_million_actions"`
	DiskMBEach map[string]float64 `json:"disk_mb_by_database"`
	// What the subscribers read in all, from the start of the warm-up.
	StreamMessages int64   `json:"stream_messages,omitzero"`
	StreamMB       float64 `json:"stream_mb,omitzero"`
}

// nodeRun sends at a fixed rate, whatever the node does, and follows the blocks for the results.
type nodeRun struct {
	*runningNode
	// clients has one for each validator. An owner keeps to one, so that its transactions stay in order.
	clients []*client.Client
	blocks  cmtservice.ServiceClient
	load    *load
	height  atomic.Int64
	readers subscribers

	mu sync.Mutex
	// due has the transactions without a result, by their bytes, with the time at which each was to be
	// sent. Counting from then, a node that holds up its senders does not look faster.
	due       map[string]time.Time
	from      time.Time
	sent      bool
	actions   tally
	latencies []time.Duration
	commits   []commit
	// stored counts the actions in blocks, with those of the warm-up.
	stored int
}

// commit is the time at which a block's results were known, and the actions done up to then.
type commit struct {
	at   time.Time
	done int
}

func runNode(ctx context.Context, o nodeOptions) (result nodeResult, err error) {
	settings, err := devnet.Settings{BlockTime: o.blockTime, Validators: o.validators}.WithFreePorts()
	if err != nil {
		return result, err
	}
	h, err := newHome(settings, 0)
	if err != nil {
		return result, err
	}
	defer h.remove()
	n, err := startNode(ctx, h, settings, "--cpu-profile", o.profile)
	if err != nil {
		return result, err
	}
	defer n.stop()

	r := &nodeRun{runningNode: n, load: newLoad(o.batch, o.stateful, time.Now()), due: map[string]time.Time{}}
	for _, node := range settings.Nodes(h.dir) {
		conn, err := client.Dial(node.Address(devnet.GRPCPort))
		if err != nil {
			return result, err
		}
		defer func() { _ = conn.Close() }()
		if r.clients = append(r.clients, client.New(conn)); r.blocks == nil {
			r.blocks = cmtservice.NewServiceClient(conn)
		}
	}
	switch {
	case o.stateful:
		o.rate = cmp.Or(o.rate, statefulRate)
	case o.batch == 1:
		o.rate = cmp.Or(o.rate, singleRate)
	default:
		o.rate = cmp.Or(o.rate, min(batchRate, singleRate*o.batch))
	}
	empty := measureDisk(h.dir)
	if err := r.run(o); err != nil {
		return result, cmp.Or(context.Cause(n.ctx), err)
	}
	if result, err = r.result(o); err == nil {
		result.DiskMB, result.DiskMBEach = measureDisk(h.dir).growthPerMillion(empty, r.stored)
	}
	return result, err
}

func (r *nodeRun) run(o nodeOptions) error {
	info, err := r.rpc.ABCIInfo(r.ctx)
	if err != nil {
		return err
	}
	r.height.Store(info.Response.LastBlockHeight)
	start := time.Now()
	r.from = start.Add(min(time.Duration(r.load.warmUp())*time.Second/time.Duration(o.rate), o.duration))
	end := r.from.Add(o.duration)
	ctx, cancel := context.WithDeadlineCause(r.ctx, end.Add(drainLimit), errors.New("transactions were still waiting 30 s after the last was due: lower --rate"))
	defer cancel()

	tasks, taskCtx := errgroup.WithContext(ctx)
	reading, stopReading := context.WithCancel(taskCtx)
	defer stopReading()
	tasks.Go(func() error { return r.readers.run(reading, r.settings, o.subscribers) })
	tasks.Go(func() error {
		defer stopReading()
		return r.follow(taskCtx)
	})
	tasks.Go(func() error {
		return r.send(taskCtx, start, end, time.Duration(r.load.batch)*time.Second/time.Duration(o.rate))
	})
	if err := tasks.Wait(); err != nil {
		return cmp.Or(context.Cause(ctx), err)
	}
	return nil
}

func (r *nodeRun) send(ctx context.Context, start, end time.Time, interval time.Duration) error {
	sending, ctx := errgroup.WithContext(ctx)
	sending.SetLimit(senders)
	for at := start; at.Before(end) && time.Now().Before(end) && ctx.Err() == nil; at = at.Add(interval) {
		time.Sleep(time.Until(at))
		to := r.clients[r.load.turn%owners%len(r.clients)]
		tx := r.load.next(r.height.Load())
		r.mu.Lock()
		r.due[string(tx)] = at
		r.mu.Unlock()
		sending.Go(func() error {
			_, err := to.Broadcast(ctx, tx)
			if err == nil || errors.Is(err, client.ErrOutcomeUnknown) {
				return err
			}
			r.mu.Lock()
			defer r.mu.Unlock()
			if delete(r.due, string(tx)); !at.Before(r.from) {
				r.actions.refused += r.load.batch
			}
			return nil
		})
	}
	err := sending.Wait()
	r.mu.Lock()
	defer r.mu.Unlock()
	r.sent = true
	return err
}

func (r *nodeRun) follow(ctx context.Context) error {
	for finished := false; !finished; time.Sleep(pollInterval) {
		info, err := r.rpc.ABCIInfo(ctx)
		if err != nil {
			return err
		}
		for r.height.Load() < info.Response.LastBlockHeight {
			if err := r.readBlock(ctx, r.height.Add(1)); err != nil {
				return err
			}
		}
		r.mu.Lock()
		finished = r.sent && len(r.due) == 0
		r.mu.Unlock()
	}
	return nil
}

func (r *nodeRun) readBlock(ctx context.Context, height int64) error {
	txs, results, err := r.blockResults(ctx, height)
	if err != nil {
		return fmt.Errorf("read block %d: %w", height, err)
	}
	now := time.Now()
	r.mu.Lock()
	defer r.mu.Unlock()
	for i, tx := range txs {
		due, ours := r.due[string(tx)]
		if ours {
			r.stored += r.load.batch
		}
		if ours && !due.Before(r.from) {
			r.latencies, err = append(r.latencies, now.Sub(due)), cmp.Or(err, r.actions.add(&results[i], r.load.batch))
		}
		delete(r.due, string(tx))
	}
	if len(r.latencies) > 0 && len(txs) > 0 {
		r.commits = append(r.commits, commit{now, r.actions.done})
	}
	return err
}

// result takes the rate over whole blocks: the first and the last hold only part of an interval's load.
func (r *nodeRun) result(o nodeOptions) (nodeResult, error) {
	if len(r.commits) < 3 {
		return nodeResult{}, fmt.Errorf("only %d blocks held the load: raise --duration", len(r.commits))
	}
	first, last := r.commits[0], r.commits[len(r.commits)-2]
	return nodeResult{
		ActionsPerS: (&tally{done: last.done - first.done}).perSecond(last.at.Sub(first.at)), OfferedPerS: o.rate,
		Actions: r.actions.done, Refused: r.actions.refused, LatencyMsP50: percentile(r.latencies, 50), LatencyMsP99: percentile(r.latencies, 99),
		StreamMessages: r.readers.messages.Load(), StreamMB: float64(r.readers.bytes.Load()/100_000) / 10,
	}, nil
}
