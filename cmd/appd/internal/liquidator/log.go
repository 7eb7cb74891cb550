package liquidator

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"sync"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// log tells what the bot does, a line at a time.
type log struct {
	out    io.Writer
	denoms client.Denoms
	// The notes of this round and the one before.
	notes, lastNotes []string

	// mu guards the output and the totals, which a stop reads while a round may still hang on the node.
	mu      sync.Mutex
	count   int
	rewards map[string]units.Amount
}

func (l *log) sayf(format string, args ...any) {
	l.mu.Lock()
	defer l.mu.Unlock()
	fmt.Fprintf(l.out, format+"\n", args...)
}

// notef is sayf for a state of affairs, which is told once however many rounds it lasts.
func (l *log) notef(format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	if _, told := slices.BinarySearch(l.lastNotes, text); !told {
		l.sayf("%s", text)
	}
	l.notes = append(l.notes, text)
}

func (l *log) endRound() {
	slices.Sort(l.notes)
	l.notes, l.lastNotes = nil, l.notes
}

func (l *log) sayLiquidated(height int64, m *exchange.Market, e *exchange.EventLiquidation) {
	l.mu.Lock()
	l.count, l.rewards[m.QuoteDenom] = l.count+1, l.rewards[m.QuoteDenom].Add(e.LiquidatorReward)
	l.mu.Unlock()
	l.sayf("Block %d: liquidated %s %s of %s, for a reward of %s",
		height, m.FormatSize(e.Quantums), m.Ticker, e.Subaccount.Name(), l.denoms.Format(e.LiquidatorReward, m.QuoteDenom))
}

func (l *log) sayTotals() {
	l.mu.Lock()
	text := fmt.Sprintf("Stopped. Liquidations: %d", l.count)
	for _, denom := range slices.Sorted(maps.Keys(l.rewards)) {
		text += ", rewards: " + l.denoms.Format(l.rewards[denom], denom)
	}
	l.mu.Unlock()
	l.sayf("%s", text)
}
