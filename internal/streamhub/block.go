package streamhub

import (
	"slices"
	"sync"

	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/stream"
	clob "github.com/clobchain/clobchain/x/clob/types"
	events "github.com/clobchain/clobchain/x/events/types"
)

// block builds the messages of one height. Nothing is read or built until a subscriber asks, or twice.
type block struct {
	hub     *Hub
	height  int64
	index   func() (*index, error)
	prices  func() ([]stream.Price, error)
	results func() (func(hash []byte) *sdk.TxResponse, error)

	mu       sync.Mutex
	messages map[messageKey]message
}

type messageKey struct {
	topic    topic
	snapshot bool
}

// message gives an update's bytes in each format.
type message [2]func() ([]byte, error)

func newBlock(h *Hub, height int64) *block {
	return &block{
		hub: h, height: height, messages: map[messageKey]message{},
		index: sync.OnceValues(func() (*index, error) {
			list, time, found, err := h.source.Events(height)
			if err == nil && !found {
				err = tooOld("the events of block", height)
			}
			return newIndex(list, time), err
		}),
		prices: sync.OnceValues(func() ([]stream.Price, error) {
			prices, found, err := h.source.Prices(height)
			if err == nil && !found {
				err = tooOld("the prices of block", height)
			}
			if err != nil {
				return nil, err
			}
			return h.names.newestOnly(prices)
		}),
		results: sync.OnceValues(func() (func([]byte) *sdk.TxResponse, error) { return h.source.Results(height) }),
	}
}

func tooOld(what string, height int64) error {
	return stream.ErrCursorTooOld.Wrapf("this node does not have %s %d; subscribe without a cursor for a snapshot", what, height)
}

func (b *block) message(t topic, snapshot bool) message {
	b.mu.Lock()
	defer b.mu.Unlock()
	m, ok := b.messages[messageKey{t, snapshot}]
	if ok {
		return m
	}
	build := sync.OnceValues(func() (*stream.Update, error) { return b.update(t, snapshot) })
	for f := range m {
		m[f] = sync.OnceValues(func() ([]byte, error) {
			update, err := build()
			if err != nil {
				return nil, err
			}
			return b.hub.encode(t, update, format(f))
		})
	}
	b.messages[messageKey{t, snapshot}] = m
	return m
}

func (b *block) update(t topic, snapshot bool) (_ *stream.Update, err error) {
	u := &stream.Update{Cursor: b.height, Snapshot: snapshot}
	if u.Time, err = b.time(); err != nil {
		return nil, err
	}
	if err := b.hub.names.checkStillListed(t); err != nil {
		return nil, err
	}
	switch {
	case t.Channel == stream.Book:
		err = b.addLevels(u, t)
	case t.Channel == stream.Prices:
		err = b.addPrices(u, t.marketID)
	case !snapshot:
		err = b.addEvents(u, t)
	}
	return u, err
}

func (b *block) time() (int64, error) {
	if c := b.hub.commitAt(b.height); c != nil {
		return c.time, nil
	}
	index, err := b.index()
	return index.time, err
}

func (b *block) addEvents(u *stream.Update, t topic) error {
	index, err := b.index()
	if err != nil {
		return err
	}
	if t.Channel == stream.Subaccount {
		u.Events, err = index.ofSubaccount(t.Subaccount)
		return err
	}
	fills, err := index.fills(t.marketID)
	for _, event := range fills {
		u.Trades = append(u.Trades, tradeOf(event.Body.(*events.Event_Fill).Fill))
	}
	return err
}

func tradeOf(f *clob.EventFill) stream.Trade {
	return stream.Trade{TradeId: f.TradeId, TakerSide: f.TakerSide, Quantums: f.Quantums, Subticks: f.Subticks, Liquidation: f.Liquidation}
}

// addPrices compares states, since a price goes stale with no event.
func (b *block) addPrices(u *stream.Update, marketID uint32) error {
	now, err := b.prices()
	if err != nil {
		return err
	}
	var before []stream.Price
	if !u.Snapshot {
		previous, _ := b.hub.block(b.height - 1)
		if before, err = previous.prices(); err != nil {
			return err
		}
	}
	for _, price := range now {
		if marketID != 0 && price.MarketId != marketID {
			continue
		}
		i, found := slices.BinarySearchFunc(before, price.MarketId, func(p stream.Price, id uint32) int { return int(p.MarketId) - int(id) })
		if !found || before[i] != price {
			u.Prices = append(u.Prices, price)
		}
	}
	return nil
}
