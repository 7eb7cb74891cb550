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
	// serial rises with each account that the Watch takes on. That is roughly their order in memory, in which
	// many can be read several times faster than in any other.
	serial  uint64
	flagged bool
	// Most accounts' lists fit in here, which spares each look two more places in memory.
	legRoom     [2]*leg
	troubleRoom [1]*backing.Trouble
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
		w.lastSerial++
		a = &account{serial: w.lastSerial}
		a.legs, a.troubles = a.legRoom[:0], a.troubleRoom[:0]
		w.accounts[latest.Id] = a
	}
	a.Account = latest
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
	w.look(a, keepOld)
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
