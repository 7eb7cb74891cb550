// Package maker is a grid market maker. After each block a grid prices the quotes that the inventory has room
// for, a differ compares them with the tracker's orders, and what differs is sent as one short-term batch.
package maker

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/client/tracker"
	"github.com/clobchain/clobchain/stream"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// Maker quotes one market for one subaccount, and takes that subaccount's short-term orders there for its own.
// All its state belongs to the goroutine of Run. The others only hand it functions to run.
type Maker struct {
	// Market is as it was at the start. Its tick, step and minimum value may have changed since.
	Market *exchange.Market

	trader    *client.Trader
	config    Config
	plan      plan
	band      band
	orders    *tracker.Tracker
	inventory inventory

	// life outlasts the context of Run, so that a stop can still cancel.
	life  context.Context
	tasks sync.WaitGroup
	inbox chan func()

	// height and time are those of the last block read, priced is the height of price, and acted the last
	// height after which the maker acted. needed is the greatest height that it has heard of.
	height, time, priced, acted, needed int64
	price                               stream.Price
	heard                               time.Time

	// deadline is the scheduled cancel's. armed is true once this run has set one, which also means that
	// what an earlier run had sent is behind it.
	deadline      int64
	armed, arming bool

	// reconciled is when the record was last compared with the exchange, or zero if it must be before a quote.
	reconciled  time.Time
	reconciling bool

	inFlight            int
	stopping, cancelled bool
	refusal, fatal      error
	// beyondBand says why the last grid was not whole, if it was not.
	beyondBand error

	// quit stops the maker as the end of Run's context does, and gives the error that Run returns.
	quit func(error)
}

// New checks a config against its market.
func New(ctx context.Context, trader *client.Trader, config Config) (*Maker, error) {
	markets, err := trader.Client().Markets(ctx)
	if err != nil {
		return nil, err
	}
	info, err := markets.Find(config.Market)
	if err != nil {
		return nil, err
	}
	p, err := config.plan(info)
	if err != nil {
		return nil, err
	}
	return &Maker{
		Market: &info.Market, trader: trader, config: config, plan: p, band: bandOf(&info.Market), inbox: make(chan func()),
		orders: tracker.New(trader.Subaccount, info.Market.Id), inventory: inventory{market: &info.Market, limit: p.maxPosition},
	}, nil
}

// Run quotes until ctx ends, and then cancels the quotes. It outlives lost links and restarts of the node.
// It follows changes of the market's terms, and stops with an error if they leave no room for its config.
// A Maker runs once.
func (m *Maker) Run(ctx context.Context) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var cause error
	m.quit = func(err error) { cause = err; stop() }
	err := m.run(ctx)
	return errors.Join(cause, err)
}

func (m *Maker) run(ctx context.Context) error {
	life, end := context.WithCancel(context.WithoutCancel(ctx))
	defer m.tasks.Wait()
	defer end()
	m.life, m.heard = life, time.Now()
	m.follow(m.trader.Topic(), m.readSubaccount)
	m.follow(stream.Topic{Channel: stream.Prices, Ticker: m.Market.Ticker}.String(), m.readPrice)

	ticker := time.NewTicker(time.Second)
	defer ticker.Stop()
	var giveUp <-chan time.Time
	for stop := ctx.Done(); m.fatal == nil; m.step() {
		select {
		case work := <-m.inbox:
			work()
		case <-ticker.C:
			if time.Since(m.heard) > silence {
				m.report(Waiting)
			}
		case <-stop:
			if m.config.StopLimit == 0 {
				return nil
			}
			stop, m.stopping, giveUp = nil, true, time.After(m.config.StopLimit)
		case <-giveUp:
			return errors.Join(fmt.Errorf("the quotes were not cancelled within %s; they end within %d blocks, or at the scheduled cancel",
				m.config.StopLimit, quoteBlocks), m.refusal)
		}
		if m.cancelled && m.height >= m.needed {
			m.report(Stopped)
			return nil
		}
	}
	return m.fatal
}

// step acts at most once a block, and only on a view that is whole and the latest.
func (m *Maker) step() {
	if m.height == m.acted {
		return
	}
	if time.Since(m.reconciled) > reconcileInterval && !m.reconciling {
		m.reconcile()
	}
	if m.height < m.needed || m.priced < m.height || m.reconciled.IsZero() {
		return
	}
	m.acted = m.height
	if m.stopping {
		m.report(Stopping)
		m.leave()
		return
	}
	m.arm()
	state := Quoting
	switch {
	case m.price.Stale && (m.plan.middle.IsZero() || !m.Market.IsSpot()) || m.middle().IsZero():
		state = NoPrice
	case !m.armed || m.deadline <= m.time:
		state = Arming
	}
	m.report(state)
	if m.armed {
		m.quote(state == Quoting)
	}
}

func (m *Maker) middle() units.Amount { return cmp.Or(m.plan.middle, m.price.MarkPrice) }

// start runs a call beside the maker, and then what it returns in the maker's goroutine.
func (m *Maker) start(call func() (then func())) { m.tasks.Go(func() { m.post(call()) }) }

func (m *Maker) post(work func()) {
	select {
	case m.inbox <- work:
	case <-m.life.Done():
	}
}
