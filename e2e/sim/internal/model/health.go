package model

type health struct{ equity, initial, maintenance Int }

func (h health) isLiquidatable() bool {
	return h.maintenance.Sign() > 0 && h.equity.Less(h.maintenance)
}

// compare puts first who has less equity for their maintenance margin.
func (h health) compare(other health) int {
	return h.equity.Mul(other.maintenance).cmp(other.equity.Mul(h.maintenance))
}

func (m *Market) health(p *Position) health {
	notional := m.valueAt(p.Size, m.Mark).Abs()
	return health{m.Worth(p), notional.ppmFloor(m.Initial), notional.ppmCeil(m.Maintenance)}
}

// crossHealth counts the balance less spot holds, the cross positions, and what their markets owe.
func (w *World) crossHealth(sub Sub, denom string) health {
	total := health{equity: w.Total(sub, denom)}
	for _, m := range w.Markets {
		if m.IsSpot() {
			total.equity = total.equity.Sub(w.held(sub, m, denom))
		} else if m.Quote == denom && !w.IsIsolated(sub, m) {
			total.equity = total.equity.Add(sumClaims(Filter(m.Claims, func(c Claim) bool { return c.To == sub })))
		}
	}
	for _, p := range w.crossPositions(sub, denom) {
		h := w.Market(p.Market).health(p)
		total = health{total.equity.Add(h.equity), total.initial.Add(h.initial), total.maintenance.Add(h.maintenance)}
	}
	return total
}

// Standing returns a subaccount's cross equity and maintenance margin in a denom.
func (w *World) Standing(sub Sub, denom string) (equity, maintenance Int) {
	h := w.crossHealth(sub, denom)
	return h.equity, h.maintenance
}

func (w *World) healthOf(sub Sub, m *Market) health {
	if w.IsIsolated(sub, m) {
		return m.health(w.Position(sub, m))
	}
	return w.crossHealth(sub, m.Quote)
}

// IsLiquidatable reports whether a position can be liquidated now.
func (w *World) IsLiquidatable(sub Sub, m *Market) bool {
	return w.Position(sub, m).Size != 0 && w.canTrade(m) && w.healthOf(sub, m).isLiquidatable()
}

// crossLoss is the net unrealised loss of cross positions, with margin that funding has taken below 0.
func (w *World) crossLoss(sub Sub, denom string) Int {
	var net Int
	for _, p := range w.crossPositions(sub, denom) {
		net = net.Add(w.Market(p.Market).profit(p)).Sub(p.Margin.loss())
	}
	return net.loss()
}

// FreeCollateral returns what may leave a subaccount.
func (w *World) FreeCollateral(sub Sub, denom string) Int {
	return w.Available(sub, denom).Sub(w.crossLoss(sub, denom))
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
