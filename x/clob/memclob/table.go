package memclob

import (
	"hash/maphash"

	"github.com/clobchain/clobchain/x/clob/types"
)

// table finds a subaccount's orders by id, with linear probing. Against a Go map it saves two cache misses
// an action, and a scan of it reads no order. Its order differs between nodes: sort what comes out.
type table struct {
	slots []slot // a power of two of them, at most half in use
	count int
}

type slot struct {
	order *Order
	// view is the order's copy in the last View, or nil if it was synced since.
	view      *types.OrderState
	hash      uint32
	shortTerm bool
}

const minSlots = 8

// orderKey is an order's id within its subaccount.
type orderKey struct {
	marketID      uint32
	kind          types.OrderKind
	clientID, leg uint64
}

func keyOf(id *types.OrderId) orderKey { return orderKey{id.MarketId, id.Kind, id.ClientId, id.Leg} }

// seed keeps a trader from choosing ids that collide.
var seed = maphash.MakeSeed()

func (k orderKey) hash() uint32 { return uint32(maphash.Comparable(seed, k)) }

func (t *table) mask() uint32 { return uint32(len(t.slots) - 1) }

func (t *table) get(key orderKey) *Order {
	hash := key.hash()
	for i := hash & t.mask(); t.slots[i].order != nil; i = (i + 1) & t.mask() {
		if s := &t.slots[i]; s.hash == hash && keyOf(&s.order.Order.Id) == key {
			return s.order
		}
	}
	return nil
}

// seek returns the index of an order, or for nil that of the first free slot.
func (t *table) seek(hash uint32, o *Order) uint32 {
	i := hash & t.mask()
	for t.slots[i].order != o {
		i = (i + 1) & t.mask()
	}
	return i
}

func (t *table) add(o *Order) {
	if t.count++; 2*t.count > len(t.slots) {
		t.resize(2 * len(t.slots))
	}
	o.hash = keyOf(&o.Order.Id).hash()
	t.slots[t.seek(o.hash, nil)] = slot{order: o, hash: o.hash, shortTerm: o.isShortTerm()}
}

// remove closes the gap with those of the following slots that a probe would no longer reach.
func (t *table) remove(o *Order) {
	gap, mask := t.seek(o.hash, o), t.mask()
	for i := (gap + 1) & mask; t.slots[i].order != nil; i = (i + 1) & mask {
		if (i-t.slots[i].hash)&mask >= (i-gap)&mask {
			t.slots[gap], gap = t.slots[i], i
		}
	}
	t.slots[gap] = slot{}
	t.count--
}

func (t *table) shrink() {
	if len(t.slots) > minSlots && 16*t.count < len(t.slots) {
		t.resize(len(t.slots) / 2)
	}
}

func (t *table) resize(size int) {
	old := t.slots
	t.slots = make([]slot, size)
	for _, s := range old {
		if s.order != nil {
			t.slots[t.seek(s.hash, nil)] = s
		}
	}
}
