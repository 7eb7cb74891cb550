package model

import "cmp"

// backing is one isolated position, or all of a subaccount's cross positions in a denom with its balance.
type backing struct {
	sub   Sub
	denom string
	// isolatedIn is a market's id, or 0 for cross.
	isolatedIn uint32
}

func cross(sub Sub, denom string) backing { return backing{sub: sub, denom: denom} }

func (b backing) isCross() bool { return b.isolatedIn == 0 }

func (b backing) compare(other backing) int {
	return cmp.Or(b.sub.Compare(other.sub), cmp.Compare(b.denom, other.denom), cmp.Compare(b.isolatedIn, other.isolatedIn))
}

func (w *World) backingOf(sub Sub, m *Market) backing {
	if w.IsIsolated(sub, m) {
		return backing{sub, m.Quote, m.ID}
	}
	return cross(sub, m.Quote)
}

// backed returns a backing's open positions, by market.
func (w *World) backed(b backing) []*Position {
	return Filter(w.positionsOf(b.sub), func(p *Position) bool { return w.backingOf(b.sub, w.Market(p.Market)) == b })
}

// prices says what positions are valued at.
type prices int

const (
	marks prices = iota
	// cautious takes the worse of the mark and the cleared mark.
	cautious
	// cautiousIfHalted does so only where a market's debts exceed its fund.
	cautiousIfHalted
)

func (m *Market) priceOf(p *Position, at prices) Int {
	switch {
	case at == marks || at == cautiousIfHalted && !m.halted || m.ClearedMark.Sign() == 0:
		return m.Mark
	case p.Size > 0:
		return least(m.Mark, m.ClearedMark)
	}
	return most(m.Mark, m.ClearedMark)
}

// profit is unrealised, and after funding that is not settled yet.
func (m *Market) profit(p *Position, at prices) Int {
	return m.valueAt(p.Size, m.priceOf(p, at)).Sub(p.Cost).Add(m.valueAt(p.Size, p.fundingIndex.Sub(m.FundingIndex)))
}

// Worth returns a position's margin and unrealised profit at the mark.
func (m *Market) Worth(p *Position) Int { return p.Margin.Add(m.profit(p, marks)) }

func (m *Market) notional(p *Position, at prices) Int {
	return m.valueAt(p.Size, m.priceOf(p, at)).Abs()
}

func (m *Market) maintenance(p *Position) Int { return m.notional(p, marks).ppmCeil(m.Maintenance) }

// target is the equity for a position at which a liquidation stops.
func (m *Market) target(p *Position) Int {
	return m.notional(p, marks).ppmCeil(m.Maintenance + (m.Initial-m.Maintenance)*m.Risk.Target/million)
}

func (m *Market) closeOutLevel(p *Position) Int { return m.maintenance(p).ppmFloor(m.Risk.CloseOut) }

// sum adds a figure up over a backing's positions.
func (w *World) sum(b backing, figure func(*Market, *Position) Int) (total Int) {
	for _, p := range w.backed(b) {
		total = total.Add(figure(w.Market(p.Market), p))
	}
	return total
}

type health struct{ equity, initial, maintenance Int }

func (h health) isHealthy() bool { return !h.equity.Less(h.maintenance) }
func (h health) debt() Int       { return h.equity.loss() }

// isWorseThan reports whether h has less equity for its maintenance margin.
func (h health) isWorseThan(other health) bool {
	return h.equity.Mul(other.maintenance).Less(other.equity.Mul(h.maintenance))
}

func (w *World) health(b backing) health { return w.healthAt(b, marks) }

// healthAt counts, for cross, also the balance less spot holds and what cross markets owe.
func (w *World) healthAt(b backing, at prices) (h health) {
	if b.isCross() {
		h.equity = w.Total(b.sub, b.denom).Sub(w.spotHolds(b)).Add(w.crossClaims(b))
	}
	for _, p := range w.backed(b) {
		m := w.Market(p.Market)
		h.equity = h.equity.Add(p.Margin).Add(m.profit(p, at))
		h.initial = h.initial.Add(m.notional(p, at).ppmFloor(w.initialRatio(m)))
		h.maintenance = h.maintenance.Add(m.notional(p, at).ppmCeil(m.Maintenance))
	}
	return h
}

func (w *World) spotHolds(b backing) (held Int) {
	for _, m := range w.Markets {
		if m.IsSpot() && b.isCross() {
			held = held.Add(w.held(b.sub, m, b.denom))
		}
	}
	return held
}

func (w *World) crossClaims(b backing) (owed Int) {
	for _, m := range w.Markets {
		owed = owed.Add(sumClaims(Filter(m.Claims, func(c Claim) bool { return c.To == b.sub && w.backingOf(b.sub, m) == b })))
	}
	return owed
}

// Health returns the equity and the maintenance margin of a position's backing.
func (w *World) Health(p *Position) (equity, maintenance Int) {
	h := w.health(w.backingOf(p.Sub, w.Market(p.Market)))
	return h.equity, h.maintenance
}

// IsLiquidatable reports whether anyone may ask now for a position's liquidation.
func (w *World) IsLiquidatable(sub Sub, m *Market) bool {
	return w.Position(sub, m).Size != 0 && w.canTrade(m) && !w.health(w.backingOf(sub, m)).isHealthy()
}

func (w *World) netWorth(sub Sub, denom string) Int {
	worth := w.Total(sub, denom)
	for _, p := range w.positionsOf(sub) {
		if m := w.Market(p.Market); m.Quote == denom {
			worth = worth.Add(m.Worth(p))
		}
	}
	return worth
}
