// Package types holds the rows of the history, and its services.
package types

// Resolutions are the lengths of candles, in seconds. Each divides the next.
var Resolutions = []uint32{60, 300, 900, 3600, 14_400, 86_400}

// PeriodStart returns the start of the period that holds a time.
func PeriodStart(time int64, resolution uint32) int64 { return time - time%int64(resolution) }

// Candle returns the candle of this trade alone, with no period.
func (t *Trade) Candle() Candle {
	price, size := t.Subticks, t.Quantums.Amount()
	return Candle{
		MarketId: t.MarketId, StartTime: t.Time, Open: price, High: price, Low: price, Close: price,
		Volume: size, Turnover: size.Mul(price.Amount()), Trades: 1, LastTradeId: t.TradeId,
	}
}

// Extend adds the trades of a later candle.
func (c *Candle) Extend(later *Candle) {
	c.High, c.Low, c.Close = max(c.High, later.High), min(c.Low, later.Low), later.Close
	c.Volume, c.Turnover = c.Volume.Add(later.Volume), c.Turnover.Add(later.Turnover)
	c.Trades, c.LastTradeId = c.Trades+later.Trades, later.LastTradeId
}
