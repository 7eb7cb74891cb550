package watch

import (
	"slices"

	"github.com/clobchain/clobchain/x/internal/backing"
)

// oldTroubles says what a look does with the Troubles of the look before.
type oldTroubles int

const (
	// keepOld leaves them as they were, for a block step that has put them in order.
	keepOld oldTroubles = iota
	// reuseOld writes over them. A crash would otherwise make garbage of all of them in each block.
	reuseOld
)

// look values each of an account's backings, and sets its alarms or flags it.
func (w *Watch) look(a *account, old oldTroubles) {
	w.uncount(a)
	spare := 0
	if old == reuseOld {
		spare = len(a.troubles)
	}
	a.troubles = a.troubles[:0]
	armed := true
	var crossDenoms [2]string
	done := crossDenoms[:0]
	for _, g := range a.legs {
		b := backing.Of(w, a.Account, g.market.Market)
		if b.IsCross() {
			if slices.Contains(done, b.Denom) {
				continue
			}
			done = append(done, b.Denom)
		}
		health := b.Health()
		if !health.IsHealthy() {
			a.addTrouble(b, health, spare)
		}
		armed = armed && a.arm(b, health.Equity.Sub(health.Maintenance))
	}
	if !armed {
		for _, g := range a.legs {
			g.disarm()
		}
	}
	w.count(a)
	w.setFlag(a, !armed)
}

// addTrouble writes over the Trouble that stood in the same place, if that is one of so many spare ones.
func (a *account) addTrouble(b backing.Backing, health backing.Health, spare int) {
	if at := len(a.troubles); at < spare {
		a.troubles = a.troubles[:at+1]
		a.troubles[at].Reassess(b, health)
		return
	}
	a.troubles = append(a.troubles, b.Assess(health))
}

// count adds an account's troubles to the sums over all accounts, and uncount takes them out.
func (w *Watch) count(a *account) {
	for _, t := range a.troubles {
		for _, share := range t.Debts {
			m := w.markets[share.MarketID]
			m.debt = m.debt.Add(share.Debt)
		}
		if !t.IsCross() && t.Equity.IsNegative() && w.markets[t.IsolatedIn].RiskTerms.IsolatedDebtReachesBalance {
			w.owingBalance.Set(a.serial, a)
		}
	}
}

func (w *Watch) uncount(a *account) {
	for _, t := range a.troubles {
		for _, share := range t.Debts {
			m := w.markets[share.MarketID]
			m.debt = m.debt.Sub(share.Debt)
		}
	}
	w.owingBalance.Delete(a.serial)
}

func (w *Watch) setFlag(a *account, flagged bool) {
	switch {
	case flagged && !a.flagged:
		w.flagged.Set(a.serial, a)
	case !flagged && a.flagged:
		w.flagged.Delete(a.serial)
	}
	a.flagged = flagged
}
