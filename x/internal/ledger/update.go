package ledger

import (
	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
)

const stepUpdate = "market update"

// firstCursor is before every order.
var firstCursor = []byte{0}

// SetParams replaces the parameters. No hold depends on them: see pinTerms.
func (l *Ledger) SetParams(params types.Params) error {
	l.Params = params
	l.Announce(&types.EventParamsUpdate{Params: params})
	return l.env.Store.Params.Set(l.ctx, params)
}

// pinTerms writes into a position that is in use the defaults that it relies on, so that governance
// cannot change its leverage or its margin mode under it.
func (l *Ledger) pinTerms(p *types.Position) {
	if p.IsIdle() {
		p.DefaultLeverage = 0
	} else if p.DefaultLeverage == 0 {
		p.DefaultLeverage = l.Params.DefaultLeverage
	}
	if m := l.markets[p.MarketId]; m != nil && m.IsolatedOnly {
		p.Isolated = !p.IsIdle()
	}
}

// ScheduleUpdate checks a change to a market, on top of this block's earlier ones, and leaves it for ApplyUpdates.
func (l *Ledger) ScheduleUpdate(id uint32, apply func(*types.ScheduledUpdate) error) error {
	m, err := l.Market(id)
	if err != nil {
		return err
	}
	update, ok := found(l.env.Store.Updates.Get(l.ctx, id))
	if !ok {
		update.Market = m.Market
	}
	if err := apply(&update); err != nil {
		return err
	}
	if m.IsSettling() || m.ExpiryTime != 0 && l.Now >= m.ExpiryTime {
		return types.ErrMarketNotActive.Wrapf("%s is being settled, which is final", m.Ticker)
	}
	if !m.IsSpot() && update.Market.Status == types.MARKET_STATUS_DEMOLISHED && update.SettlementPrice.IsZero() {
		if update.SettlementPrice = m.Mark.Nanoticks; update.SettlementPrice.IsZero() {
			return types.ErrStalePrice.Wrapf("%s has no oracle price to settle at; give a settlement price", m.Ticker)
		}
	}
	return l.env.Store.Updates.Set(l.ctx, id, update)
}

// ApplyUpdates is the block step that gives markets their new terms. One whose orders must now be
// gone over is left Updating, and takes only cancels until ContinueUpdates has done that.
func (l *Ledger) ApplyUpdates() {
	updates := must.Get(must.Get(l.env.Store.Updates.Iterate(l.ctx, nil)).Values())
	if len(updates) > 0 {
		l.Flush() // pins the positions that this block opened
	}
	for _, update := range updates {
		// A liquidation in this block may have started a settlement, and that is final.
		if m := l.KnownMarket(update.Market.Id); !m.IsSettling() {
			l.Item(stepUpdate, m.name, func() { l.applyUpdate(m, update) })
		}
	}
}

func (l *Ledger) applyUpdate(m *Market, update types.ScheduledUpdate) {
	terms := update.Market
	demolished := terms.Status == types.MARKET_STATUS_DEMOLISHED
	settles := demolished && !m.IsSpot()
	switch {
	case settles:
		terms.Status = types.MARKET_STATUS_PAUSED
		l.startSettlement(m, update.SettlementPrice, true)
	case terms.Status != m.Status:
		l.Announce(&types.EventMarketStatusUpdate{MarketId: m.Id, Status: terms.Status})
	}
	if demolished && !settles || !holdsAlike(&terms, &m.Market) {
		terms.Updating = true
		l.Defer(func() { must.Do(l.env.Store.Updating.Set(l.ctx, m.Id, firstCursor)) })
	}
	l.setTerms(m, terms)
}

func (l *Ledger) setTerms(m *Market, terms types.Market) {
	l.Announce(&types.EventMarketUpdate{Market: terms})
	l.Defer(func() {
		m.Market = terms
		must.Do(l.env.Store.Markets.Set(l.ctx, m.Id, terms))
	})
}

// ContinueUpdates is the block step that goes over the orders of updated markets, as far as a budget goes.
// work handles about limit orders from a cursor, which starts as one zero byte. It returns how many, and the next
// cursor, or nil when it is done.
func (l *Ledger) ContinueUpdates(budget int, work func(m *Market, cursor []byte, limit int) (used int, next []byte)) {
	updating := l.env.Store.Updating
	var ids []uint32
	must.Do(updating.Walk(l.ctx, nil, func(id uint32, _ []byte) (bool, error) {
		ids = append(ids, id)
		return len(ids) == budget, nil
	}))
	for _, id := range ids {
		if budget <= 0 {
			return
		}
		m := l.KnownMarket(id)
		used, next := work(m, must.Get(updating.Get(l.ctx, id)), budget)
		if budget -= used; next != nil {
			must.Do(updating.Set(l.ctx, id, next))
			continue
		}
		l.Item(stepUpdate, m.name, func() {
			terms := m.Market
			terms.Updating = false
			l.setTerms(m, terms)
			l.Defer(func() { must.Do(updating.Remove(l.ctx, id)) })
		})
	}
}

// OrderMarginGap returns how much more margin a subaccount's orders in a market need than they hold.
func (l *Ledger) OrderMarginGap(a *Account, m *Market) (gap units.Amount) {
	if p := a.Position(m.Id); p != nil {
		gap = types.MarginCeil(p.OrderValue, p.LeverageIn(&m.Market, &l.Params)).Sub(p.OrderMargin)
	}
	return gap
}

// ReholdOrderMargin closes that gap. It checks nothing: see CheckTaken.
func (l *Ledger) ReholdOrderMargin(a *Account, m *Market) {
	if !l.OrderMarginGap(a, m).IsZero() {
		l.hold(a, m.QuoteDenom, l.recomputeOrderMargin(m, l.editOrders(a, m)))
	}
}

// holdsAlike reports whether every order needs the same hold under both terms.
func holdsAlike(m, other *types.Market) bool {
	return m.TakerFeePpm == other.TakerFeePpm && max(m.MakerFeePpm, 0) == max(other.MakerFeePpm, 0) && m.MaxLeverage() == other.MaxLeverage()
}
