package store

import (
	"cmp"
	"context"
	"math"

	"github.com/clobchain/clobchain/indexer/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// Place is where a row stands in its list: a height and an event's index, or a candle's start.
type Place struct{ At, Index int64 }

func (p Place) before(q Place) bool {
	return cmp.Or(cmp.Compare(p.At, q.At), cmp.Compare(p.Index, q.Index)) < 0
}

// Filter picks a page of rows. A field that is zero lets all through.
type Filter struct {
	Subaccount exchange.SubaccountId
	MarketID   uint32
	// From is included, and To is not. Both are Unix seconds.
	From, To int64
	// Start is the Next of the page before.
	Start       *Place
	OldestFirst bool
	Limit       int
}

// Page is some rows of a list.
type Page[T any] struct {
	Rows []T
	// Next is where the list goes on, or nil at its end.
	Next *Place
	// Height is the last block that was indexed.
	Height int64
}

// span narrows the values from first to last, both included, to what is left for this page. Each end is
// one bound, since SQLite would seek by only one of two and scan for the other.
func (f Filter) span(first, last int64) (low, high Place, order string) {
	low, high = Place{first, 0}, Place{last, math.MaxInt64}
	if f.OldestFirst {
		if f.Start != nil && low.before(*f.Start) {
			low = *f.Start
		}
		return low, high, "ASC"
	}
	if f.Start != nil && f.Start.before(high) {
		high = *f.Start
	}
	return low, high, "DESC"
}

// List returns a page of a subaccount's or a market's rows. An event gives such a list at most one.
func List[T any](ctx context.Context, s *Store, t Table[T], f Filter) (page Page[T], err error) {
	err = s.read(ctx, func(db session, p Progress) error {
		first, err := db.firstHeightAt(f.From)
		if err != nil {
			return err
		}
		end, err := db.firstHeightAt(cmp.Or(f.To, math.MaxInt64))
		if err != nil {
			return err
		}
		low, high, order := f.span(max(first, p.FirstHeight), min(end-1, p.Height))
		condition, args := "(height, event_index) >= (?, ?) AND (height, event_index) <= (?, ?)", []any{low.At, low.Index, high.At, high.Index}
		if f.Subaccount.Owner != "" {
			condition, args = condition+" AND owner = ? AND subaccount = ?", append(args, f.Subaccount.Owner, f.Subaccount.Number)
		}
		if f.MarketID != 0 {
			condition, args = condition+" AND market_id = ?", append(args, f.MarketID)
		}
		found, err := t.find(db, condition+" ORDER BY height "+order+", event_index "+order+" LIMIT ?", append(args, f.Limit+1)...)
		page = pageOf(found, f.Limit, p, func(row *T) Place {
			fields := t.fields(row)
			return Place{*fields[0].(*int64), int64(*fields[1].(*uint32))}
		})
		return err
	})
	return page, err
}

// Candles returns a page of a market's candles.
func (s *Store) Candles(ctx context.Context, resolution int64, f Filter) (page Page[types.Candle], err error) {
	err = s.read(ctx, func(db session, p Progress) error {
		low, high, order := f.span(f.From, cmp.Or(f.To, math.MaxInt64)-1)
		found, err := candles.find(db, "market_id = ? AND resolution = ? AND start_time BETWEEN ? AND ? ORDER BY start_time "+order+" LIMIT ?",
			f.MarketID, resolution, low.At, high.At, f.Limit+1)
		page = pageOf(found, f.Limit, p, func(c *types.Candle) Place { return Place{At: c.StartTime} })
		return err
	})
	return page, err
}

func pageOf[T any](found []T, limit int, p Progress, place func(*T) Place) Page[T] {
	if len(found) <= limit {
		return Page[T]{Rows: found, Height: p.Height}
	}
	return Page[T]{Rows: found[:limit], Next: new(place(&found[limit])), Height: p.Height}
}
