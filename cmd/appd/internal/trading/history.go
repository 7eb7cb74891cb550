package trading

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"time"

	"github.com/cosmos/cosmos-sdk/client/flags"
	"github.com/spf13/cobra"
	"google.golang.org/grpc"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/cmd/appd/internal/grpcaddr"
	history "github.com/clobchain/clobchain/indexer/types"
	"github.com/clobchain/clobchain/internal/human"
)

const (
	flagIndexer = "indexer"
	flagSince   = "since"
	flagUntil   = "until"
	formatCSV   = "csv"
)

// HistoryCommand returns "appd query history".
func HistoryCommand() *cobra.Command {
	return group("history", "Past fills, trades, candles, funding, orders, liquidations, deleveraging, settlements and transfers",
		fillsCmd(), tradesCmd(), candlesCmd(), fundingPaymentsCmd(), fundingRatesCmd(), finishedOrdersCmd(), liquidationsCmd(),
		deleveragingsCmd(), coveredDebtsCmd(), settlementsCmd(), transfersCmd(),
		historyCmd("status", "Show which blocks the history covers, and fail if it has stopped", cobra.NoArgs, showHistoryStatus))
}

// historySession asks everything over gRPC, since the history is no ABCI query.
type historySession struct {
	*session
	history  history.QueryClient
	clearing history.ClearingQueryClient
	csv      bool
}

func historyCmd(use, short string, args cobra.PositionalArgs, run func(h historySession, args []string) error) *cobra.Command {
	var csv bool
	cmd := queryCmd(use, short, args, func(s *session, args []string) error {
		conn, err := s.dialNode()
		if err != nil {
			return err
		}
		defer conn.Close()
		s.Client = client.New(conn)
		if address := s.flag(flagIndexer); address != "" {
			if conn, err = grpcaddr.Dial("indexer", address); err != nil {
				return err
			}
			defer conn.Close()
		}
		return run(historySession{s, history.NewQueryClient(conn), history.NewClearingQueryClient(conn), csv}, args)
	})
	cmd.PreRunE = func(cmd *cobra.Command, _ []string) error {
		switch output := cmd.Flag(flags.FlagOutput).Value; strings.ToLower(output.String()) {
		case formatCSV:
			csv = true
			return output.Set(flags.OutputFormatText)
		case flags.OutputFormatText, flags.OutputFormatJSON:
			return nil
		default:
			return fmt.Errorf("--output is %.40q: give text, json or csv", output)
		}
	}
	cmd.Flag(flags.FlagOutput).Usage = "Output format (text|json|csv)"
	cmd.Flag(flags.FlagHeight).Hidden, cmd.Flag(flags.FlagNode).Hidden = true, true
	cmd.Flags().String(flagIndexer, "", `Ask the "appd indexer" at this gRPC address, and the node only for markets and denoms`)
	return cmd
}

func (s *session) dialNode() (*grpc.ClientConn, error) {
	if s.sdk.Height != 0 {
		return nil, errors.New("the history has no --height: give --until a time")
	}
	return grpcaddr.DialNode(s.cmd)
}

// parseMoment reads a time, a date, Unix seconds, or a span before the last block.
func (s *session) parseMoment(what, text string) (int64, error) {
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05", "2006-01-02T15:04", time.DateOnly} {
		if t, err := time.Parse(layout, strings.Replace(strings.ToUpper(text), " ", "T", 1)); err == nil {
			return max(t.Unix(), 1), nil // 0 would mean no bound
		}
	}
	// Fewer digits are more likely a year, a date or a span without its unit.
	if n, err := parseWhole[uint32](what, text); err == nil && n >= 1e9 {
		return int64(n), nil
	}
	span, err := parseSeconds(what, text, math.MaxInt32)
	if err != nil {
		return 0, fmt.Errorf("--%s is %.40q: give a time such as 2030-01-31 or 2030-01-31T12:00:00Z, Unix seconds, or an age such as 1h or 7d", what, text)
	}
	head, err := s.head()
	return max(head.Time.Unix()-span, 1), err
}

type historyStatusView struct {
	ChainID     string `json:"chain_id"`
	FirstHeight int64  `json:"first_height"`
	Height      int64  `json:"height"`
	Time        string `json:"time"`
	NodeHeight  int64  `json:"node_height"`
	KeepDays    uint32 `json:"keep_days"`
	Gaps        string `json:"gaps"`
	Problem     string `json:"problem"`
}

func gapsOf(status *history.QueryStatusResponse) string {
	var gaps []string
	for _, gap := range status.Gaps {
		gaps = append(gaps, fmt.Sprintf("%d to %d", gap.FirstHeight, gap.LastHeight))
	}
	return strings.Join(gaps, ", ")
}

func showHistoryStatus(h historySession, _ []string) error {
	res, err := h.history.Status(h.ctx, &history.QueryStatusRequest{})
	if err != nil {
		return err
	}
	view := historyStatusView{res.ChainId, res.FirstHeight, res.Height, human.Time(res.Time), res.NodeHeight, res.KeepDays, gapsOf(res), res.Problem}
	if h.csv {
		err = writeCSV(h.cmd.OutOrStdout(), true, []historyStatusView{view})
	} else {
		err = h.print(view, func(w io.Writer) {
			view.Problem = "" // the error says it
			sheet(w, view)
		})
	}
	if err == nil && res.Problem != "" {
		return errors.New(res.Problem)
	}
	return err
}
