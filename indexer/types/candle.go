// Package types holds the rows of the history, and its services.
package types

// Resolutions are the lengths of candles, in seconds. Each divides the next.
var Resolutions = []int64{60, 300, 900, 3600, 14_400, 86_400}

// PeriodStart returns the start of the period that holds a time.
func PeriodStart(time, resolution int64) int64 { return time - time%resolution }

// Candle returns the candle of this trade alone, with no period.
func (t *Trade) Candle() Candle {
	price, size := t.Subticks, t.Quantums.Amount()
	return Candle{
		MarketId: t.MarketId, StartTime: t.Time, OpenSubticks: price, HighSubticks: price, LowSubticks: price, CloseSubticks: price,
		VolumeQuantums: size, Turnover: size.Mul(price.Amount()), TradeCount: 1, LastTradeId: t.TradeId,
	}
}

// Extend adds the trades of a later candle.
func (c *Candle) Extend(later *Candle) {
	c.HighSubticks, c.LowSubticks, c.CloseSubticks = max(c.HighSubticks, later.HighSubticks), min(c.LowSubticks, later.LowSubticks), later.CloseSubticks
	c.VolumeQuantums, c.Turnover = c.VolumeQuantums.Add(later.VolumeQuantums), c.Turnover.Add(later.Turnover)
	c.TradeCount, c.LastTradeId = c.TradeCount+later.TradeCount, later.LastTradeId
}
