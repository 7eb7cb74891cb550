package store

import (
	"slices"

	"github.com/clobchain/clobchain/indexer/types"
)

var candles = Table[types.Candle]{
	name: "candles", columns: "market_id, resolution, start_time, open, high, low, close, volume, turnover, trades, last_trade_id",
	fields: func(r *types.Candle) []any {
		return []any{&r.MarketId, &r.ResolutionSeconds, &r.StartTime, &r.OpenSubticks, &r.HighSubticks, &r.LowSubticks, &r.CloseSubticks, &r.VolumeQuantums, &r.Turnover, &r.TradeCount, &r.LastTradeId}
	},
	upsert: "ON CONFLICT (market_id, resolution, start_time) DO UPDATE SET high = excluded.high, low = excluded.low, close = excluded.close, " +
		"volume = excluded.volume, turnover = excluded.turnover, trades = excluded.trades, last_trade_id = excluded.last_trade_id",
}

type period struct {
	market uint32
	start  int64
}

// combine joins candles, each market's in the order of time, into those of a resolution.
func combine(parts []types.Candle, resolution int64) (whole []types.Candle) {
	places := map[period]int{}
	for _, part := range parts {
		part.ResolutionSeconds, part.StartTime = resolution, types.PeriodStart(part.StartTime, resolution)
		key := period{part.MarketId, part.StartTime}
		if place, ok := places[key]; ok {
			whole[place].Extend(&part)
		} else {
			places[key], whole = len(whole), append(whole, part)
		}
	}
	return whole
}

func candlesOf(trades []types.Trade) []types.Candle {
	parts := make([]types.Candle, len(trades))
	for i := range trades {
		parts[i] = trades[i].Candle()
	}
	return parts
}

// extendCandles adds new trades to the candles of every resolution.
func extendCandles(tx session, trades []types.Trade) error {
	if len(trades) == 0 {
		return nil
	}
	added, traded := candlesOf(trades), map[uint32]bool{}
	for i := range trades {
		traded[trades[i].MarketId] = true
	}
	var changed []types.Candle
	for _, resolution := range types.Resolutions {
		added = combine(added, resolution)
		stored, err := candles.find(tx, "resolution = ? AND start_time >= ?", resolution, added[0].StartTime)
		if err != nil {
			return err
		}
		stored = slices.DeleteFunc(stored, func(c types.Candle) bool { return !traded[c.MarketId] })
		changed = append(changed, combine(append(stored, added...), resolution)...)
	}
	return candles.insert(tx, changed)
}

// cutCandles makes the candles again from a time on, after later trades were deleted: the shortest from
// the trades that are left, and each longer one from the one before.
func cutCandles(tx session, time int64) error {
	first, err := tx.firstHeightAt(types.PeriodStart(time, types.Resolutions[0]))
	if err != nil {
		return err
	}
	trades, err := Trades.find(tx, "height >= ? ORDER BY height, event_index", first)
	if err != nil {
		return err
	}
	parts := candlesOf(trades)
	for i, resolution := range types.Resolutions {
		start := types.PeriodStart(time, resolution)
		if i > 0 {
			if parts, err = candles.find(tx, "resolution = ? AND start_time >= ? ORDER BY start_time", types.Resolutions[i-1], start); err != nil {
				return err
			}
		}
		if err := tx.exec("DELETE FROM candles WHERE resolution = ? AND start_time >= ?", resolution, start); err != nil {
			return err
		}
		if err := candles.insert(tx, combine(parts, resolution)); err != nil {
			return err
		}
	}
	return nil
}
