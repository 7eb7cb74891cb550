// Package engine is the one path on which an order is validated, funded, filled and removed, whatever
// its kind, its market or the message that brought it.
//
// A Session serves either one stateful message, when it works on the store and leaves notes for the
// MemClob, or a block step, when it changes the MemClob too.
package engine

import (
	"crypto/sha256"
	"slices"

	storetypes "cosmossdk.io/store/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/gogoproto/proto"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/clob/internal/store"
	"github.com/clobchain/clobchain/x/clob/memclob"
	"github.com/clobchain/clobchain/x/clob/types"
	"github.com/clobchain/clobchain/x/internal/clearing"
	"github.com/clobchain/clobchain/x/internal/state"
)

// Order is an order as a Session works on it, in the MemClob or not.
type Order = memclob.Order

// Env is what every Session works with.
type Env struct {
	Key, TransientKey storetypes.StoreKey
	Exchange          *clearing.Env
	// Guard, if set, may refuse any order that is about to be accepted.
	Guard func(sdk.Context, *types.Order) error
}

// Store returns the module's state in a context.
func (e *Env) Store(ctx sdk.Context) store.Store { return store.New(ctx.KVStore(e.Key)) }

// Notes returns the notes of a context's block.
func (e *Env) Notes(ctx sdk.Context) store.Notes {
	return store.NewNotes(ctx.TransientStore(e.TransientKey))
}

// Session is a working copy of the orders, on top of a Ledger whose Try and Isolate undo both.
type Session struct {
	*state.Ledger
	env    *Env
	ctx    sdk.Context
	store  store.Store
	notes  store.Notes
	params types.Params

	// For a message.
	view func() *memclob.View
	tx   [sha256.Size]byte

	// For a block step.

	// House has the exchange's steps that run between the book's own.
	House    *clearing.House
	mem      *memclob.MemClob
	counters types.Counters
	lane     *laneTx
	quotas   quotas
	toTrim   []trimRequest

	// loaded has the stateful orders that the open item has read or changed, which the store may not have yet.
	loaded map[types.OrderId]*Order
	undo   []undoEntry

	// The two commonest events. Each is encoded at once, so one of each serves them all.
	placed  types.EventShortTermOrderPlaced
	removed types.EventOrderRemoved
}

type undoEntry struct {
	order   *Order
	was     types.OrderState
	tradeID uint64
}

func (e *Env) open(ctx sdk.Context) *Session {
	s := &Session{Ledger: e.Exchange.Open(ctx), env: e, ctx: ctx, store: e.Store(ctx), notes: e.Notes(ctx), loaded: map[types.OrderId]*Order{}}
	s.params = s.store.Params()
	s.Attach(book{s})
	return s
}

// ForMessage returns a Session for a stateful message. view gives the committed book, if it is needed.
func (e *Env) ForMessage(ctx sdk.Context, view func() *memclob.View) *Session {
	s := e.open(ctx)
	s.view, s.tx = view, sha256.Sum256(ctx.TxBytes())
	return s
}

// ForBlock returns a Session that works on the MemClob.
func (e *Env) ForBlock(ctx sdk.Context, mem *memclob.MemClob) *Session {
	s := e.open(ctx)
	s.mem, s.counters, s.quotas = mem, s.store.Counters(), quotas{}
	s.House = e.Exchange.House(s.Ledger, book{s})
	return s
}

// get returns the order with an id. One that is not known has no status. Work on what it returns within
// the same item.
func (s *Session) get(id *types.OrderId) *Order {
	if o := s.find(id); o != nil {
		return o
	}
	if s.lane != nil && !id.Kind.IsStateful() {
		o := s.mem.NewOrder() // between short-term actions nobody holds an order, so it may be a released one
		o.Order.Id = *id
		return o
	}
	o := &Order{}
	if o.Order.Id = *id; id.Kind.IsStateful() {
		s.store.Order(*id, &o.OrderState)
		s.loaded[*id] = o
	}
	return o
}

// find is get for the orders that are in memory. It returns nil for any other.
func (s *Session) find(id *types.OrderId) *Order {
	if id.Kind.IsStateful() {
		if o := s.loaded[*id]; o != nil {
			return o
		}
	}
	if s.mem != nil {
		return s.mem.Get(id)
	}
	return nil
}

// statefulOrders returns a subaccount's live stateful orders in a market, or in all for 0, by id.
func (s *Session) statefulOrders(a *state.Account, marketID uint32) (orders []*Order) {
	if a.StatefulOrderCount == 0 {
		return nil
	}
	belongs := func(o *Order) bool {
		id := &o.Order.Id
		return o.IsLive() && id.Kind.IsStateful() && id.Subaccount == a.Id && (marketID == 0 || id.MarketId == marketID)
	}
	stored := slices.Collect(s.store.WaitingOrders(a.Id, marketID))
	if s.mem == nil {
		stored = slices.AppendSeq(stored, s.store.BookedOrders(a.Id, marketID))
	} else {
		orders = s.mem.Orders(a.Id, belongs)
	}
	for _, draft := range stored {
		if s.find(&draft.Order.Id) == nil {
			s.loaded[draft.Order.Id] = &Order{OrderState: *draft}
		}
	}
	for _, o := range s.loaded {
		if belongs(o) {
			orders = append(orders, o)
		}
	}
	slices.SortFunc(orders, memclob.ByID)
	return slices.Compact(orders)
}

