package trading

import (
	"fmt"
	"io"
	"math"
	"reflect"
	"strings"

	"github.com/cosmos/cosmos-sdk/types/query"
	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/cmd/appd/internal/csvfile"
	history "github.com/clobchain/clobchain/indexer/types"
	"github.com/clobchain/clobchain/internal/human"
	"github.com/clobchain/clobchain/internal/paging"
)

const (
	flagRows        = "limit"
	flagAllRows     = "all"
	flagOldestFirst = "oldest-first"
	flagOnlyMarket  = "market"

	// maxQuietLag is how many blocks the history may be behind before a list says so.
	maxQuietLag = 20
)

// listCmd makes a command that lists rows of its one argument. Its request has all but the page.
func listCmd(use, short string, run func(h historySession, req *history.QuerySubaccountHistoryRequest) error) *cobra.Command {
	ofMarket := strings.HasSuffix(use, " MARKET")
	cmd := historyCmd(use, short, cobra.ExactArgs(1), func(h historySession, args []string) (err error) {
		t := h.flagTerms(flagSince, flagUntil, flagOnlyMarket)
		req := &history.QuerySubaccountHistoryRequest{SubaccountNumber: h.own.Number, FromTime: read(t, flagSince, h.parseMoment), ToTime: read(t, flagUntil, h.parseMoment)}
		if t.err != nil {
			return t.err
		}
		if req.ToTime != 0 && req.ToTime < req.FromTime {
			return fmt.Errorf("--until is %s, which is before --since, %s", human.Time(req.ToTime), human.Time(req.FromTime))
		}
		if ofMarket {
			t.values[flagOnlyMarket] = args[0]
		} else if req.Owner, err = h.address(args[0]); err != nil {
			return err
		}
		if ticker, given := t.values[flagOnlyMarket]; given {
			m, err := h.pastMarket(ticker)
			if err != nil {
				return err
			}
			req.MarketId = m.Market.Id
		}
		return run(h, req)
	})
	f := cmd.Flags()
	f.String(flagSince, "", "Only from this time on: 2030-01-31, 2030-01-31T12:00:00Z, Unix seconds, or an age such as 7d")
	f.String(flagUntil, "", "Only before this time")
	f.String(flagRows, "100", "The most rows to print")
	f.Bool(flagAllRows, false, "Print all rows")
	f.Bool(flagOldestFirst, false, "Start with the oldest row, and not the newest")
	cmd.MarkFlagsMutuallyExclusive(flagRows, flagAllRows)
	if !ofMarket {
		withSubaccount(cmd)
	}
	return cmd
}

func withOnlyMarket(cmd *cobra.Command) *cobra.Command {
	cmd.Flags().String(flagOnlyMarket, "", "Only this market")
	return cmd
}

func marketRequest(req *history.QuerySubaccountHistoryRequest) *history.QueryMarketHistoryRequest {
	return &history.QueryMarketHistoryRequest{MarketId: req.MarketId, FromTime: req.FromTime, ToTime: req.ToTime, Pagination: req.Pagination}
}

// printPages sets the page of req, calls fetch for each, and prints the views of its rows. CSV is written
// as it arrives, so an export of any length needs little memory.
func printPages[Row, View any](h historySession, name string, req *history.QuerySubaccountHistoryRequest,
	fetch func() ([]Row, *query.PageResponse, error), view func(*Row) (View, error),
) error {
	limit, err := parseWhole[uint32]("", h.flag(flagRows))
	if err != nil || limit == 0 {
		return fmt.Errorf("--%s is %.40q: give a whole number above 0, or --%s", flagRows, h.flag(flagRows), flagAllRows)
	}
	left := uint64(limit)
	if h.on(flagAllRows) {
		left = math.MaxUint64
	}
	var views []View
	req.Pagination = &query.PageRequest{Reverse: h.on(flagOldestFirst)}
	for first := true; left > 0 && (first || len(req.Pagination.Key) > 0); first = false {
		req.Pagination.Limit = min(left, paging.MaxLimit)
		rows, page, err := fetch()
		if err != nil {
			return err
		}
		for i := range rows {
			v, err := view(&rows[i])
			if err != nil {
				return err
			}
			views = append(views, v)
		}
		if h.csv {
			if err := writeCSV(h.cmd.OutOrStdout(), first, views); err != nil {
				return err
			}
			views = nil
		}
		left, req.Pagination.Key = left-min(left, uint64(len(rows))), page.GetNextKey()
	}
	if !h.csv {
		if err := printList(h.session, name, views); err != nil {
			return err
		}
	}
	if len(req.Pagination.Key) > 0 {
		h.cmd.PrintErrf("There are more than these %d: give --%s or --%s.\n", limit, flagRows, flagAllRows)
	}
	return h.warnIfIncomplete()
}

func (h historySession) warnIfIncomplete() error {
	status, err := h.history.Status(h.ctx, &history.QueryStatusRequest{})
	switch {
	case err != nil:
		return err
	case status.Problem != "":
		h.cmd.PrintErrf("The history has stopped at block %d: %s\n", status.Height, status.Problem)
	case status.NodeHeight-status.Height > maxQuietLag:
		h.cmd.PrintErrf("The history is catching up: it is at block %d of %d.\n", status.Height, status.NodeHeight)
	}
	if len(status.Gaps) > 0 {
		h.cmd.PrintErrf("The history lacks blocks %s.\n", gapsOf(status))
	}
	return nil
}

// writeCSV gives every field of a view a column, under its JSON name, whatever the rows hold.
func writeCSV[View any](w io.Writer, header bool, views []View) error {
	records := make([][]string, len(views)+1)
	for _, field := range reflect.VisibleFields(reflect.TypeFor[View]()) {
		if field.Anonymous || !field.IsExported() {
			continue
		}
		records[0] = append(records[0], strings.ReplaceAll(label(field), " ", "_"))
		for i := range views {
			records[i+1] = append(records[i+1], fmt.Sprint(valueOrAbsent(reflect.ValueOf(views[i]).FieldByIndex(field.Index))))
		}
	}
	if !header {
		records = records[1:]
	}
	return csvfile.Write(w, records)
}
