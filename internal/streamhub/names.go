package streamhub

import (
	"sync"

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
