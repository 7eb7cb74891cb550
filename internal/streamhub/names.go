package streamhub

import (
	"slices"
	"sync"

	"github.com/clobchain/clobchain/stream"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// names remembers what JSON needs to write tickers and decimals, neither of which changes.
type names struct {
	source   Source
	markets  sync.Map
	decimals sync.Map
}

func (n *names) market(id uint32) (*exchange.Market, error) {
	return remember(&n.markets, id, func() (*exchange.Market, error) {
		market, err := n.source.Market(id, "")
		return &market, err
	})
}

// newestOnly takes prices by market id, and drops those of the markets whose ticker was listed again.
func (n *names) newestOnly(prices []stream.Price) ([]stream.Price, error) {
	kept, taken := make([]stream.Price, 0, len(prices)), map[string]bool{}
	for _, price := range slices.Backward(prices) {
		m, err := n.market(price.MarketId)
		if err != nil {
			return nil, err
		}
		if !taken[m.Ticker] {
			kept, taken[m.Ticker] = append(kept, price), true
		}
	}
	slices.Reverse(kept)
	return kept, nil
}

// checkStillListed fails once a topic's ticker names a newer market. Its units may differ, so the reader
// cannot simply be moved over.
func (n *names) checkStillListed(t topic) error {
	if t.Ticker == "" {
		return nil
	}
	now, err := n.source.Market(0, t.Ticker)
	if err == nil && now.Id != t.marketID {
		return stream.ErrMarketNotFound.Wrapf("market %d has ended, and %s is listed again as market %d; subscribe without a cursor to follow that",
			t.marketID, t.Ticker, now.Id)
	}
	return err
}

func (n *names) denomDecimals(denom string) (int, error) {
	return remember(&n.decimals, denom, func() (int, error) { return n.source.Decimals(denom) })
}

func remember[V any](known *sync.Map, key any, find func() (V, error)) (V, error) {
	if value, ok := known.Load(key); ok {
		return value.(V), nil
	}
	value, err := find()
	if err == nil {
		known.Store(key, value)
	}
	return value, err
}
