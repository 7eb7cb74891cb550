// Package watch keeps, in memory, what a block must know about all positions without reading them all:
// which backings are unhealthy, and whom a close-out deleverages first.
//
// Each position has an alarm at a price that its backing can stand. A move sounds only the alarms that it
// passes, and those backings are valued again. Where the alarms stand differs between nodes, by when each
// started; which backings are reported never does, since that is decided by valuing them.
package watch

import (
	"maps"
	"slices"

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
	flagged []*account
}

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
	repriced := w.ledger == l
	w.ledger = l
	var changed []*market
	for _, m := range w.markets {
		if m.refresh(l, repriced) {
			changed = append(changed, m)
		}
	}
	for _, a := range l.TakeMoved() {
		w.follow(a)
	}
	if len(changed) > 0 {
		w.lookAfter(changed)
	}
}

// Reassess values every flagged account again. New terms can change a backing that has no position in their market.
func (w *Watch) Reassess() {
	for _, a := range slices.Clone(w.flagged) {
		w.look(a)
	}
}

func (w *Watch) lookAfter(changed []*market) {
	for _, m := range changed {
		m.changed = true
	}
	for _, a := range slices.Clone(w.flagged) {
		if slices.ContainsFunc(a.legs, func(g *leg) bool { return g.market.changed }) {
			w.look(a)
		}
	}
	for _, m := range changed {
		m.changed = false
		for _, side := range []*side{&m.longs, &m.shorts} {
			// Each look moves the alarm to a level that has not been passed, or takes it away.
			for g := side.sounding(); g != nil; g = side.sounding() {
				w.look(g.account)
			}
		}
	}
}

// Troubles returns the backings below their maintenance margin, in an order that differs between nodes.
// Nobody may change them, or their accounts.
func (w *Watch) Troubles() []*backing.Trouble {
	troubles := make([]*backing.Trouble, 0, len(w.flagged))
	for _, a := range w.flagged {
		troubles = append(troubles, a.troubles...)
	}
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
