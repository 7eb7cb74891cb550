package model

import (
	"cmp"
	"slices"
)

// debts has what each market's position carries of a debt, by market id.
type debts map[uint32]Int

// shareDebt goes by what each position has lost. If none has lost anything it goes by maintenance margin,
// among the positions that can be closed if there are any.
func (w *World) shareDebt(b backing, debt Int) debts {
	if debt.Sign() <= 0 {
		return nil
	}
	bySize := func(m *Market, p *Position) Int { return most(m.maintenance(p), N(1)) }
	ifClosable := func(m *Market, p *Position) Int {
		if w.canClose(m) {
			return bySize(m, p)
		}
		return Int{}
	}
	for _, weight := range []func(*Market, *Position) Int{(*Market).lost, ifClosable, bySize} {
		total, shares := w.sum(b, weight), debts{}
		if total.Sign() == 0 {
			continue
		}
		for _, p := range w.backed(b) { // each takes its part of what is left, so the last takes all of that
			if own := weight(w.Market(p.Market), p); own.Sign() > 0 {
				shares[p.Market] = proRata(debt, own, total)
				debt, total = debt.Sub(shares[p.Market]), total.Sub(own)
			}
		}
		return shares
	}
	return nil
}

// lost counts from the cleared mark where there is a close-out level, and otherwise from the entry.
func (m *Market) lost(p *Position) Int {
	if !m.Risk.closesOut() || m.ClearedMark.Sign() == 0 {
		return m.profit(p, marks).loss()
	}
	return m.valueAt(p.Size, m.ClearedMark.Sub(m.Mark).Add(m.FundingIndex).Sub(m.clearedIndex)).gain()
}

// canClose is also true for a future that has just expired, where close-outs still deleverage.
func (w *World) canClose(m *Market) bool {
	return w.canTrade(m) || m.isExpiring() && m.Risk.closesOut()
}

// debtsOf returns what funds would have to pay, after all else that the debt can reach.
func (w *World) debtsOf(b backing) debts {
	debt := w.health(b).debt().Sub(w.spotHolds(b))
	if debt.Sign() > 0 && !b.isCross() && w.Market(b.isolatedIn).Risk.ReachesBalance {
		debt = debt.Sub(w.collectable(b, w.Total(b.sub, b.denom)))
	}
	return w.shareDebt(b, debt)
}

// trouble is an unhealthy backing, as it stood when it was looked at.
type trouble struct {
	backing
	health    health
	debts     debts
	positions int
	// The markets in whose turn it is closed out and liquidated, or 0 where that cannot be done.
	closeOutIn, liquidateIn uint32
}

// troubleOf returns nil for a backing that is healthy or has no position.
func (w *World) troubleOf(b backing) *trouble {
	t := &trouble{backing: b, health: w.health(b), positions: len(w.backed(b))}
	if t.health.isHealthy() || t.positions == 0 {
		return nil
	}
	t.debts = w.debtsOf(b)
	belowLevel := t.health.equity.Less(w.sum(b, (*Market).closeOutLevel))
	for _, m := range w.largestFirst(b, w.canClose) {
		if belowLevel && m.Risk.closesOut() && (t.debts == nil || t.debts[m.ID].Sign() > 0) {
			t.closeOutIn = cmp.Or(t.closeOutIn, m.ID)
		}
		if w.canTrade(m) && (t.debts == nil || !m.Risk.closesOut()) {
			t.liquidateIn = cmp.Or(t.liquidateIn, m.ID)
		}
	}
	return t
}

// largestFirst returns the markets of some of a backing's positions, by maintenance margin.
func (w *World) largestFirst(b backing, keep func(*Market) bool) (markets []*Market) {
	for _, p := range w.backed(b) {
		markets = append(markets, w.Market(p.Market))
	}
	size := func(m *Market) Int { return m.maintenance(w.Position(b.sub, m)) }
	return sorted(Filter(markets, keep), func(x, y *Market) int { return size(y).cmp(size(x)) })
}

// troubles looks at every backing.
func (w *World) troubles() (found []*trouble) {
	var all []backing
	for _, p := range w.OpenPositions() {
		all = append(all, w.backingOf(p.Sub, w.Market(p.Market)))
	}
	for _, b := range slices.Compact(sorted(all, backing.compare)) {
		if t := w.troubleOf(b); t != nil {
			found = append(found, t)
		}
	}
	return found
}

// lanes sorts troubles by market, and in each by the money at stake. Stakes in different denoms do not
// compare, so each denom keeps the turns that its markets' ids give it, and serves its largest stake first.
func (w *World) lanes(troubles []*trouble, marketOf func(*trouble) uint32) (lanes [][]*trouble) {
	stake := func(t *trouble) Int { return t.health.maintenance.Add(t.health.debt()) }
	troubles = sorted(troubles, func(a, b *trouble) int {
		return cmp.Or(stake(b).cmp(stake(a)), a.health.equity.cmp(b.health.equity), a.compare(b.backing))
	})
	waiting := troubles
	for _, turn := range w.Markets {
		if !slices.ContainsFunc(troubles, func(t *trouble) bool { return marketOf(t) == turn.ID }) {
			continue
		}
		served := marketOf(find(waiting, func(t *trouble) bool { return t.denom == turn.Quote && marketOf(t) != 0 }))
		lanes = append(lanes, Filter(waiting, func(t *trouble) bool { return marketOf(t) == served }))
		waiting = Filter(waiting, func(t *trouble) bool { return marketOf(t) != served })
	}
	return lanes
}

func (w *World) waitingDebts() debts {
	all := debts{}
	for _, t := range w.troubles() {
		for id, debt := range t.debts {
			all[id] = all[id].Add(debt)
		}
	}
	return all
}

// countDebts makes the mark of each market in which no debt waits its cleared mark.
func (w *World) countDebts() {
	waiting := w.waitingDebts()
	for _, m := range w.Markets {
		m.WaitingDebt = waiting[m.ID]
		switch {
		case !w.hasPositions(m):
			m.ClearedMark, m.clearedIndex = Int{}, Int{}
		case m.WaitingDebt.Sign() == 0:
			m.ClearedMark, m.clearedIndex = m.Mark, m.FundingIndex
		}
	}
	w.noteHalts()
}

func (w *World) noteHalts() {
	for _, m := range w.Markets {
		m.halted = m.WaitingDebt.Sign() > 0 && w.fundOf(m).Balance.Less(m.WaitingDebt)
	}
}
