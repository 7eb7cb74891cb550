package state

import (
	"math"

	storetypes "cosmossdk.io/store/types"

	"github.com/clobchain/clobchain/internal/must"
)

func (l *Ledger) noteMoved(a *Account) {
	if !a.moved {
		a.moved, l.moved = true, append(l.moved, a)
	}
}

// TakeMoved returns the subaccounts whose equity or positions may have changed since it was last called.
// Those that are not taken before a Flush are left for RecallMoved.
func (l *Ledger) TakeMoved() []*Account {
	moved := l.moved
	for _, a := range moved {
		a.moved = false
	}
	l.moved = nil
	return moved
}

// RecallMoved adds to the next TakeMoved what the block's earlier Ledgers have left, such as those of its
// messages. The note of a transaction that failed went with its other writes.
func (l *Ledger) RecallMoved() {
	for _, key := range FirstKeys(l.ctx, l.env.Store.Moved, nil, math.MaxInt) {
		l.noteMoved(l.Account(IDOf(key)))
		must.Do(l.env.Store.Moved.Remove(l.ctx, key))
	}
}

// writeMoved uses no gas, so that an estimate holds whether or not a position is opened before the transaction runs.
func (l *Ledger) writeMoved() {
	for _, a := range l.TakeMoved() {
		if a.storedExposed || a.HasExposure() {
			must.Do(l.env.Store.Moved.Set(l.ctx.WithGasMeter(storetypes.NewInfiniteGasMeter()), KeyOf(a.Id)))
		}
	}
}