// shortTermOrders returns its short-term ones. It needs the MemClob.
func (s *Session) shortTermOrders(a *state.Account, marketID uint32) []*Order {
	if a.ShortTermOrderCount == 0 {
		return nil
	}
	return s.mem.Orders(a.Id, func(o *Order) bool {
		return o.Order.Id.Kind == types.ORDER_KIND_SHORT_TERM && (marketID == 0 || o.Order.Id.MarketId == marketID)
	})
}

// allOrders returns both.
func (s *Session) allOrders(a *state.Account, marketID uint32) []*Order {
	return append(s.shortTermOrders(a, marketID), s.statefulOrders(a, marketID)...)
}

// change is the only way in which an order's state changes. It keeps what follows from that state: the
// hold, the subaccount's counts, the place in the MemClob, and the means to undo it. It returns how
// much more the order holds.
func (s *Session) change(o *Order, edit func()) (taken units.Amount) {
	id := &o.Order.Id
	a, m := s.Account(id.Subaccount), s.KnownMarket(id.MarketId)
	was, wasLive := FootprintOf(&m.Market, &o.OrderState), o.IsLive()
	s.undo = append(s.undo, undoEntry{o, o.OrderState, s.counters.LastTradeId})
	if id.Kind.IsStateful() {
		s.loaded[*id] = o
	}

	edit()

	o.Held = HeldBy(&m.Market, &o.OrderState)
	is := FootprintOf(&m.Market, &o.OrderState)
	taken = clearing.Rehold(s.Ledger, a, m, o.Order.Side, &was, &is)
	if count := CountOf(&a.Subaccount, id.Kind); count != nil && wasLive != o.IsLive() {
		s.Edit(a)
		*count += is.Orders - was.Orders
	}
	if s.mem != nil {
		s.mem.Sync(o)
	}
	return taken
}

// nextSequence returns the next place in time. A message gets 0, and EndBlock gives the place.
func (s *Session) nextSequence() uint64 {
	if s.mem == nil {
		return 0
	}
	s.counters.LastSequence++
	return s.counters.LastSequence
}

// report records an event about an order, as an ABCI event too if the order is stateful.
func (s *Session) report(o *Order, event proto.Message) {
	if o.Order.Id.Kind.IsStateful() {
		s.Announce(event)
	} else {
		s.Emit(event)
	}
}

// book is the Session as the Ledger and the House see it.
type book struct{ *Session }

func (s book) Savepoint() int { return len(s.undo) }

func (s book) RollBack(savepoint int) {
	for i := len(s.undo) - 1; i >= savepoint; i-- {
		entry := &s.undo[i]
		if entry.order.OrderState, s.counters.LastTradeId = entry.was, entry.tradeID; s.mem != nil {
			s.mem.Sync(entry.order)
		}
	}
	s.undo = s.undo[:savepoint]
}

// Commit writes each changed stateful order once. Its first undo entry is what the store has.
func (s book) Commit() {
	for i := range s.undo {
		o := s.undo[i].order
		if id := &o.Order.Id; id.Kind == types.ORDER_KIND_SHORT_TERM {
			s.mem.Release(o)
		} else if id.Kind.IsStateful() && s.loaded[*id] != nil {
			delete(s.loaded, *id)
			s.store.PutOrder(&s.undo[i].was, &o.OrderState)
			if s.mem == nil {
				s.noteChange(&s.undo[i].was, o)
			}
		}
	}
	s.undo = s.undo[:0]
	if len(s.loaded) > 0 {
		s.loaded = map[types.OrderId]*Order{}
	}
}

func (s *Session) noteChange(was *types.OrderState, o *Order) {
	note := store.Note{Tx: s.tx, Kind: store.NoteChanged, ID: o.Order.Id}
	// An order that arrived earlier in this block and has kept its hash keeps that place too.
	if arrived := was.Sequence == 0 && was.Hash == o.Hash; o.IsLive() && o.Sequence == 0 && !arrived {
		note.Kind = store.NoteArrived
	}
	s.notes.Add(note)
	if terms := &o.Order; o.IsQueued() && !terms.IsImmediate() {
		best := s.notes.BestOffer(terms.Id.MarketId, terms.Side)
		if better := memclob.BetterPrice(terms.Side, best, terms.Subticks); better != best {
			s.notes.SetBestOffer(terms.Id.MarketId, terms.Side, better)
		}
	}
}
