package promises_test

import (
	"math"
	"strconv"
	"time"

	sdkmath "cosmossdk.io/math"

	"github.com/clobchain/clobchain/internal/devnet"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

// settlementWindow is the time before its expiry over which a future's price is averaged.
const settlementWindow = 30 * time.Minute

var symbols = []string{"BTC", "ETH"}

// feed is what the feeder has reported, from which the marks follow.
type feed struct {
	prices [2]float64
	// silentFor is for how many more blocks a symbol gets no price.
	silentFor [2]int
	expiry    time.Time
	// windowSum is BTC's price × seconds over as much of the future's window as has passed.
	windowSum float64
	// windowLeft is the seconds of that window that are still to come.
	windowLeft float64
}

func newFeed(expiry time.Time) feed {
	return feed{prices: [2]float64{20_000, 2_000}, expiry: expiry, windowLeft: settlementWindow.Seconds()}
}

func (f *feed) advance(now time.Time) {
	left := min(f.windowLeft, max(0, f.expiry.Sub(now).Seconds()))
	f.windowSum += f.prices[0] * (f.windowLeft - left)
	f.windowLeft = left
}

// setMarks gives the markets the marks of the present prices. One that is being settled keeps its own.
func (f *feed) setMarks(b *books) {
	settlement := (f.windowSum + f.prices[0]*f.windowLeft) / settlementWindow.Seconds()
	for id, mark := range []float64{btc: f.prices[0], eth: f.prices[1], spot: f.prices[1], future: settlement, isolatedOnly: f.prices[1]} {
		if m := &b.markets[id]; m.active() {
			m.mark = mark
		}
	}
}

// passTime moves the clock: mostly by seconds, and at times past a funding payment, until a price is stale,
// or to just before the future's expiry.
func (w *world) passTime() {
	wait, untilExpiry := time.Duration(1+w.r.IntN(3))*time.Second, w.feed.expiry.Sub(w.chain.Now())
	switch w.r.IntN(24) {
	case 0, 1:
		wait = time.Hour
	case 2:
		wait = priceAge + time.Second
		w.feed.silentFor[w.r.IntN(2)] = 2 + w.r.IntN(4)
	case 3, 4:
		wait = max(wait, min(time.Hour, untilExpiry-pick(w.r, 5*time.Second, time.Minute, 20*time.Minute)))
	}
	w.chain.Advance(wait)
	w.feed.advance(w.chain.Now())
}

// report returns the feeder's transaction. In about half of the blocks it repeats the last prices.
func (w *world) report() tx {
	feeder := w.chain.Account(devnet.FeederName).String()
	msg := &oracle.MsgSetPrices{Sender: feeder}
	change := pick(w.r, 0, 0, 0, 0, 0, 0, 0, 0.005, 0.015, 0.025, 0.025, 0.04, 0.08, 0.3) * pick(w.r, 1.0, -1)
	if w.setting.stormy {
		change = max(-0.35, min(0.35, 4*change))
	}
	for i, symbol := range symbols {
		if w.feed.silentFor[i] > 0 {
			w.feed.silentFor[i]--
			continue
		}
		own := change * pick(w.r, 1, 1, 1, 0, -1, 0.5+w.r.Float64())
		w.feed.prices[i] = math.Round(w.feed.prices[i]*(1+own)*1000) / 1000
		price := sdkmath.LegacyMustNewDecFromStr(strconv.FormatFloat(w.feed.prices[i], 'f', 3, 64))
		msg.Prices = append(msg.Prices, oracle.SymbolPrice{Symbol: symbol, Price: price})
	}
	return newTx(feeder, msg)
}
