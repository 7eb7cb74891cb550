// Package clearing has the rules by which money moves: holds, fills, margin, funding, liquidation, close-out
// and settlement. Equity at the mark decides all of them.
//
// The rules that a message needs are functions over a state.Ledger. The block steps need the order book and
// the watch too, and are methods of House.
package clearing

import (
	"sync"

	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/x/internal/state"
	"github.com/clobchain/clobchain/x/internal/watch"
)

// keptQueues is how many heights' deleveraging queues are kept. A query whose context was made just before
// a commit still finds those that go with its state.
const keptQueues = 4

// Env is the exchange's state with what the block steps keep in memory.
type Env struct {
	*state.Env
	// WithBook runs work on a House that has the order book. The order book's keeper sets it.
	WithBook func(ctx sdk.Context, work func(*House))

	watch *watch.Watch
	// watched is the height after which the watch stands, or 0 during a block.
	watched int64

	// mu guards queues, which queries read.
	mu     sync.Mutex
	queues map[int64]watch.Queues
}

// Invalidate makes the next block rebuild the watch. Call it when the store has been changed from outside.
func (e *Env) Invalidate() { e.watch = nil }

// StartBlock rebuilds the watch unless it stands at the block before: after a start, a state sync, or a
// block that was run and not committed.
func (e *Env) StartBlock(ctx sdk.Context) {
	if e.watch == nil || e.watched != ctx.BlockHeight()-1 {
		e.watch = watch.Build(e.Open(ctx))
	}
	e.watched = 0
}

// FinishBlock comes after the block's last change to the exchange.
func (e *Env) FinishBlock(ctx sdk.Context) {
	e.watched = ctx.BlockHeight()
	queues := e.watch.EndBlock()
	e.mu.Lock()
	defer e.mu.Unlock()
	e.keepQueues(e.watched, queues)
}

func (e *Env) keepQueues(height int64, queues watch.Queues) {
	if e.queues == nil {
		e.queues = map[int64]watch.Queues{}
	}
	e.queues[height] = queues
	for old := range e.queues {
		if old <= height-keptQueues {
			delete(e.queues, old)
		}
	}
}

// QueuesAt returns the deleveraging queues of a query's state, or false if that is too old. A node that has
// not run a block yet builds them, once.
func (e *Env) QueuesAt(ctx sdk.Context) (watch.Queues, bool) {
	e.mu.Lock()
	defer e.mu.Unlock()
	height, latest := ctx.BlockHeight(), int64(0)
	for kept := range e.queues {
		latest = max(latest, kept)
	}
	if height > latest {
		e.keepQueues(height, watch.Build(e.Open(ctx)).EndBlock())
	}
	queues, kept := e.queues[height]
	return queues, kept
}

// Handle carries an Env inside the exchange's keeper. It has nothing exported, so the keeper can pass
// through a chain's wiring to the order book, and only code that imports this package can open it.
type Handle struct{ env *Env }

// NewHandle wraps an Env.
func NewHandle(env *Env) Handle { return Handle{env} }

func (h Handle) clearingEnv() *Env { return h.env }

// EnvOf returns the Env of whatever embeds a Handle.
func EnvOf(holder interface{ clearingEnv() *Env }) *Env { return holder.clearingEnv() }
