package ledger

import (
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

// CheckNamesFree refuses a launch whose ticker or pair a market has. Governance may list a pair again once
// it has demolished its market, or one listing fee and a useless tick would spoil that pair for good.
func (l *Ledger) CheckNamesFree(launch types.Launch) error {
	s := l.env.Store
	if id, taken := found(s.Tickers.Get(l.ctx, launch.Ticker)); taken {
		return types.ErrMarketExists.Wrapf("market %d has the ticker %s", id, launch.Ticker)
	}
	for _, pair := range launch.Names()[1:] {
		id, taken := found(s.Pairs.Get(l.ctx, pair))
		if !taken {
			continue
		}
		if other := l.KnownMarket(id); launch.Instant || other.Status != types.MARKET_STATUS_DEMOLISHED {
			return types.ErrMarketExists.Wrapf("%s is the market of %s", other.Ticker, pair)
		}
	}
	return nil
}

// indexMarket writes the index entries that a new market has besides its ticker.
func (l *Ledger) indexMarket(m *types.Market) {
	s := l.env.Store
	if m.IsSpot() && (m.Status != types.MARKET_STATUS_DEMOLISHED || !must.Get(s.Pairs.Has(l.ctx, m.Identity()))) {
		must.Do(s.Pairs.Set(l.ctx, m.Identity(), m.Id))
	}
	if m.Updating {
		must.Do(s.Updating.Set(l.ctx, m.Id, firstCursor))
	}
}
