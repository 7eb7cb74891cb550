package bench

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	clob "github.com/clobchain/clobchain/x/clob/types"
)

const (
	// crashLevel is the crowd's prices after the crash, in ticks.
	crashLevel = loadMid * 70 / 100
	// The thin book has thinBids bids in each market, of half a BTC each, from 1% to 40% below the price before the crash.
	thinBids, thinBidSteps, thinBidGap = 200, 5000, 39
	thinBidders                        = 10
	// maxCrashBlocks ends a run whose close-outs get nowhere.
	maxCrashBlocks = 5000
)

type crashResult struct {
	LongestMs  float64 `json:"longest_block_ms"`
	OrdinaryMs float64 `json:"ordinary_block_ms"`
	// OrdinaryMsP99 shows what the collector, which makes the longest blocks of a crash too, does to an ordinary one.
	OrdinaryMsP99 float64 `json:"ordinary_block_ms_p99"`
	Ratio         float64 `json:"ratio"`
	FirstMs       float64 `json:"first_block_ms"`
	BlockMsP50    float64 `json:"block_ms_p50"`
	Blocks        int     `json:"blocks"`
	// HaltedBlocks is how many of them left a market with debts that exceed its fund.
	HaltedBlocks    int   `json:"halted_blocks"`
	ClosedPositions int   `json:"closed_positions"`
	PeakRSSMB       int64 `json:"peak_rss_mb"`
}

func runCrash(ctx context.Context, opener Opener, o crowdOptions) (result crashResult, err error) {
	err = withCrowd(ctx, opener, o.accounts, func(c *chain, l *load) error {
		if err := c.prepare(l.thinBook()); err != nil {
			return err
		}
		ordinary, err := measureBlocks(ctx, c, l, o.fullBlocks())
		if err != nil {
			return err
		}
		if result, err = measureCrash(ctx, c, l, o.profile); err != nil {
			return err
		}
		result.OrdinaryMs, result.Ratio = ordinary.BlockMsP50, ratio(result.LongestMs, ordinary.BlockMsP50)
		result.OrdinaryMsP99, result.PeakRSSMB = ordinary.BlockMsP99, peakMemory()>>20
		return checkTradesOn(c, l)
	})
	return result, err
}

// measureCrash drops the crowd's prices, and runs blocks until one closes nothing and leaves no debt waiting.
// The prices keep moving, so each block has to value again all that still waits.
func measureCrash(ctx context.Context, c *chain, l *load, profile string) (result crashResult, err error) {
	stop, err := startProfile(profile)
	if err != nil {
		return result, err
	}
	defer stop()
	l.crowd.level = crashLevel
	var times []time.Duration
	for len(times) < maxCrashBlocks {
		elapsed, err := c.runPrices(l)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return result, err
		}
		times = append(times, elapsed)
		events, err := c.events()
		if err != nil {
			return result, err
		}
		waiting, halted, err := c.crowdDebts()
		if err != nil {
			return result, err
		}
		if halted {
			result.HaltedBlocks++
		}
		result.ClosedPositions += events["liquidation"]
		if !waiting && events["liquidation"] == 0 {
			result.Blocks, result.FirstMs = len(times)-1, milliseconds(times[0])
			result.LongestMs, result.BlockMsP50 = milliseconds(slices.Max(times)), percentile(times, 50)
			return result, nil
		}
	}
	return result, fmt.Errorf("the close-outs have not ended after %d blocks", maxCrashBlocks)
}

// crowdDebts reports whether debts wait in one of the crowd's markets, and whether they halt one.
func (c *chain) crowdDebts() (waiting, halted bool, err error) {
	ctx, err := c.CreateQueryContext(0, false)
	if err != nil {
		return false, false, err
	}
	for i := range crowdMarkets {
		m, err := c.ExchangeKeeper.Market(ctx, crowdMarket(i).Id)
		if err != nil {
			return false, false, err
		}
		waiting, halted = waiting || m.State.WaitingDebt.IsPositive(), halted || m.CloseOutsOnly
	}
	return waiting, halted, nil
}

// checkTradesOn has two traders meet in each of the crowd's markets.
func checkTradesOn(c *chain, l *load) error {
	buyer, seller := l.traders[thinBidders], l.traders[thinBidders+1]
	for market := range crowdMarkets {
		var txs [][]byte
		for _, t := range []*trader{buyer, seller} {
			txs = append(txs, t.signBatch(l.crowdOrder(t, market, quote{price: crashLevel, size: 100})))
		}
		if err := c.prepare(txs); err != nil {
			return err
		}
		events, err := c.events()
		if err != nil {
			return err
		}
		if events["fill"] == 0 {
			return fmt.Errorf("%s does not trade after the crash", crowdMarket(market).Ticker)
		}
	}
	return nil
}

// thinBook returns the transactions that place the only bids of the crowd's markets.
func (l *load) thinBook() (txs [][]byte) {
	for bidder := range thinBidders {
		t := l.traders[2*bidder] // even ones buy
		var orders []clob.Order
		for level := bidder; level < thinBids; level += thinBidders {
			for market := range crowdMarkets {
				orders = append(orders, l.crowdOrder(t, market, quote{price: loadMid - entrySpread - level*thinBidGap, size: thinBidSteps}))
			}
		}
		txs = append(txs, t.signBatch(orders...))
	}
	return txs
}

func (l *load) crowdOrder(t *trader, market int, q quote) clob.Order {
	order := l.order(t, q)
	order.Id.MarketId = crowdMarket(market).Id
	return order
}
