package bench

import (
	"cmp"
	"context"
	"errors"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/internal/devnet"
	"github.com/clobchain/clobchain/stream"
)

const (
	// senders is how many transactions may be on their way into the mempool, which takes none during a block.
	senders    = 250
	drainLimit = 30 * time.Second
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

// nodeRun sends at a fixed rate, whatever the node does, and waits for each transaction's result.
type nodeRun struct {
	*runningNode
	// links has one for each validator. An owner keeps to one, so that its transactions stay in order.
	links    []link
	load     *load
	height   atomic.Int64
	readers  subscribers
	outcomes outcomes
}

type link struct {
	*client.Client
	streams stream.StreamClient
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

	r := &nodeRun{runningNode: n, load: newLoad(o.batch, o.stateful, time.Now())}
	r.outcomes.batch, r.outcomes.commits = r.load.batch, map[int64]*commit{}
	for _, node := range settings.Nodes(h.dir) {
		conn, err := client.Dial(node.Address(devnet.GRPCPort))
		if err != nil {
			return result, err
		}
		defer func() { _ = conn.Close() }()
		r.links = append(r.links, link{client.New(conn), stream.NewStreamClient(conn)})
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
		result.DiskMB, result.DiskMBEach = measureDisk(h.dir).growthPerMillion(empty, r.outcomes.stored)
	}
	return result, err
}

func (r *nodeRun) run(o nodeOptions) error {
	ctx, cancel := context.WithCancelCause(r.ctx)
	defer cancel(nil)
	tasks, taskCtx := errgroup.WithContext(ctx)
	reading, stopReading := context.WithCancel(taskCtx)
	defer stopReading()
	blocks, err := r.links[0].streams.Subscribe(reading, &stream.SubscribeRequest{Topic: "prices:" + tickerOf(0)})
	if err != nil {
		return err
	}
	if err := r.readHeight(blocks); err != nil {
		return err
	}

	start := time.Now()
	r.outcomes.from = start.Add(min(time.Duration(r.load.warmUp())*time.Second/time.Duration(o.rate), o.duration))
	end := r.outcomes.from.Add(o.duration)
	defer time.AfterFunc(time.Until(end.Add(drainLimit)), func() {
		cancel(errors.New("transactions were still waiting 30 s after the last was due: lower --rate"))
	}).Stop()

	tasks.Go(func() error { return r.readers.run(reading, r.settings, o.subscribers) })
	tasks.Go(func() error {
		for {
			if err := r.readHeight(blocks); reading.Err() != nil {
				return nil
			} else if err != nil {
				return err
			}
		}
	})
	tasks.Go(func() error {
		defer stopReading()
		return r.send(taskCtx, start, end, time.Duration(r.load.batch)*time.Second/time.Duration(o.rate))
	})
	err = tasks.Wait()
	return cmp.Or(context.Cause(ctx), err)
}

func (r *nodeRun) readHeight(blocks stream.Stream_SubscribeClient) error {
	update, err := blocks.Recv()
	if err == nil {
		r.height.Store(update.Cursor)
	}
	return err
}

func (r *nodeRun) send(ctx context.Context, start, end time.Time, interval time.Duration) error {
	txs, ctx := errgroup.WithContext(ctx)
	sending := make(chan struct{}, senders)
	for due := start; due.Before(end) && time.Now().Before(end) && ctx.Err() == nil; due = due.Add(interval) {
		time.Sleep(time.Until(due))
		to, height := r.links[r.load.turn%owners%len(r.links)], r.height.Load()
		tx := r.load.next(height)
		sending <- struct{}{}
		txs.Go(func() error {
			_, err := to.Broadcast(ctx, tx)
			if <-sending; errors.Is(err, client.ErrOutcomeUnknown) {
				return err
			} else if err != nil {
				r.outcomes.refused(due)
				return nil
			}
			height, result, err := awaitResult(ctx, to.streams, tx, height)
			if err != nil {
				return err
			}
			return r.outcomes.committed(due, height, result)
		})
	}
	return txs.Wait()
}

func (r *nodeRun) result(o nodeOptions) (nodeResult, error) {
	all := &r.outcomes
	rate, err := all.rate()
	if err != nil {
		return nodeResult{}, err
	}
	return nodeResult{
		ActionsPerS: rate, OfferedPerS: o.rate,
		Actions: all.actions.done, Refused: all.actions.refused, LatencyMsP50: percentile(all.latencies, 50), LatencyMsP99: percentile(all.latencies, 99),
		StreamMessages: r.readers.messages.Load(), StreamMB: float64(r.readers.bytes.Load()/100_000) / 10,
	}, nil
}
