package trading

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"golang.org/x/term"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/client/maker"
	"github.com/clobchain/clobchain/client/tracker"
	"github.com/clobchain/clobchain/internal/human"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// LessOrDeposit is the remedy for a refusal that more money in the subaccount would lift.
const LessOrDeposit = `ask for less, or add money with "appd tx exchange deposit"`

// logInterval is how often a status that goes to a file is repeated.
const logInterval = 10 * time.Second

type makerView struct {
	State       maker.State `json:"state"`
	Height      int64       `json:"height"`
	Price       string      `json:"price"`
	Position    string      `json:"position"`
	Fills       int         `json:"fills"`
	Bought      string      `json:"bought"`
	Sold        string      `json:"sold"`
	Deleveraged string      `json:"deleveraged"`
	Fees        string      `json:"fees"`
	Orders      []quoteView `json:"orders"`
	Refusal     string      `json:"refusal,omitempty"`
}

type quoteView struct {
	ClientID uint64         `json:"client_id,string"`
	Hash     string         `json:"order_hash"`
	Side     string         `json:"side"`
	Price    string         `json:"price"`
	Size     string         `json:"size"`
	Status   tracker.Status `json:"status"`
}

// statusLine rewrites one line on a terminal. Elsewhere it writes a line when there is news.
type statusLine struct {
	*session
	market *exchange.Market

	last    makerView
	written time.Time
	// open is true while the terminal's cursor stands at the line's end.
	open bool
}

// show has nowhere to report that it cannot write, and the quotes matter more.
func (l *statusLine) show(status maker.Status) {
	m := l.market
	view := makerView{
		State: status.State, Height: status.Height, Price: m.FormatNanoticks(status.Middle), Position: m.FormatQuantums(status.Position),
		Fills: status.Fills, Bought: m.FormatQuantums(status.Bought), Sold: m.FormatQuantums(status.Sold), Fees: m.FormatQuote(status.Fees), Orders: []quoteView{},
		Deleveraged: m.FormatQuantums(status.Deleveraged),
	}
	var bid, ask units.Subticks
	for _, o := range status.Orders {
		view.Orders = append(view.Orders, quoteView{o.ID.ClientId, o.Hash.String(), human.Side(o.Side), m.FormatPrice(o.Subticks), m.FormatSize(o.Quantums), o.Status})
		switch {
		case o.Status == tracker.PendingPlace:
		case o.Side == client.Buy:
			bid = max(bid, o.Subticks)
		default:
			ask = min(cmp.Or(ask, o.Subticks), o.Subticks)
		}
	}
	if status.Refusal != nil {
		refusal := client.Typed(status.Refusal)
		view.Refusal = l.humanize(refusal)
		if errors.Is(refusal, exchange.ErrInsufficientFunds) || errors.Is(refusal, clob.ErrRateLimited) {
			view.Refusal += "; " + LessOrDeposit
		}
	}
	if l.json {
		_ = l.print(view, nil)
		return
	}
	price := func(p units.Subticks) string {
		if p == 0 {
			return "-"
		}
		return m.FormatPrice(p)
	}
	text := fmt.Sprintf("%s %s | block %d | %s / %s | %d orders | position %s | %d fills",
		m.Ticker, view.State, view.Height, price(bid), price(ask), len(view.Orders), view.Position, view.Fills)
	if !status.Deleveraged.IsZero() {
		text += " | " + view.Deleveraged + " deleveraged"
	}
	l.write(view, text)
}

func (l *statusLine) write(view makerView, text string) {
	out := l.cmd.OutOrStdout()
	if view.Refusal != "" && l.last.Refusal == "" {
		l.close()
		fmt.Fprintln(out, "Refused:", view.Refusal)
	}
	if width, _, ok := terminalSize(out); ok {
		fmt.Fprintf(out, "\r%.*s\x1b[K", width-1, text)
		l.open = true
	} else if view.State != l.last.State || view.Fills != l.last.Fills || view.Position != l.last.Position ||
		len(view.Orders) != len(l.last.Orders) || time.Since(l.written) > logInterval {
		l.written = time.Now()
		fmt.Fprintln(out, l.written.UTC().Format(time.RFC3339), text)
	}
	l.last = view
}

func (l *statusLine) close() {
	if l.open {
		fmt.Fprintln(l.cmd.OutOrStdout())
	}
	l.open = false
}

func terminalSize(out io.Writer) (width, height int, ok bool) {
	file, ok := out.(*os.File)
	if !ok {
		return 0, 0, false
	}
	width, height, err := term.GetSize(int(file.Fd()))
	return width, height, err == nil && width > 0
}
