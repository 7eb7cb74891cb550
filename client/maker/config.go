package maker

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// The defaults and limits of a Config.
const (
	DefaultLevels      = 5
	DefaultSpread      = "0.1%"
	DefaultCancelAfter = 30 * time.Second

	maxLevels = 100
	// The chain wants a deadline 5 s ahead of its clock, which lags the maker's view of it.
	minCancelAfter, maxCancelAfter           = 10 * time.Second, time.Hour
	defaultSpacing                 units.Ppm = 500
)

// Config says how to quote. Prices and sizes are decimals. Only Market and Size are needed.
type Config struct {
	// Market is a ticker.
	Market string
	// Size is that of each quote. If the market's step changes, it is rounded down to that.
	Size string
	// Levels is the number of quotes on each side.
	Levels int
	// Spread is the least distance between the best bid and the best ask, such as "0.1%".
	Spread string
	// Spacing is the price step between levels. By default it is a round number of ticks, at most 0.05% of the
	// price. If the market's tick changes, the default is chosen anew and any other is rounded up to that.
	Spacing string
	// Price is a fixed middle. By default the grid follows the oracle.
	Price string
	// MaxPosition is the largest position, long or short: by default twice the size of one side. On a spot
	// market it is how far the base balance may move from where it was at the start.
	MaxPosition string
	// AllowTaking lets quotes trade with orders that they cross. By default they are post-only.
	AllowTaking bool
	// CancelAfter is how long after its last sign of life the chain cancels all of the subaccount's orders.
	CancelAfter time.Duration
	// StopLimit is how long a stop tries to cancel the quotes. With 0 they are left to expire.
	StopLimit time.Duration
	// OnStatus is called after each block, and each second without one. It must not block for long.
	OnStatus func(Status)
}

// plan is a Config in wire units.
type plan struct {
	grid        grid
	maxPosition units.Amount
	// middle is a fixed price in nanoticks, or 0.
	middle units.Amount
	// spacing is the one that was asked for, or 0.
	spacing units.Subticks
}

func (c *Config) plan(info *exchange.MarketInfo) (p plan, err error) {
	c.Levels, c.CancelAfter = cmp.Or(c.Levels, DefaultLevels), cmp.Or(c.CancelAfter, DefaultCancelAfter)
	m := &info.Market
	g := &p.grid
	g.levels = c.Levels
	switch {
	case c.Levels < 1 || c.Levels > maxLevels:
		return p, fmt.Errorf("the number of levels is %d, and must be from 1 to %d", c.Levels, maxLevels)
	case c.CancelAfter < minCancelAfter || c.CancelAfter > maxCancelAfter:
		return p, fmt.Errorf("the scheduled cancel is after %s, and must be after %s to %s", c.CancelAfter, minCancelAfter, maxCancelAfter)
	case c.Size == "":
		return p, errors.New("the size of a quote is missing")
	}
	if g.size, err = m.ParseSize(c.Size, 0); err != nil {
		return p, fmt.Errorf("size %w", err)
	}
	if g.spread, err = units.ParsePercent(cmp.Or(c.Spread, DefaultSpread)); err != nil {
		return p, fmt.Errorf("spread %w", err)
	}
	if p.maxPosition = g.size.Amount().Mul(units.New(2 * int64(c.Levels))); c.MaxPosition != "" {
		limit, err := m.ParseSize(c.MaxPosition, 0)
		if err != nil {
			return p, fmt.Errorf("largest position %w", err)
		}
		p.maxPosition = limit.Amount()
	}
	if c.Price != "" {
		price, err := m.ParsePrice(c.Price)
		if err != nil {
			return p, fmt.Errorf("price %w", err)
		}
		p.middle = exchange.Nanoticks(price)
	}
	if c.Spacing != "" {
		if p.spacing, err = m.ParsePrice(c.Spacing); err != nil {
			return p, fmt.Errorf("spacing %w", err)
		}
	}
	return p.fit(info)
}

// fit returns the plan with its grid laid on a market's terms. No quote gets larger or closer to the next
// than was asked for.
func (p plan) fit(info *exchange.MarketInfo) (plan, error) {
	m, g, middle := &info.Market, &p.grid, cmp.Or(p.middle, info.MarkPrice)
	if middle.IsZero() {
		return p, fmt.Errorf("%s has no oracle price to follow: give a fixed price", m.Ticker)
	}
	g.market, g.spacing = m, exchange.ShiftCeil(exchange.Nanoticks(p.spacing), 0, m.TickSubticks)
	if p.spacing == 0 {
		g.spacing = roundSpacing(exchange.ShiftFloor(middle, int64(defaultSpacing)-units.OneMillion, m.TickSubticks), m.TickSubticks)
	}
	size, price := g.size-g.size%m.StepQuantums, exchange.ShiftFloor(middle, 0, m.TickSubticks)
	switch value := m.Value(size, price); {
	case size == 0:
		return p, fmt.Errorf("a quote of %s is less than the step of %s, %s", m.FormatSize(g.size), m.Ticker, m.FormatSize(m.StepQuantums))
	case value.LT(m.MinValue):
		return p, fmt.Errorf("a quote of %s is worth %s, and %s needs at least %s", m.FormatSize(size), m.FormatQuote(value), m.Ticker, m.FormatQuote(m.MinValue))
	case g.spacing > price:
		return p, fmt.Errorf("the spacing %s is more than the price, %s", m.FormatPrice(g.spacing), m.FormatPrice(price))
	}
	return p, nil
}

// roundSpacing rounds down to 1, 2 or 5 ticks times a power of ten, so that a restart mostly finds its grid again.
func roundSpacing(spacing, tick units.Subticks) units.Subticks {
	for spacing/tick >= 10 {
		tick *= 10
	}
	return tick * [...]units.Subticks{1, 1, 2, 2, 2, 5, 5, 5, 5, 5}[spacing/tick]
}
