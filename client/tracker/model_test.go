package tracker_test

import (
	"fmt"
	"slices"

	"github.com/cosmos/gogoproto/proto"

	"github.com/clobchain/clobchain/client/tracker"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

const market = 1

var us = exchange.SubaccountId{Owner: "us"}

func bid(level int64, size units.Quantums) tracker.Quote {
	return tracker.Quote{Slot: tracker.Slot{Side: exchange.SIDE_BUY, Level: level}, Subticks: units.Subticks(level * 10), Quantums: size, GoodTilHeight: 1000}
}

// maker is a tracker and the inventory that it tells.
type maker struct {
	*tracker.Tracker
	bought units.Quantums
}

func newMaker() *maker { return &maker{Tracker: tracker.New(us, market)} }

// message is a reply or an event on its way to a maker.
type message struct {
	name    string
	deliver func(*maker)
}

// chain is a naive exchange for one maker's bids. It writes what it would say to out.
type chain struct {
	height        int64
	nonce, trades uint64
	live          []*clob.OrderState
	bought        units.Quantums
	out           []message
}

func (c *chain) emit(event proto.Message) {
	height := c.height
	c.out = append(c.out, message{fmt.Sprintf("%T at %d", event, height), func(m *maker) {
		if fill, isNew := m.Apply(height, event); isNew && fill.Side == exchange.SIDE_BUY {
			m.bought += fill.Quantums
		}
	}})
}

func (c *chain) done(r tracker.Request, hash clob.OrderHash) {
	height := c.height
	c.out = append(c.out, message{fmt.Sprintf("done at %d", height), func(m *maker) { m.Done(r, height, hash) }})
}

func (c *chain) refuse(r tracker.Request, err error) {
	c.out = append(c.out, message{err.Error(), func(m *maker) { m.Failed(r, err) }})
}

func (c *chain) find(id clob.OrderId) *clob.OrderState {
	if i := slices.IndexFunc(c.live, func(s *clob.OrderState) bool { return s.Order.Id == id }); i >= 0 {
		return c.live[i]
	}
	return nil
}

func (c *chain) admit(id clob.OrderId, q tracker.Quote) clob.OrderHash {
	c.nonce++
	o := clob.Order{Id: id, Side: q.Side, Quantums: q.Quantums, Subticks: q.Subticks, GoodTilHeight: q.GoodTilHeight}
	c.live = append(c.live, &clob.OrderState{Order: o, Hash: o.Hash(c.nonce)})
	c.emit(&clob.EventShortTermOrderPlaced{Order: o, OrderHash: o.Hash(c.nonce)})
	return o.Hash(c.nonce)
}

func (c *chain) remove(s *clob.OrderState, reason clob.RemovalReason) {
	c.live = slices.DeleteFunc(c.live, func(other *clob.OrderState) bool { return other == s })
	c.emit(&clob.EventOrderRemoved{OrderId: s.Order.Id, OrderHash: s.Hash, Reason: reason})
}

func (c *chain) place(r tracker.Request, q tracker.Quote) { c.done(r, c.admit(r.ID, q)) }

func (c *chain) cancel(r tracker.Request) {
	s := c.find(r.ID)
	if s == nil {
		c.refuse(r, clob.ErrShortTermOrderDoesNotExist)
		return
	}
	c.remove(s, clob.REMOVAL_REASON_USER_CANCELLED)
	c.done(r, s.Hash)
}

func (c *chain) modify(r tracker.Request, q tracker.Quote) {
	s := c.find(r.ID)
	if s == nil {
		c.refuse(r, clob.ErrCannotModify.Wrap("Cannot modify it"))
		return
	}
	if q.Quantums == 0 {
		q.Quantums = s.Open()
	}
	if q.Quantums > s.Open() || q.Subticks != s.Order.Subticks || q.GoodTilHeight != s.Order.GoodTilHeight {
		c.remove(s, clob.REMOVAL_REASON_REPLACED)
		c.done(r, c.admit(r.ID, q))
		return
	}
	if q.Quantums < s.Open() {
		s.Order.Quantums = s.FilledQuantums + q.Quantums
		c.emit(&clob.EventOrderUpdate{Order: s.Order, OrderHash: s.Hash})
	}
	c.done(r, s.Hash)
}

func (c *chain) fill(s *clob.OrderState, size units.Quantums) {
	c.trades, c.bought, s.FilledQuantums = c.trades+1, c.bought+size, s.FilledQuantums+size
	c.emit(&clob.EventFill{
		TradeId: c.trades, MarketId: market, TakerSide: exchange.SIDE_SELL, Quantums: size, Subticks: s.Order.Subticks,
		Maker: clob.FillParty{OrderId: s.Order.Id, OrderHash: s.Hash, RemainingQuantums: s.Open()},
	})
	if s.Open() == 0 {
		c.remove(s, clob.REMOVAL_REASON_FILLED)
	}
}

func (c *chain) orders() (states []clob.OrderState) {
	for _, s := range c.live {
		states = append(states, *s)
	}
	return states
}

// take returns what the chain has said since the last call.
func (c *chain) take() []message {
	out := c.out
	c.out = nil
	return out
}

// agrees returns how a maker that has had every message differs from the chain.
func (c *chain) agrees(m *maker) error {
	if len(m.Orders()) != len(c.live) || m.bought != c.bought {
		return fmt.Errorf("the maker has %d orders and bought %d, the chain %d and %d", len(m.Orders()), m.bought, len(c.live), c.bought)
	}
	for _, s := range c.live {
		want := tracker.Order{ID: s.Order.Id, Hash: s.Hash, Status: tracker.Resting, Quote: bid(int64(s.Order.Subticks/10), s.Open())}
		want.GoodTilHeight = s.Order.GoodTilHeight
		byHash, _ := m.ByHash(s.Hash)
		if bySlot, _ := m.BySlot(want.Slot); byHash != want || bySlot != want {
			return fmt.Errorf("want %+v\nby hash %+v\nby slot %+v", want, byHash, bySlot)
		}
	}
	if orphans := m.TakeOrphans(100); len(orphans) > 0 {
		return fmt.Errorf("its own orders are taken for orphans: %v", orphans)
	}
	return nil
}
