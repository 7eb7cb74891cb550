package client

import (
	"context"
	"iter"

	"github.com/clobchain/clobchain/stream"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// Book is a market's levels after a block, best first.
type Book struct {
	Height     int64
	Bids, Asks []clob.Level
}

// Apply returns the book after the next message of its topic. The old one stays as it is.
func (b Book) Apply(u *stream.Update) Book {
	if u.Snapshot {
		b = Book{}
	}
	return Book{u.Cursor, mergeLevels(Buy, b.Bids, u.Bids), mergeLevels(Sell, b.Asks, u.Asks)}
}

func mergeLevels(side exchange.Side, levels, changes []clob.Level) (merged []clob.Level) {
	if len(changes) == 0 {
		return levels
	}
	for _, change := range changes {
		for ; len(levels) > 0 && side.Reaches(levels[0].Subticks, change.Subticks); levels = levels[1:] {
			if levels[0].Subticks != change.Subticks {
				merged = append(merged, levels[0])
			}
		}
		if !change.Quantums.IsZero() {
			merged = append(merged, change)
		}
	}
	return append(merged, levels...)
}

// WatchBook yields a market's book after each block, as Subscribe does. The depth is the most levels on
// each side, up to 200, or 0 for all.
func (c *Client) WatchBook(ctx context.Context, ticker string, depth int) iter.Seq2[Book, error] {
	return func(yield func(Book, error) bool) {
		var book Book
		for update, err := range c.Subscribe(ctx, stream.Topic{Channel: stream.Book, Ticker: ticker, Depth: depth}.String(), 0) {
			if err == nil {
				book = book.Apply(update.Update)
			}
			if !yield(book, err) {
				return
			}
		}
	}
}
