package watch

import (
	"slices"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/backing"
	"github.com/clobchain/clobchain/x/internal/state"
)

// account is a subaccount that has a position.
type account struct {
	// Account is that of the last Ledger that moved it. Its derivative orders may be out of date.
	*state.Account
	legs     []*leg
	troubles []*backing.Trouble
	// flag is its place in the Watch's flagged, from 1, or 0.
	flag int
}

// leg is an open position.
type leg struct {
	account   *account
	market    *market
	quantums  int64
	entryCost units.Amount
	place     place
	// alarm is the level of its side below which its backing needs a look.
	alarm units.Amount
	// armed is its place in its side's alarms, from 1, or 0.
	armed int
}

func (g *leg) side() *side { return g.market.side(g.quantums) }

// follow takes over a subaccount as it now stands.
func (w *Watch) follow(latest *state.Account) {
	a := w.accounts[latest.Id]
	if a == nil {
		if !latest.HasExposure() {
			return
		}
		a = &account{}
		w.accounts[latest.Id] = a
	}
	a.Account = latest
	w.setTroubles(a, nil)
	a.legs = slices.DeleteFunc(a.legs, func(g *leg) bool {
		p := a.Position(g.market.Id)
		if p != nil && p.Quantums != 0 && p.Quantums > 0 == (g.quantums > 0) {
			return false
		}
		g.disarm()
		g.side().queue.Delete(g.place)
		return true
	})
	for _, p := range a.Positions {
		if p.Quantums != 0 {
			w.legOf(a, p).resize(p)
		}
	}
	w.look(a)
	if len(a.legs) == 0 {
		delete(w.accounts, a.Id)
	}
}

func (w *Watch) legOf(a *account, p *types.Position) *leg {
	for _, g := range a.legs {
		if g.market.Id == p.MarketId {
			return g
		}
	}
	g := &leg{account: a, market: w.market(p.MarketId)}
	a.legs = append(a.legs, g)
	return g
}

func (g *leg) resize(p *types.Position) {
	if g.quantums == p.Quantums && g.entryCost == p.EntryCost {
		return
	}
	was, isNew := g.place, g.quantums == 0
	g.quantums, g.entryCost = p.Quantums, p.EntryCost
	g.place = place{rank: rankOf(&g.market.Market.Market, p), id: g.account.Id, account: g.account}
	if g.place == was {
		return
	}
	if !isNew {
		g.side().queue.Delete(was)
	}
	g.side().queue.Set(g.place)
}

// look values each of an account's backings, and sets its alarms or flags it.
func (w *Watch) look(a *account) {
	var troubles []*backing.Trouble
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
			troubles = append(troubles, b.Assess(health))
		}
		armed = armed && a.arm(b, health.Equity.Sub(health.Maintenance))
	}
	if !armed {
		for _, g := range a.legs {
			g.disarm()
		}
	}
	w.setTroubles(a, troubles)
	w.setFlag(a, !armed)
}

func (w *Watch) setTroubles(a *account, troubles []*backing.Trouble) {
	for _, t := range a.troubles {
		for _, share := range t.Debts {
			m := w.markets[share.MarketID]
			m.debt = m.debt.Sub(share.Debt)
		}
	}
	a.troubles = troubles
	for _, t := range troubles {
		for _, share := range t.Debts {
			m := w.markets[share.MarketID]
			m.debt = m.debt.Add(share.Debt)
		}
	}
}

func (w *Watch) setFlag(a *account, flagged bool) {
	switch {
	case flagged && a.flag == 0:
		w.flagged = append(w.flagged, a)
		a.flag = len(w.flagged)
	case !flagged && a.flag != 0:
		last := w.flagged[len(w.flagged)-1]
		w.flagged[a.flag-1], last.flag = last, a.flag
		w.flagged[len(w.flagged)-1] = nil
		w.flagged, a.flag = w.flagged[:len(w.flagged)-1], 0
	}
}
