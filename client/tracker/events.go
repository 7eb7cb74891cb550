package tracker

import (
	"github.com/cosmos/gogoproto/proto"

	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// Fill is the subaccount's side of a trade.
type Fill struct {
	TradeID  uint64
	Side     exchange.Side
	Quantums units.Quantums
	Subticks units.Subticks
	// Fee is in quote units, and negative for a rebate.
	Fee units.Amount
	// Deleveraged is true if a close-out closed this size with no order. It then has no trade id and no fee, and
	// its price is rounded down to a subtick.
	Deleveraged bool
}

// deleveraging tells one from another, since they have no id.
type deleveraging struct {
	height int64
	event  exchange.EventDeleveraging
}

// Apply takes an event of the block at a height. If that is a fill or a deleveraging of the subaccount in this
// market which it has not had before, it returns it for the inventory, whether or not the order is still known.
func (t *Tracker) Apply(height int64, event proto.Message) (fill Fill, isNew bool) {
	switch event := event.(type) {
	case *clob.EventShortTermOrderPlaced:
		t.live(height, &event.Order, event.OrderHash)
	case *clob.EventOrderUpdate:
		if e := t.live(height, &event.Order, event.OrderHash); e != nil && height > e.since && e.onlyLowers() {
			t.lowered(e, height)
		}
	case *clob.EventOrderRemoved:
		// The order that replaces it has the same id, and takes over the entry.
		t.end(event.OrderId, event.OrderHash, event.Reason != clob.REMOVAL_REASON_REPLACED)
	case *clob.EventFill:
		return t.fill(height, event)
	case *exchange.EventDeleveraging:
		return t.deleverage(height, event)
	}
	return Fill{}, false
}

func (e *entry) onlyLowers() bool {
	return e.Status == PendingModify && e.Next.Slot == e.Slot && e.Next.Subticks == e.Subticks && e.Next.GoodTilHeight == e.GoodTilHeight
}

func (t *Tracker) follows(id clob.OrderId) bool {
	return id.Subaccount == t.subaccount && id.MarketId == t.marketID && id.Kind == clob.ORDER_KIND_SHORT_TERM
}

// current returns the entry that has a hash which was seen at a height, or nil if that is old news.
func (t *Tracker) current(height int64, id clob.OrderId, hash clob.OrderHash) *entry {
	switch e := t.byID[id]; {
	case e == nil || e.Hash == hash:
		return e
	case height > e.since:
		t.rekey(e, height, hash)
		return e
	}
	return nil
}

// live notes that an order was on the exchange at a height.
func (t *Tracker) live(height int64, o *clob.Order, hash clob.OrderHash) *entry {
	if t.byID[o.Id] == nil && t.follows(o.Id) && !t.ended.has[hash] {
		t.orphans[o.Id] = hash
	}
	e := t.current(height, o.Id, hash)
	if e != nil {
		if e.total == 0 && e.filled == 0 {
			e.Quantums = o.Quantums // more than was asked for, if someone else changed the order
		}
		e.setTerms(o)
	}
	return e
}

func (t *Tracker) end(id clob.OrderId, hash clob.OrderHash, forGood bool) {
	if !t.follows(id) {
		return
	}
	if t.ended.add(hash); t.orphans[id] == hash {
		delete(t.orphans, id)
	}
	if e := t.byID[id]; e != nil && forGood {
		t.remove(e)
	}
}

func (t *Tracker) fill(height int64, f *clob.EventFill) (Fill, bool) {
	party, side := &f.Taker, f.TakerSide
	if f.Maker.OrderId.Subaccount == t.subaccount {
		party, side = &f.Maker, side.Opposite()
	}
	if f.MarketId != t.marketID || party.OrderId.Subaccount != t.subaccount || !t.trades.add(f.TradeId) {
		return Fill{}, false
	}
	if party.RemainingQuantums == 0 {
		t.end(party.OrderId, party.OrderHash, true)
	} else if e := t.current(height, party.OrderId, party.OrderHash); e != nil {
		if height > e.counted {
			e.filled += f.Quantums
		}
		e.lowerTo(party.RemainingQuantums)
	}
	return Fill{TradeID: f.TradeId, Side: side, Quantums: f.Quantums, Subticks: f.Subticks, Fee: party.Fee}, true
}

func (t *Tracker) deleverage(height int64, e *exchange.EventDeleveraging) (Fill, bool) {
	if e.MarketId != t.marketID || e.Subaccount != t.subaccount || !t.deleveragings.add(deleveraging{height, *e}) {
		return Fill{}, false
	}
	return Fill{Side: e.Side, Quantums: e.Quantums, Subticks: exchange.ShiftFloor(e.Price, 0, 1), Deleveraged: true}, true
}
