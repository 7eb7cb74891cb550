package tracker

import (
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// Status is where an order stands for its maker.
type Status string

// The statuses.
const (
	PendingPlace  Status = "pending-place"
	Resting       Status = "resting"
	PendingModify Status = "pending-modify"
	PendingCancel Status = "pending-cancel"
)

// Slot is a place in a maker's grid. It holds at most one order.
type Slot struct {
	Side  exchange.Side
	Level int64
}

// Quote is the terms of an order in a slot.
type Quote struct {
	Slot
	Subticks units.Subticks
	// Quantums is the open size. In a modify, 0 keeps it.
	Quantums units.Quantums
	// GoodTilHeight is the last block in which it can fill.
	GoodTilHeight int64
}

// Order is what the tracker knows of one order.
type Order struct {
	ID clob.OrderId
	// Hash is zero until the chain has given one.
	Hash   clob.OrderHash
	Status Status
	Quote
	// Next is what a pending modify asks for. Its slot is reserved.
	Next Quote
}

// Request names a place, a modify or a cancel that was sent. Its reply brings it back.
type Request struct {
	ID     clob.OrderId
	serial uint64
}

// entry is an order with what it takes to tell news from repeats. Under one hash an order's open size only
// falls, so the least that any message has shown is the latest.
type entry struct {
	Order
	// request is the serial of the one in flight, or 0.
	request uint64
	// since is a height by which the order had this hash and its last lowering. A later hash comes from a
	// later block, and an earlier one is not heard of after it.
	since int64
	// total is the size under this hash with what has filled, or 0 if the stream has not told it yet. filled
	// already has the fills up to the height counted.
	total, filled units.Quantums
	counted       int64
}

func (e *entry) lowerTo(open units.Quantums) {
	if e.Quantums = min(e.Quantums, open); e.total != 0 {
		e.Quantums = min(e.Quantums, e.total-min(e.filled, e.total))
	}
}

// setTerms takes the chain's word on the order under its present hash.
func (e *entry) setTerms(o *clob.Order) {
	if e.total == 0 || o.Quantums < e.total {
		e.total = o.Quantums
	}
	e.Subticks, e.GoodTilHeight = o.Subticks, o.GoodTilHeight
	e.lowerTo(e.Quantums)
}

// remembered is how many trade ids, and hashes of ended orders, are kept.
const remembered = 5000

// recent is a set of the latest keys.
type recent[K comparable] struct {
	has   map[K]bool
	queue []K
}

// add reports whether the key is new.
func (r *recent[K]) add(key K) bool {
	if r.has[key] {
		return false
	}
	if r.has == nil {
		r.has = map[K]bool{}
	}
	if r.has[key], r.queue = true, append(r.queue, key); len(r.queue) > remembered {
		delete(r.has, r.queue[0])
		r.queue = r.queue[1:]
	}
	return true
}
