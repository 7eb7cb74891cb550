package watch

import (
	"github.com/tidwall/btree"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/backing"
	"github.com/clobchain/clobchain/x/internal/state"
)

// market is one that has positions.
type market struct {
	// Market is that of the last Ledger that read it, so a block in which nothing happens to it reads only its oracle.
	*state.Market
	seen          conditions
	initial       units.Ppm
	changed       bool
	longs, shorts side
	// debt is the sum of the flagged accounts' shares.
	debt units.Amount
}

// conditions are all of a market that the valuing of a backing depends on, but for its initial ratio.
type conditions struct {
	mark, fundingIndex               units.Amount
	clearedMark, clearedFundingIndex units.Amount
	maintenance                      units.Ppm
	terms                            types.RiskTerms
	canTrade, expiring               bool
}

// side is a market's longs or its shorts.
type side struct {
	// level is what a quantum of them adds to equity less maintenance margin, in nanoticks, but for a
	// constant. A price, funding and a new maintenance ratio all move it, so one alarm serves for the three.
	level  units.Amount
	alarms alarms
	queue  *btree.BTreeG[place]
}

func (w *Watch) market(id uint32) *market {
	m := w.markets[id]
	if m == nil {
		m = &market{Market: w.ledger.KnownMarket(id), longs: side{queue: newQueue()}, shorts: side{queue: newQueue()}}
		m.refresh(w.ledger, true)
		m.initial = backing.InitialRatio(m.Market)
		w.markets[id] = m
	}
	return m
}

func (m *market) side(quantums int64) *side {
	if quantums > 0 {
		return &m.longs
	}
	return &m.shorts
}

// refresh reports whether the market's conditions have changed.
func (m *market) refresh(l *state.Ledger, repriced bool) bool {
	if loaded := l.LoadedMarket(m.Id); loaded != nil {
		m.Market = loaded
	} else if !repriced {
		l.Reprice(m.Market)
	}
	s := &m.State
	now := conditions{
		mark: m.Mark.Nanoticks, fundingIndex: s.FundingIndex, clearedMark: s.ClearedMark, clearedFundingIndex: s.ClearedFundingIndex,
		maintenance: m.MaintenanceMarginPpm, terms: *m.RiskTerms,
		canTrade: l.CanTrade(m.Market), expiring: m.IsExpiring(),
	}
	if now == m.seen {
		return false
	}
	m.seen = now
	margin := now.maintenance.OfCeil(now.mark)
	m.longs.level = now.mark.Sub(margin).Sub(now.fundingIndex)
	m.shorts.level = now.fundingIndex.Sub(now.mark).Sub(margin)
	return true
}
