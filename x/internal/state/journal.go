package state

import (
	"fmt"
	"runtime/debug"

	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/x/exchange/types"
)

// undoLog remembers the earlier values of things that are changed in place.
type undoLog[T any] []struct {
	at  *T
	was T
}

func (u *undoLog[T]) save(at *T) {
	*u = append(*u, struct {
		at  *T
		was T
	}{at, *at})
}

func (u *undoLog[T]) undo(length int) {
	for i := len(*u) - 1; i >= length; i-- {
		*(*u)[i].at = (*u)[i].was
	}
	*u = (*u)[:length]
}

// Undoer is other state that is changed in place, and is undone and committed with a Ledger's.
type Undoer interface {
	// Savepoint marks the present, for RollBack.
	Savepoint() int
	// RollBack undoes what was done since a savepoint.
	RollBack(savepoint int)
	// Commit makes what was done final.
	Commit()
}

// Attach makes the order book part of the Ledger's items.
func (l *Ledger) Attach(book Undoer) { l.book = book }

// Failures returns how many items have panicked so far.
func (l *Ledger) Failures() int { return l.failures }

// Revision returns a number that changes whenever a position or a market is about to.
func (l *Ledger) Revision() uint64 { return l.revision }

// journal holds what the open items have done, so that Try can take it back.
type journal struct {
	depth int
	// revision rises with each change to a position or a market.
	revision uint64
	// failures counts the items that have panicked.
	failures int

	subaccounts undoLog[types.Subaccount]
	balances    undoLog[types.Balance]
	positions   undoLog[types.Position]
	standings   undoLog[marketStanding]
	pools       undoLog[pool]
	deferred    []func()
	fills       []types.Fill
	events      []byte
	announced   sdk.Events
}

type savepoint struct {
	subaccounts, balances, positions, standings, pools, deferred, fills, events, announced, book int

	revision uint64
}

func (l *Ledger) savepoint() savepoint {
	p := savepoint{
		subaccounts: len(l.subaccounts), balances: len(l.balances), positions: len(l.positions), standings: len(l.standings), pools: len(l.pools),
		deferred: len(l.deferred), fills: len(l.fills), events: len(l.events), announced: len(l.announced), revision: l.revision,
	}
	if l.book != nil {
		p.book = l.book.Savepoint()
	}
	return p
}

func (l *Ledger) rollBack(p savepoint) {
	l.subaccounts.undo(p.subaccounts)
	l.balances.undo(p.balances)
	l.positions.undo(p.positions)
	l.standings.undo(p.standings)
	l.pools.undo(p.pools)
	if l.revision != p.revision {
		l.revision++
	}
	l.deferred, l.fills = l.deferred[:p.deferred], l.fills[:p.fills]
	l.events, l.announced = l.events[:p.events], l.announced[:p.announced]
	if l.book != nil {
		l.book.RollBack(p.book)
	}
}

func (l *Ledger) commit() {
	l.subaccounts, l.balances, l.positions, l.standings = l.subaccounts[:0], l.balances[:0], l.positions[:0], l.standings[:0]
	l.pools = l.pools[:0]
	for _, write := range l.deferred {
		write()
	}
	l.deferred = l.deferred[:0]
	l.countFills()
	l.setEventsAside()
	if l.book != nil {
		l.book.Commit()
	}
}

// Try runs work, and undoes all that it did through the Ledger and what is attached to it if it fails. Calls may nest.
func (l *Ledger) Try(work func() error) error {
	start := l.savepoint()
	l.depth++
	return l.finish(start, work())
}

func (l *Ledger) finish(start savepoint, err error) error {
	l.depth--
	if err != nil {
		l.rollBack(start)
	} else if l.depth == 0 {
		l.commit()
	}
	return err
}

// Isolate is Try for one item of a block step: a panic too is undone, reported and returned as
// ErrInternal. A message must use Try, since running out of gas is a panic.
func (l *Ledger) Isolate(step string, name func() string, work func() error) error {
	start, depth := l.savepoint(), l.depth+1
	l.depth = depth
	failure, err := recovered(work)
	l.depth = depth
	if failure == "" {
		return l.finish(start, err)
	}
	l.failures++
	// The cause may differ between nodes, so it goes only to the log.
	err = l.finish(start, types.ErrInternal.Wrapf("%s failed and was rolled back", step))
	item := name()
	l.ctx.Logger().Error("an item of a block step was rolled back", "step", step, "item", item, "cause", failure)
	l.Announce(&types.EventItemFailed{Step: step, Item: item})
	return err
}

// Item is Isolate for work that has no error of its own. It reports whether the work was done.
func (l *Ledger) Item(step string, name func() string, work func()) bool {
	return l.Isolate(step, name, func() error { work(); return nil }) == nil
}

func recovered(work func() error) (failure string, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			failure = fmt.Sprintf("%v\n%s", cause, debug.Stack())
		}
	}()
	return "", work()
}

// Defer runs write when the outermost open item has succeeded, and never if it is undone. It is for
// effects outside the Ledger, such as store writes.
func (l *Ledger) Defer(write func()) { l.deferred = append(l.deferred, write) }
