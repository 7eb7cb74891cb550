package state

import (
	"cmp"
	"fmt"
	"slices"

	"cosmossdk.io/collections"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
)

// Market is a Ledger's copy of a market, with its mark. Change it only through the Ledger.
type Market struct {
	types.Market
	marketStanding

	dirty      bool
	storedDue  int64
	storedBusy bool
	storedFund *units.Amount // nil until it is needed
}

// marketStanding is the part of a market that an item can change and undo.
type marketStanding struct {
	State types.MarketState
	Mark  types.Mark
	// OraclePrice is in nanoticks. It differs from the mark in a future's last 30 minutes and in a settlement.
	OraclePrice units.Amount
	// CloseOutsOnly is true if the waiting debts exceeded the fund when they were last counted.
	CloseOutsOnly bool
	// Trades sums up the fills made through this Ledger.
	Trades Trades

	fundChange  units.Amount
	fundEmptied bool
}

// Trades sums up a market's fills in a block.
type Trades struct {
	Low, High units.Subticks
	// Quantums is their size, Weighted the sum of size × price, and Value that in quote units.
	Quantums, Weighted, Value units.Amount
}

// Add counts a fill.
func (t *Trades) Add(size units.Quantums, price units.Subticks, value units.Amount) {
	if t.Low == 0 || price < t.Low {
		t.Low = price
	}
	t.High = max(t.High, price)
	t.Quantums = t.Quantums.Add(size.Amount())
	t.Weighted = t.Weighted.Add(size.Amount().Mul(price.Amount()))
	t.Value = t.Value.Add(value)
}

// Market returns a market by its id.
func (l *Ledger) Market(id uint32) (*Market, error) {
	if m := l.markets[id]; m != nil {
		return m, nil
	}
	terms, ok := Found(l.env.Store.Markets.Get(l.ctx, id))
	if !ok {
		return nil, types.ErrMarketNotFound.Wrapf("no market has id %d", id)
	}
	m := &Market{Market: terms}
	if m.RiskTerms == nil { // a query of a height before the upgrade that brought them
		m.SetRiskTerms(types.ClassicTerms())
	}
	if !m.IsSpot() {
		m.State = must.Get(l.env.Store.MarketStates.Get(l.ctx, id))
	}
	l.Reprice(m)
	m.CloseOutsOnly = l.debtsExceedFund(m)
	m.storedDue, m.storedBusy = m.State.DueTime, m.IsBusy()
	l.markets[id] = m
	return m, nil
}

// KnownMarket returns the market of a position or an accepted order. Markets are never deleted.
func (l *Ledger) KnownMarket(id uint32) *Market { return must.Get(l.Market(id)) }

// LoadedMarket returns a market if the Ledger has read it, and nil otherwise.
func (l *Ledger) LoadedMarket(id uint32) *Market { return l.markets[id] }

// TradedMarkets returns the markets that have had a fill through this Ledger, by id.
func (l *Ledger) TradedMarkets() (traded []*Market) {
	for _, m := range l.markets {
		if m.Trades.High != 0 {
			traded = append(traded, m)
		}
	}
	slices.SortFunc(traded, func(x, y *Market) int { return cmp.Compare(x.Id, y.Id) })
	return traded
}

// Name returns the market as EventItemFailed names it.
func (m *Market) Name() string { return fmt.Sprintf("market %d", m.Id) }

// EditMarket must come before a change to a market's state, mark or trades.
func (l *Ledger) EditMarket(m *Market) *types.MarketState {
	if !m.dirty && !m.IsSpot() {
		m.dirty, l.dirtyMarkets = true, append(l.dirtyMarkets, m)
	}
	l.revision++
	l.standings.save(&m.marketStanding)
	return &m.State
}

// SetStatus takes effect when the item has succeeded. Until then IsSettling keeps the market closed.
func (l *Ledger) SetStatus(m *Market, status types.MarketStatus) {
	l.Announce(&types.EventMarketStatusUpdate{MarketId: m.Id, Status: status})
	l.Defer(func() {
		m.Status = status
		must.Do(l.env.Store.Markets.Set(l.ctx, m.Id, m.Market))
	})
}

// SetTerms takes effect when the item has succeeded.
func (l *Ledger) SetTerms(m *Market, terms types.Market) {
	l.EditMarket(m) // the indexes follow the terms too
	l.Announce(&types.EventMarketUpdate{Market: terms})
	l.Defer(func() {
		m.Market = terms
		l.revision++
		must.Do(l.env.Store.Markets.Set(l.ctx, m.Id, terms))
	})
}

func (l *Ledger) writeMarket(m *Market) {
	s := l.env.Store
	must.Do(s.MarketStates.Set(l.ctx, m.Id, m.State))
	setMember(l.ctx, s.Busy, m.Id, m.storedBusy, m.IsBusy())
	if due := m.State.DueTime; due != m.storedDue {
		setMember(l.ctx, s.Schedule, collections.Join(m.storedDue, m.Id), m.storedDue != 0, false)
		setMember(l.ctx, s.Schedule, collections.Join(due, m.Id), false, due != 0)
	}
	l.writeFund(m)
	m.dirty, m.storedDue, m.storedBusy = false, m.State.DueTime, m.IsBusy()
}
