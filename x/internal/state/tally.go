package state

import "github.com/clobchain/clobchain/x/exchange/types"

// incentives is a Ledger's link to discounts and rewards. One that makes no fill never asks for them.
type incentives struct {
	asked bool
	tally types.Tally
}

// Tally returns the block's discounts and rewards, or nil if there are none.
func (l *Ledger) Tally() types.Tally {
	if !l.incentives.asked && l.env.Incentives != nil {
		l.incentives = incentives{true, l.env.Incentives.OpenTally(l.ctx)}
	}
	return l.incentives.tally
}

// CountFill has the Tally, which must not be nil, count a fill once no item can undo it.
func (l *Ledger) CountFill(fill types.Fill) { l.fills = append(l.fills, fill) }

func (l *Ledger) countFills() {
	for _, fill := range l.fills {
		l.incentives.tally.Count(fill)
	}
	l.fills = l.fills[:0]
}

func (i *incentives) flush() {
	if i.tally != nil {
		i.tally.Flush()
	}
}
