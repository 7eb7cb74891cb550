// Package watch keeps, in memory, what a block must know about all positions without reading them all:
// which backings are unhealthy, and whom a close-out deleverages first.
//
// Each position has an alarm at a price that its backing can stand. A move sounds only the alarms that it
// passes, and those backings are valued again. Where the alarms stand differs between nodes, by when each
// started; which backings are reported never does, since that is decided by valuing them.
package watch

import (
	"cmp"
	"maps"
	"slices"

	"github.com/tidwall/btree"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/backing"
	"github.com/clobchain/clobchain/x/internal/state"
)

// Watch follows the subaccounts that have a position. It is not safe for concurrent use: other goroutines read Queues.
type Watch struct {
	ledger   *state.Ledger
	accounts map[types.SubaccountId]*account
	markets  map[uint32]*market
	// flagged are the accounts that are unhealthy, or too near it for an alarm. They are valued whenever one of their markets changes.
	flagged bySerial
	// owingBalance are those among them with an isolated debt that reaches the balance. How much of it they can
	// pay is all that depends on an initial ratio, which each close-out may change by way of the open interest.
	owingBalance bySerial
	lastSerial   uint64
}

type bySerial = btree.Map[uint64, *account]

// Build returns the Watch of the stored state.
func Build(l *state.Ledger) *Watch {
	w := &Watch{ledger: l, accounts: map[types.SubaccountId]*account{}, markets: map[uint32]*market{}}
	must.Do(l.Store().Exposed.Walk(l.Ctx(), nil, func(key state.AccountKey) (bool, error) {
		subaccount, err := l.Store().Subaccounts.Get(l.Ctx(), key)
		if err == nil {
			w.follow(&state.Account{Subaccount: subaccount})
		}
		return false, err
	}))
	return w
}

// Sync brings the Watch up to a Ledger: its prices, its markets and the subaccounts that it has moved. No
// item may be open. Each Ledger that changes a market must be synced after its last change.
func (w *Watch) Sync(l *state.Ledger) {
	repriced, old := w.ledger == l, reuseOld
	if repriced {
		old = keepOld
	}
	w.ledger = l
	var changed []*market
	newInitial := false
	for _, m := range w.markets {
		if m.refresh(l, repriced) {
			changed = append(changed, m)
		}
		initial := backing.InitialRatio(m.Market)
		newInitial, m.initial = newInitial || initial != m.initial, initial
	}
	for _, a := range l.TakeMoved() {
		w.follow(a)
	}
	if len(changed) > 0 {
		w.lookAfter(changed, old)
	}
	if newInitial {
		w.lookAtAll(w.owingBalance.Values(), old)
	}
}

// Reassess values every flagged account again. New terms can change a backing that has no position in their market.
func (w *Watch) Reassess() { w.lookAtAll(w.flagged.Values(), keepOld) }

func (w *Watch) lookAtAll(accounts []*account, old oldTroubles) {
	for _, a := range accounts {
		w.look(a, old)
	}
}

// lookAfter values the flagged accounts of the markets that have changed, and those whose alarms have sounded.
func (w *Watch) lookAfter(changed []*market, old oldTroubles) {
	var sounded []alarmed
	for _, m := range changed {
		m.changed = true
		sounded = m.shorts.takeSounded(m.longs.takeSounded(sounded))
	}
	for _, a := range w.flagged.Values() {
		if slices.ContainsFunc(a.legs, func(g *leg) bool { return g.market.changed }) {
			w.look(a, old)
		}
	}
	slices.SortFunc(sounded, func(x, y alarmed) int { return cmp.Compare(x.serial, y.serial) })
	for _, s := range slices.Compact(sounded) {
		w.look(s.account, old)
	}
	for _, m := range changed {
		m.changed = false
	}
}

// Troubles returns the backings below their maintenance margin, in an order that differs between nodes.
// Nobody may change them, or their accounts. They stay as they are until the Watch is synced to another Ledger.
func (w *Watch) Troubles() []*backing.Trouble {
	troubles := make([]*backing.Trouble, 0, w.flagged.Len())
	w.flagged.Scan(func(_ uint64, a *account) bool {
		troubles = append(troubles, a.troubles...)
		return true
	})
	return troubles
}

// TroubleOf returns a backing's Trouble, or nil if it is healthy.
func (w *Watch) TroubleOf(id backing.ID) *backing.Trouble {
	if a := w.accounts[id.Subaccount]; a != nil {
		for _, t := range a.troubles {
			if t.ID == id {
				return t
			}
		}
	}
	return nil
}

// DebtIn returns the debts that wait in an open market.
func (w *Watch) DebtIn(marketID uint32) units.Amount { return w.markets[marketID].debt }

// OpenMarkets returns the markets that have positions, or had some earlier in the block, by id. They
// are for reading: a Ledger has the ones to change.
func (w *Watch) OpenMarkets() []*state.Market {
	var open []*state.Market
	for _, id := range slices.Sorted(maps.Keys(w.markets)) {
		open = append(open, w.KnownMarket(id))
	}
	return open
}

// HasPositions reports whether anyone has a position in a market.
func (w *Watch) HasPositions(marketID uint32) bool {
	m := w.markets[marketID]
	return m != nil && m.longs.queue.Len()+m.shorts.queue.Len() > 0
}

// EndBlock forgets the markets that have no positions, and returns the queues as they stand.
func (w *Watch) EndBlock() Queues {
	maps.DeleteFunc(w.markets, func(id uint32, _ *market) bool { return !w.HasPositions(id) })
	w.ledger = nil
	return w.queues()
}

// KnownMarket implements backing.Markets.
func (w *Watch) KnownMarket(id uint32) *state.Market {
	if m := w.markets[id]; m != nil {
		return m.Market
	}
	return w.ledger.KnownMarket(id)
}

// CanTrade implements backing.Markets.
func (w *Watch) CanTrade(m *state.Market) bool { return w.ledger.CanTrade(m) }
