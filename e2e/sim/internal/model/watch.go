package model

import "slices"

// Liquidate asks for a liquidation. By gets the reward, and offers Size at Price if Size is not 0.
type Liquidate struct {
	By, Sub     Sub
	Market      uint32
	ClientID    uint64
	Size, Price int64
}

func (l Liquidate) apply(w *World) {
	m := w.known(l.Market)
	need(w.IsLiquidatable(l.Sub, m), "the position cannot be liquidated")
	if l.Size != 0 {
		need(l.By != l.Sub, "a trader offers to take over its own position")
		need(l.Price > 0 && l.Price%m.Tick == 0, "the price is off the tick")
		whole := l.Size == abs(w.Position(l.Sub, m).Size)
		need(whole || l.Size%m.Step == 0 && !m.Value(l.Size, l.Price).Less(m.MinValue), "the offer is dust")
		need(!w.FreeCollateral(l.By, m.Quote).Less(m.Value(l.Size, l.Price).ceil(N(w.Leverage(l.By, m)))), "free collateral is short")
	}
	w.requests = append(w.requests, l)
}

// Skip is a request that closed nothing.
type Skip struct {
	Sub    Sub
	Market uint32
	Reason string
}

// suspect is a subaccount that the chain's own check found unhealthy.
type suspect struct {
	sub    Sub
	height int64
}

// target is a liquidation to run. If the chain acts by itself, By has no owner.
type target struct {
	Liquidate
	health health
}

func (w *World) liquidate(exposed []*Position) {
	w.checkNext(exposed)
	var targets []target
	for _, r := range w.requests {
		t := target{r, w.healthOf(r.Sub, w.Market(r.Market))}
		if t.health.isLiquidatable() {
			targets = append(targets, t)
		} else {
			w.skip(t, "HEALTHY")
		}
	}
	isDue := func(s suspect) bool { return w.Height >= s.height+w.Params.Exchange.LiquidationDelay }
	for _, s := range Filter(w.suspects, isDue) {
		targets = append(targets, w.targets(s.sub)...)
	}
	staying, begun := w.liquidateWorst(targets)
	w.suspects = Filter(w.suspects, func(s suspect) bool { return !isDue(s) || staying[s.sub] })
	for _, sub := range begun { // the chain goes on with it in the next block
		height := w.Height + 1 - w.Params.Exchange.LiquidationDelay
		if i := slices.IndexFunc(w.suspects, func(s suspect) bool { return s.sub == sub }); i >= 0 {
			w.suspects[i].height = min(w.suspects[i].height, height)
		} else {
			w.suspects = append(w.suspects, suspect{sub, height})
		}
	}
}

// liquidateWorst returns who is still suspect, and whom a liquidator has left half done.
func (w *World) liquidateWorst(targets []target) (staying map[Sub]bool, begun []Sub) {
	staying = map[Sub]bool{}
	places := w.Params.Exchange.Liquidations
	for _, t := range sorted(targets, func(a, b target) int { return a.health.compare(b.health) }) {
		switch m := w.Market(t.Market); {
		case places == 0:
			w.skip(t, "BLOCK_FULL")
			staying[t.Sub] = true
		case !w.canTrade(m):
			w.skip(t, "MARKET_HALTED")
		case !w.IsLiquidatable(t.Sub, m):
			w.skip(t, "HEALTHY")
		case w.runLiquidation(t.Liquidate):
			places--
			if staying[t.Sub] = len(w.targets(t.Sub)) > 0; staying[t.Sub] && t.By.Owner != "" {
				begun = append(begun, t.Sub)
			}
		default:
			w.skip(t, "NO_LIQUIDITY")
			staying[t.Sub] = true
		}
	}
	return staying, begun
}

func (w *World) skip(t target, reason string) {
	if t.By.Owner != "" {
		w.Log.Skips = append(w.Log.Skips, Skip{t.Sub, t.Market, reason})
	}
}

// checkNext looks at the subaccounts after the cursor, going round to the first. It knows of the positions
// that were open before the block's matching.
func (w *World) checkNext(exposed []*Position) {
	var after, before []Sub
	for _, p := range exposed {
		if p.Sub.Compare(w.cursor) > 0 {
			after = append(after, p.Sub)
		} else {
			before = append(before, p.Sub)
		}
	}
	subs := first(slices.Compact(append(after, before...)), w.Params.Exchange.Checks)
	if len(subs) > 0 && len(subs) == w.Params.Exchange.Checks {
		w.cursor = subs[len(subs)-1]
	}
	for _, sub := range subs {
		for _, denom := range w.crossDenoms(sub) {
			w.coverLosses(sub, denom)
		}
		if len(w.targets(sub)) > 0 && !slices.ContainsFunc(w.suspects, func(s suspect) bool { return s.sub == sub }) {
			w.suspects = append(w.suspects, suspect{sub, w.Height})
		}
	}
}

func (w *World) crossDenoms(sub Sub) (denoms []string) {
	for _, p := range w.positionsOf(sub) {
		if m := w.Market(p.Market); !w.IsIsolated(sub, m) && !slices.Contains(denoms, m.Quote) {
			denoms = append(denoms, m.Quote)
		}
	}
	return denoms
}

func (w *World) targets(sub Sub) (targets []target) {
	markets := []*Market{}
	for _, p := range w.positionsOf(sub) {
		if m := w.Market(p.Market); w.IsIsolated(sub, m) {
			markets = append(markets, m)
		}
	}
	for _, denom := range w.crossDenoms(sub) {
		markets = append(markets, first(w.crossMarkets(sub, denom), 1)...)
	}
	for _, m := range markets {
		if w.IsLiquidatable(sub, m) {
			targets = append(targets, target{Liquidate{Sub: sub, Market: m.ID}, w.healthOf(sub, m)})
		}
	}
	return targets
}

// crossMarkets lists where a subaccount's cross positions can trade, greatest maintenance margin first.
func (w *World) crossMarkets(sub Sub, denom string) (markets []*Market) {
	for _, p := range w.crossPositions(sub, denom) {
		markets = append(markets, w.Market(p.Market))
	}
	maintenance := func(m *Market) Int { return m.health(w.Position(sub, m)).maintenance }
	return sorted(Filter(markets, w.canTrade), func(a, b *Market) int { return maintenance(b).cmp(maintenance(a)) })
}
