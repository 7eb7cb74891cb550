// Package state holds the exchange's accounts and markets. A Ledger is a working copy of them for one
// message or one block step: it reads each subaccount and market once, can undo any item of its work,
// and writes each changed value once. What may be done with them is for package clearing to say.
package state

import (
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/gogoproto/proto"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/internal/typedevent"
	"github.com/clobchain/clobchain/x/exchange/types"
)

// Env is what every Ledger works with.
type Env struct {
	Store     *Store
	Oracle    types.OracleKeeper
	Insurance types.InsuranceKeeper
	Events    types.EventRecorder
	// Incentives may be nil.
	Incentives types.IncentivesKeeper
}

// Ledger is not safe for concurrent use, and nothing else may write the exchange's store between its
// first read and Flush.
type Ledger struct {
	// Params are the exchange's parameters.
	Params types.Params
	// Height is that of the block in which the work takes effect: the next one, for a check or a simulation.
	Height int64
	// Now is the block's time, in Unix seconds.
	Now int64

	env  *Env
	ctx  sdk.Context
	book Undoer

	accounts map[types.SubaccountId]*Account
	markets  map[uint32]*Market
	prices   map[priceKey]price
	// lastAccount spares the lookup: one action asks for the same subaccount several times.
	lastAccount *Account
	// Lists, not the maps, give the order of everything that is written or reported.
	dirtyAccounts []*Account
	dirtyMarkets  []*Market
	moved         []*Account
	changedPools  []*pool

	// earlierEvents are the parts of the list before the journal's.
	earlierEvents [][]byte

	incentives incentives

	journal
}

// Open returns a Ledger over the state in ctx.
func (e *Env) Open(ctx sdk.Context) *Ledger {
	l := &Ledger{
		Params: must.Get(e.Store.Params.Get(ctx)), Height: ctx.BlockHeight(), Now: ctx.BlockTime().Unix(),
		env: e, ctx: ctx, accounts: map[types.SubaccountId]*Account{}, markets: map[uint32]*Market{},
	}
	l.Params.Clearing = l.Params.Clearing.OrDefault() // unset at a height before the upgrade that brought them
	if ctx.ExecMode() != sdk.ExecModeFinalize {
		l.Height++
	}
	return l
}

// Ctx returns the context that the Ledger reads and writes.
func (l *Ledger) Ctx() sdk.Context { return l.ctx }

// Store returns the stored state, which lacks what has not been flushed.
func (l *Ledger) Store() *Store { return l.env.Store }

// Emit adds an event to the block's list.
func (l *Ledger) Emit(event proto.Message) { l.events = l.env.Events.Append(l.events, event) }

// Announce adds an event to the block's list, and also emits it as a typed ABCI event. That costs far
// more, so short-term activity is never announced.
func (l *Ledger) Announce(event proto.Message) {
	l.Emit(event)
	l.AnnounceUnlisted(event)
}

// setEventsAside starts a new part of a long list, which growing would copy again and again. No item may be open.
func (l *Ledger) setEventsAside() {
	const partBytes = 120 << 10
	if len(l.events) >= partBytes {
		l.earlierEvents, l.events = append(l.earlierEvents, l.events), make([]byte, 0, partBytes+8<<10)
	}
}

// AnnounceUnlisted emits only the typed ABCI event, for a caller that gives the block's list a fuller one.
func (l *Ledger) AnnounceUnlisted(event proto.Message) {
	l.announced = append(l.announced, typedevent.New(event))
}

// Flush writes all changes and events. The Ledger can be used further. It must not be called inside Try.
func (l *Ledger) Flush() {
	l.commit()
	l.writeMoved()
	for _, a := range l.dirtyAccounts {
		l.writeAccount(a)
		l.setEventsAside()
	}
	for _, m := range l.dirtyMarkets {
		l.writeMarket(m)
	}
	for _, p := range l.changedPools {
		l.writePool(p)
	}
	l.incentives.flush()
	for _, part := range append(l.earlierEvents, l.events) {
		l.env.Events.Record(l.ctx, part)
	}
	l.ctx.EventManager().EmitEvents(l.announced)
	l.dirtyAccounts, l.dirtyMarkets, l.changedPools, l.earlierEvents, l.events, l.announced = nil, nil, nil, nil, nil, nil
}
