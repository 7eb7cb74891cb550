package trading

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/cmd/appd/internal/batchfile"
)

const flagAllOrNothing = "all-or-nothing"

func batchCmd() *cobra.Command {
	cmd := orderTxCmd("batch FILE|-", "Place, modify and cancel up to 1,000 orders from a CSV or JSON file", cobra.ExactArgs(1), runBatch)
	cmd.Long = cmd.Short + `

The columns are action (place, modify, cancel or cancel-all; place if empty), market, side, size and
price, and the flags of place-order under their own names. A mistake in any row sends nothing.`
	cmd.Example = `  action,market,side,size,price,client_id,tif
  cancel,BTC-USD,,,,7,
  place,BTC-USD,buy,0.5,19990,8,post-only`
	cmd.Flags().Bool(flagAllOrNothing, false, "Undo the whole batch if one action is not admitted")
	cmd.Flags().Bool(flagCheck, false, "Print what was read, and send nothing")
	return cmd
}

type batchReport struct {
	plainReport
	Actions []*action `json:"actions"`
}

// printDetails writes a line for each row, once each has an outcome or an id to note.
func (r *batchReport) printDetails(w io.Writer) {
	if r.Code != 0 {
		return
	}
	for _, a := range r.Actions {
		fmt.Fprintf(w, "row %d\t%s\n", a.Row, a.Message)
	}
}

func runBatch(s *session, args []string) error {
	name, rows, err := readBatchFile(s, args[0])
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	if _, err := s.markets(); err != nil {
		return err
	}
	b, err := s.planBatch(rows)
	if err != nil {
		return fmt.Errorf("%s: %w; nothing was sent", name, err)
	}
	if s.on(flagCheck) {
		return printPlan(s, b)
	}
	// ran has the same actions as the report, in the order of their outcomes.
	ran := slices.Clone(b.actions)
	slices.SortStableFunc(ran, func(a, b *action) int {
		return cmp.Compare(slices.Index(runOrder, a.Action), slices.Index(runOrder, b.Action))
	})
	r := &batchReport{asking("Batch of %d", len(ran)), b.actions}
	return s.send(r, func(res *client.Result) error { return s.tellBatch(r, ran, res) }, &b.msg)
}

func readBatchFile(s *session, path string) (name string, rows []batchfile.Row, err error) {
	if path == "-" {
		rows, err = batchfile.Read(s.cmd.InOrStdin())
		return "standard input", rows, err
	}
	file, err := os.Open(path)
	if err != nil {
		return "the batch file", nil, err
	}
	defer file.Close()
	rows, err = batchfile.Read(file)
	return path, rows, err
}

func printPlan(s *session, b *batch) error {
	type planned struct {
		Row         int    `json:"row"`
		Action      string `json:"action"`
		Market      string `json:"market"`
		ClientID    string `json:"client_id,omitempty"`
		Kind        string `json:"kind,omitempty"`
		Side        string `json:"side,omitempty"`
		Size        string `json:"size,omitempty"`
		Price       string `json:"price,omitempty"`
		TimeInForce string `json:"time_in_force,omitempty"`
		ReduceOnly  bool   `json:"reduce_only" table:"omitempty"`
		Trigger     string `json:"trigger,omitempty" table:"omitempty"`
		Trail       string `json:"trail,omitempty" table:"omitempty"`
		StopLoss    string `json:"stop_loss,omitempty" table:"omitempty"`
		TakeProfit  string `json:"take_profit,omitempty" table:"omitempty"`
		Twap        string `json:"twap_duration,omitempty" table:"omitempty"`
		Interval    string `json:"twap_interval,omitempty" table:"omitempty"`
		Leverage    uint32 `json:"leverage,omitempty" table:"omitempty"`
		Relayer     string `json:"fee_recipient,omitempty" table:"omitempty"`
	}
	given := func(amount string) string { return map[bool]string{true: amount}[amount != "0"] }
	var rows []planned
	for _, a := range b.actions {
		row := planned{
			a.Row, a.Action, a.Market, fmt.Sprint(a.ClientID), a.Kind, a.Side, given(a.Size), given(a.Price), a.TimeInForce,
			a.ReduceOnly, a.Trigger, a.Trail, a.StopLoss, a.TakeProfit, a.TwapDuration, a.TwapInterval, a.Leverage, a.FeeRecipient,
		}
		if a.Action == "cancel-all" {
			row.ClientID = ""
		}
		if a.Side == "" {
			row.TimeInForce = ""
		}
		rows = append(rows, row)
	}
	return printList(s, "actions", rows)
}

func (s *session) tellBatch(r *batchReport, ran []*action, res *client.Result) error {
	admitted, refusals, err := res.Batch(0)
	if err != nil {
		return err
	}
	if len(admitted) != len(ran) {
		return fmt.Errorf("the reply has %d outcomes for %d actions", len(admitted), len(ran))
	}
	outcomes, err := s.Outcomes(s.ctx, res.Height, s.own.Owner)
	if err != nil {
		return err
	}
	refused := 0
	for i, a := range ran {
		switch hash := admitted[i].OrderHash; {
		case refusals[i] != nil:
			a.refuse(s.humanize(client.Typed(refusals[i])))
		case a.Action == "cancel-all":
			a.Outcome, a.Message = outcomeDone, a.Message+": done"
		case a.Action == "cancel":
			a.cancelled(hash)
		case a.Action == "modify":
			a.modified(admitted[i].PreviousHash, hash)
			fallthrough
		default:
			a.matched(hash, outcomes[hash])
		}
		if a.Outcome == outcomeRefused {
			refused++
		}
	}
	if refused == 0 {
		return r.done(res)
	}
	r.Outcome = outcomeRefused
	r.Message += fmt.Sprintf(": %d refused and %d carried out, in transaction %s", refused, len(ran)-refused, res.TxHash)
	return nil
}
