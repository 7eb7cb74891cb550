// Package pricefeed reads the HTTP sources of a validator's prices. It runs beside consensus, which only
// ever takes what it has already read.
package pricefeed

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"sync"
	"time"

	"cosmossdk.io/log"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"
)

// maxBackoff bounds the pause after failures, unless the source asks for a longer one.
const maxBackoff = 30 * time.Second

var sourceUp = promauto.NewGaugeVec(prometheus.GaugeOpts{
	Name: "clobchain_price_source_up", Help: "1 if the last request to a price source gave a fresh price, else 0.",
}, []string{"source", "symbol", "host"})

// Feed holds the latest reading of each source.
type Feed struct {
	config Config

	mu       sync.Mutex
	statuses []Status
}

// Status is what is known of one source.
type Status struct {
	// Reading is the last good one, or zero.
	Reading
	// Err is why the last request failed, if it did.
	Err error
}

// New returns a feed that has read nothing yet.
func New(config Config) *Feed {
	return &Feed{config: config, statuses: make([]Status, len(config.Sources))}
}

// Statuses has one entry for each source, in the config's order.
func (f *Feed) Statuses() []Status {
	f.mu.Lock()
	defer f.mu.Unlock()
	return slices.Clone(f.statuses)
}

// Run reads each source at its own pace until ctx ends.
func (f *Feed) Run(ctx context.Context, logger log.Logger) {
	f.eachSource(func(i int) { f.poll(ctx, i, logger) })
}

// ReadOnce reads every source, and returns when each has answered or timed out.
func (f *Feed) ReadOnce(ctx context.Context) {
	f.eachSource(func(i int) { _ = f.read(ctx, i) })
}

func (f *Feed) eachSource(do func(i int)) {
	var running sync.WaitGroup
	for i := range f.config.Sources {
		running.Go(func() { do(i) })
	}
	running.Wait()
}

func (f *Feed) read(ctx context.Context, i int) error {
	reading, err := f.config.Sources[i].fetch(ctx, f.config.MaxAge)
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.statuses[i].Err = err; err == nil {
		f.statuses[i].Reading = reading
	}
	return err
}

// poll logs only when a source starts or stops failing.
func (f *Feed) poll(ctx context.Context, i int, logger log.Logger) {
	s := &f.config.Sources[i]
	logger = logger.With("source", i+1, "symbol", s.Symbol, "host", s.URL.Host)
	up := sourceUp.WithLabelValues(strconv.Itoa(i+1), s.Symbol, s.URL.Host)
	for failures := 0; ; {
		err := f.read(ctx, i)
		switch {
		case ctx.Err() != nil:
			return
		case err != nil:
			up.Set(0)
			if failures++; failures == 1 {
				logger.Warn("a price source is failing", "err", err)
			}
		default:
			up.Set(1)
			if failures > 0 {
				logger.Warn("a price source is back", "failures", failures)
			}
			failures = 0
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(s.pause(failures, err)):
		}
	}
}

// pause is the interval, doubled for each failure in a row after the first.
func (s *Source) pause(failures int, err error) time.Duration {
	backoff := min(s.Interval<<min(max(failures-1, 0), 10), maxBackoff)
	status, _ := errors.AsType[statusError](err)
	return max(s.Interval, backoff, status.retryAfter)
}
