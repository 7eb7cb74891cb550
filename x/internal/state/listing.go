package state

import (
	"cmp"

	"cosmossdk.io/collections"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/x/exchange/types"
)

// NextMarketID returns the id after the highest.
func (l *Ledger) NextMarketID() uint32 {
	ids := must.Get(l.env.Store.Markets.Iterate(l.ctx, new(collections.Range[uint32]).Descending()))
	defer func() { must.Do(ids.Close()) }()
	if !ids.Valid() {
		return 1
	}
	return must.Get(ids.Key()) + 1
}

// CheckNamesFree refuses a launch whose ticker or pair a market has. Governance may list either again once
// its market is demolished, or one listing fee and a useless tick would spoil that name for good.
func (l *Ledger) CheckNamesFree(launch types.Launch) error {
	if err := l.CheckTickerFree(launch); err != nil {
		return err
	}
	for _, pair := range launch.Names()[1:] {
		if id, taken := Found(l.env.Store.Pairs.Get(l.ctx, pair)); taken && !l.mayReplace(launch, id) {
			return types.ErrMarketExists.Wrapf("%s is the market of %s", l.KnownMarket(id).Ticker, pair)
		}
	}
	return nil
}

// CheckTickerFree is CheckNamesFree for the ticker alone.
func (l *Ledger) CheckTickerFree(launch types.Launch) error {
	if id, taken := Found(l.env.Store.Tickers.Get(l.ctx, launch.Ticker)); taken && !l.mayReplace(launch, id) {
		return types.ErrMarketExists.Wrapf("market %d has the ticker %s", id, launch.Ticker)
	}
	return nil
}

func (l *Ledger) mayReplace(launch types.Launch, id uint32) bool {
	return !launch.Instant && l.KnownMarket(id).Status == types.MARKET_STATUS_DEMOLISHED
}

// AddMarket writes a new market, whose names the caller has checked. A derivative starts from state, or
// empty if that is nil.
func (l *Ledger) AddMarket(terms types.Market, state *types.MarketState) error {
	s := l.env.Store
	if must.Get(s.Markets.Has(l.ctx, terms.Id)) {
		return types.ErrMarketExists.Wrapf("id %d is taken", terms.Id)
	}
	if !terms.IsSpot() {
		if _, ok := l.env.Insurance.Balance(l.ctx, terms.Ticker, terms.QuoteDenom); !ok {
			return types.ErrInvalidMarket.Wrapf("%s needs an insurance fund in %s first", terms.Ticker, terms.QuoteDenom)
		}
		m := &Market{Market: terms}
		m.State = *cmp.Or(state, l.firstState(m))
		l.writeMarket(m)
	}
	must.Do(s.Markets.Set(l.ctx, terms.Id, terms))
	l.indexMarket(&terms)
	return nil
}

func (l *Ledger) firstState(m *Market) *types.MarketState {
	if m.Kind == types.MARKET_KIND_PERPETUAL {
		return &types.MarketState{MarketId: m.Id, Average: types.TimeAverage{Time: l.Now}}
	}
	start := m.ExpiryTime - types.ExpiryWindowSeconds
	return &types.MarketState{MarketId: m.Id, Average: types.TimeAverage{Time: start}, DueTime: max(start, 1)}
}

// FirstCursor is where the update of a market's orders starts.
var FirstCursor = []byte{0}

// indexMarket writes the index entries that a new market has.
func (l *Ledger) indexMarket(m *types.Market) {
	s := l.env.Store
	other, _ := Found(s.Tickers.Get(l.ctx, m.Ticker))
	must.Do(s.Tickers.Set(l.ctx, m.Ticker, max(m.Id, other)))
	if m.IsSpot() && (m.Status != types.MARKET_STATUS_DEMOLISHED || !must.Get(s.Pairs.Has(l.ctx, m.Identity()))) {
		must.Do(s.Pairs.Set(l.ctx, m.Identity(), m.Id))
	}
	if m.Updating {
		must.Do(s.Updating.Set(l.ctx, m.Id, FirstCursor))
	}
}
