package clearing

import (
	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/state"
)

const stepUpdate = "market update"

// SetParams replaces the parameters. No hold depends on them, since a position in use keeps its own defaults.
func SetParams(l *state.Ledger, params types.Params) error {
	if params.Clearing == nil {
		params.Clearing = l.Params.Clearing
	}
	l.Params = params
	l.Announce(&types.EventParamsUpdate{Params: params})
	return l.Store().Params.Set(l.Ctx(), params)
}

// ScheduleUpdate checks a change to a market, on top of this block's earlier ones, and leaves it for ApplyUpdates.
func ScheduleUpdate(l *state.Ledger, id uint32, apply func(*types.ScheduledUpdate) error) error {
	m, err := l.Market(id)
	if err != nil {
		return err
	}
	update, ok := state.Found(l.Store().Updates.Get(l.Ctx(), id))
	if !ok {
		update.Market = m.Market
	}
	if err := apply(&update); err != nil {
		return err
	}
	if l.HasEnded(m) {
		return types.ErrMarketNotActive.Wrapf("%s is being settled, which is final", m.Ticker)
	}
	if !m.IsSpot() && update.Market.Status == types.MARKET_STATUS_DEMOLISHED && update.SettlementPrice.IsZero() {
		if update.SettlementPrice = m.Mark.Nanoticks; update.SettlementPrice.IsZero() {
			return types.ErrStalePrice.Wrapf("%s has no oracle price to settle at; give a settlement price", m.Ticker)
		}
	}
	return l.Store().Updates.Set(l.Ctx(), id, update)
}

// ApplyUpdates is the block step that gives markets their new terms. One whose orders must now be
// gone over is left Updating, and takes only cancels until ContinueUpdates has done that.
func (h *House) ApplyUpdates() {
	l := h.ledger
	updates := must.Get(must.Get(l.Store().Updates.Iterate(l.Ctx(), nil)).Values())
	if len(updates) == 0 {
		return
	}
	l.Flush() // pins the positions that this block opened
	for _, update := range updates {
		// A liquidation in this block may have started a settlement, and that is final.
		if m := l.KnownMarket(update.Market.Id); !m.IsSettling() {
			l.Item(stepUpdate, m.Name, func() { applyUpdate(l, m, update) })
		}
	}
	h.Sync()
	h.watch.Reassess()
}

func applyUpdate(l *state.Ledger, m *state.Market, update types.ScheduledUpdate) {
	terms := update.Market
	demolished := terms.Status == types.MARKET_STATUS_DEMOLISHED
	settles := demolished && !m.IsSpot()
	switch {
	case settles:
		terms.Status = types.MARKET_STATUS_PAUSED
		startSettlement(l, m, update.SettlementPrice, true)
	case terms.Status != m.Status:
		l.Announce(&types.EventMarketStatusUpdate{MarketId: m.Id, Status: terms.Status})
	}
	if demolished && !settles || !holdsAlike(&terms, &m.Market) {
		terms.Updating = true
		l.Defer(func() { must.Do(l.Store().Updating.Set(l.Ctx(), m.Id, state.FirstCursor)) })
	}
	if terms.RiskTerms.PremiumFromBook != m.RiskTerms.PremiumFromBook && m.Kind == types.MARKET_KIND_PERPETUAL {
		s := l.EditMarket(m)
		s.Average = types.TimeAverage{Time: s.Average.Time} // the two sources are paid at different rates
	}
	if m.IsolatedOnly && !terms.IsolatedOnly && !settles { // it joins the pool, with what it lacks
		l.DrawOnPool(m, m.State.Deficit)
		l.EditMarket(m).Deficit = units.Amount{}
	}
	l.SetTerms(m, terms)
}

// ContinueUpdates is the block step that goes over the orders of updated markets, as far as a budget goes.
// work handles about limit orders from a cursor, which starts as one zero byte. It returns how many, and the next
// cursor, or nil when it is done.
func ContinueUpdates(l *state.Ledger, budget int, work func(m *state.Market, cursor []byte, limit int) (used int, next []byte)) {
	updating := l.Store().Updating
	var ids []uint32
	must.Do(updating.Walk(l.Ctx(), nil, func(id uint32, _ []byte) (bool, error) {
		ids = append(ids, id)
		return len(ids) == budget, nil
	}))
	for _, id := range ids {
		if budget <= 0 {
			return
		}
		m := l.KnownMarket(id)
		used, next := work(m, must.Get(updating.Get(l.Ctx(), id)), budget)
		if budget -= used; next != nil {
			must.Do(updating.Set(l.Ctx(), id, next))
			continue
		}
		l.Item(stepUpdate, m.Name, func() {
			terms := m.Market
			terms.Updating = false
			l.SetTerms(m, terms)
			l.Defer(func() { must.Do(updating.Remove(l.Ctx(), id)) })
		})
	}
}

// holdsAlike reports whether every order needs the same hold under both terms.
func holdsAlike(m, other *types.Market) bool {
	return m.TakerFeePpm == other.TakerFeePpm && max(m.MakerFeePpm, 0) == max(other.MakerFeePpm, 0) && m.MaxLeverage() == other.MaxLeverage()
}
