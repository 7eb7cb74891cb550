package model

import (
	"cmp"
	"math"
	"slices"
)

// Liquidate asks for a liquidation. By gets the reward, and offers Size at Price if Size is not 0.
type Liquidate struct {
	By, Sub     Sub
	Market      uint32
	ClientID    uint64
	Size, Price int64
}

// request is a Liquidate of this block that has had no answer.
type request struct {
	Liquidate
	backing backing
}

func (l Liquidate) apply(w *World) {
	m := w.known(l.Market)
	need(w.IsLiquidatable(l.Sub, m), "the position cannot be liquidated")
	if l.Size != 0 {
		need(l.By != l.Sub, "a trader offers to take over its own position")
		need(l.Price > 0 && l.Price%m.Tick == 0, "the price is off the tick")
		whole := l.Size == abs(w.Position(l.Sub, m).Size)
		need(whole || l.Size%m.Step == 0 && !m.Value(l.Size, l.Price).Less(m.MinValue), "the offer is dust")
		withdrawable, means := w.limits(l.By, m.Quote, marks)
		if w.IsIsolated(l.By, m) {
			means = withdrawable
		}
		need(!means.Less(m.Value(l.Size, l.Price).ceil(N(w.Leverage(l.By, m)))), "the liquidator cannot fund the offer")
	}
	w.requests = append(w.requests, request{l, w.backingOf(l.Sub, m)})
}

func (w *World) requestsFor(b backing) []request {
	return Filter(w.requests, func(r request) bool { return r.backing == b })
}

// Skip is a request that closed nothing.
type Skip struct {
	Sub    Sub
	Market uint32
	Reason string
}

// answer ends a backing's requests. With no reason the first was carried out, and the others were repeats.
func (w *World) answer(b backing, reason string) {
	for i, r := range w.requestsFor(b) {
		if reason != "" || i > 0 {
			w.Log.Skips = append(w.Log.Skips, Skip{r.Sub, r.Market, cmp.Or(reason, "REPEATED")})
		}
	}
	w.requests = Filter(w.requests, func(r request) bool { return r.backing != b })
}

// suspect is a backing that the chain knows to have been unhealthy since a height.
type suspect struct {
	backing
	height int64
	// tried is true once a liquidation has run, and waited once that has let a trigger go first.
	tried, waited bool
}

func (w *World) suspect(b backing) *suspect {
	return find(w.suspects, func(s *suspect) bool { return s.backing == b })
}

// inTurns returns the first trouble of each market, then the second of each, and so on.
func (w *World) inTurns(troubles []*trouble) (turns []*trouble) {
	lanes := w.lanes(troubles, func(t *trouble) uint32 { return t.liquidateIn })
	for i := range troubles {
		for _, lane := range Filter(lanes, func(lane []*trouble) bool { return i < len(lane) }) {
			turns = append(turns, lane[i])
		}
	}
	return turns
}

// listSuspects drops who cannot be liquidated, and adds who can as far as the block's checks go.
func (w *World) listSuspects() {
	var list []*suspect
	for _, t := range w.inTurns(w.troubles()) {
		if s := w.suspect(t.backing); s != nil {
			list = append(list, s)
		} else if w.newSuspects < w.Params.Exchange.Checks {
			w.newSuspects++
			list = append(list, &suspect{backing: t.backing, height: w.Height})
		}
	}
	w.suspects = list
}

// dueTroubles returns what the chain liquidates by itself, and what was asked for. It answers the other requests.
func (w *World) dueTroubles() []*trouble {
	for _, r := range w.requests {
		switch t := w.troubleOf(r.backing); {
		case t == nil:
			w.answer(r.backing, "HEALTHY")
		case t.liquidateIn == 0 && t.closeOutIn != 0:
			w.answer(r.backing, "BLOCK_FULL")
		case t.liquidateIn == 0:
			w.answer(r.backing, "MARKET_HALTED")
		}
	}
	return Filter(w.troubles(), func(t *trouble) bool {
		s := w.suspect(t.backing)
		return len(w.requestsFor(t.backing)) > 0 || s != nil && w.Height >= s.height+w.Params.Exchange.LiquidationDelay
	})
}

func (w *World) runLiquidations() {
	w.listSuspects()
	places := w.Params.Exchange.Liquidations
	for _, t := range w.inTurns(w.dueTroubles()) {
		reason := "BLOCK_FULL"
		if places > 0 {
			reason = w.giveTry(t)
		}
		if reason == "" {
			places--
		}
		w.answer(t.backing, reason)
	}
}

// giveTry returns why it closed nothing, or no reason if it acted.
func (w *World) giveTry(t *trouble) (reason string) {
	s := cmp.Or(w.suspect(t.backing), &suspect{backing: t.backing, height: math.MaxInt64})
	if s.tried && len(w.requestsFor(t.backing)) == 0 && !w.isWorthTrying(t) {
		return "NO_LIQUIDITY"
	}
	reason = (&job{World: w, b: t.backing, maxOrders: math.MaxInt}).try(!s.waited)
	s.waited, s.tried = s.waited || reason == "TRIGGER_FIRST", s.tried || reason == "" || reason == "NO_LIQUIDITY"
	if reason == "" || reason == "TRIGGER_FIRST" { // the chain goes on with it in the next block
		s.height = min(s.height, w.Height+1-w.Params.Exchange.LiquidationDelay)
		w.suspects = append(Filter(w.suspects, func(other *suspect) bool { return other != s }), s)
	}
	return reason
}

func (w *World) isWorthTrying(t *trouble) bool {
	return w.spotHolds(t.backing).Sign() > 0 || slices.ContainsFunc(w.largestFirst(t.backing, w.canTrade), func(m *Market) bool {
		c := w.startClosure(t.backing, m)
		best := w.best(m, -c.side)
		return best != nil && c.side.reaches(c.limit(), best.Price) || w.endsMarket(m, t.debts[m.ID])
	})
}

func (j *job) try(mayWait bool) (reason string) {
	markets := j.largestFirst(j.b, j.canTrade)
	switch {
	case j.health(j.b).isHealthy():
		return "HEALTHY"
	case len(markets) == 0:
		return "MARKET_HALTED"
	case mayWait && slices.ContainsFunc(markets, j.waitsForTrigger):
		return "TRIGGER_FIRST"
	}
	if !j.prepare(markets[0]) {
		return "HEALTHY"
	}
	if !slices.ContainsFunc(markets, j.mayLiquidateIn) {
		return "MARKET_HALTED"
	}
	j.liquidate()
	if !j.acted {
		return "NO_LIQUIDITY"
	}
	return ""
}

func (j *job) waitsForTrigger(m *Market) bool {
	return m.Risk.closesOut() && slices.ContainsFunc(j.OrdersOf(j.b.sub, m.ID), func(o *Order) bool {
		return o.isStop() && (o.isQueued() || o.Stage == Untriggered && o.firesAt(m, o.Trigger))
	})
}
