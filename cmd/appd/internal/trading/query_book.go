package trading

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/internal/human"
	"github.com/clobchain/clobchain/stream"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// textDepth is how many levels a side shows to people, unless they ask for more.
const textDepth = 20

func bookCmd() *cobra.Command {
	cmd := queryCmd("book MARKET", "Show a market's bids and asks, best first", cobra.ExactArgs(1), showBook)
	cmd.Flags().String("depth", "", "The most levels on each side (default 20 in a table, and all in JSON)")
	cmd.Flags().Bool("watch", false, "Show it again whenever it changes, until interrupted")
	return cmd
}

func showBook(s *session, args []string) error {
	asked, err := parseWhole[uint32]("--depth", cmp.Or(s.flag("depth"), "0"))
	if err != nil {
		return err
	}
	depth := min(asked, clob.MaxBookDepth)
	if s.on("watch") {
		if s.sdk.Height != 0 {
			return errors.New("--watch follows the latest block: leave out --height")
		}
		return s.untilInterrupted(func(ctx context.Context, node *client.Client) error {
			return watchBook(ctx, s, node, args[0], int(depth))
		})
	}
	info, err := s.market(args[0])
	if err != nil {
		return err
	}
	res, err := s.Clob.Book(s.ctx, &clob.QueryBookRequest{MarketId: info.Market.Id, Depth: depth})
	if err != nil {
		return err
	}
	return printBook(s, &info.Market, client.Book{Height: res.Height, Bids: res.Bids, Asks: res.Asks}, cmp.Or(int(depth), textDepth))
}

// watchBook redraws a terminal after each block. Elsewhere it adds a book when that has changed.
func watchBook(ctx context.Context, s *session, node *client.Client, ticker string, depth int) error {
	markets, err := node.Markets(ctx)
	if err != nil {
		return err
	}
	info, err := markets.Find(ticker)
	if err != nil {
		return err
	}
	followed := depth
	if depth > stream.MaxDepth {
		followed = 0
	}
	var last client.Book
	for book, err := range node.WatchBook(ctx, info.Market.Ticker, followed) {
		if err != nil {
			return err
		}
		if depth != 0 {
			book.Bids, book.Asks = book.Bids[:min(depth, len(book.Bids))], book.Asks[:min(depth, len(book.Asks))]
		}
		rows := cmp.Or(depth, textDepth)
		if _, height, ok := terminalSize(s.cmd.OutOrStdout()); ok && !s.json {
			rows = min(rows, max(height-4, 1))
			fmt.Fprint(s.cmd.OutOrStdout(), "\x1b[H\x1b[J")
		} else if last.Height != 0 && slices.Equal(book.Bids, last.Bids) && slices.Equal(book.Asks, last.Asks) {
			continue
		}
		if err := printBook(s, &info.Market, book, rows); err != nil {
			return err
		}
		last = book
	}
	return nil
}

// printBook shows people at most so many rows.
func printBook(s *session, m *exchange.Market, book client.Book, rows int) error {
	bids, asks := human.LevelsOf(m, book.Bids), human.LevelsOf(m, book.Asks)
	return s.print(map[string]any{"market": m.Ticker, "height": book.Height, "bids": bids, "asks": asks}, func(w io.Writer) {
		fmt.Fprintf(w, "%s at height %d\n", m.Ticker, book.Height)
		levels := max(len(bids), len(asks))
		if levels == 0 {
			fmt.Fprintln(w, "The book is empty.")
			return
		}
		at := func(side []human.Level, i int) human.Level {
			if i < len(side) {
				return side[i]
			}
			return human.Level{Price: "-", Size: "-"}
		}
		shown := min(levels, rows)
		fmt.Fprintln(w, "BID SIZE\tBID\tASK\tASK SIZE")
		for i := range shown {
			fmt.Fprintf(w, "%s\t%s\t%s\t%s\n", at(bids, i).Size, at(bids, i).Price, at(asks, i).Price, at(asks, i).Size)
		}
		if shown < levels {
			fmt.Fprintf(w, "%d more levels: give --depth\n", levels-shown)
		}
	})
}
