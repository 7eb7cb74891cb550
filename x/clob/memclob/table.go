package memclob

import (
	"math/bits"
	"math/rand/v2"

	"github.com/clobchain/clobchain/x/clob/types"
)

// table finds a subaccount's orders by id, with linear probing. A large book waits mostly for memory, and
// unlike a Go map this finds an order with one read, and is scanned without reading
// any order. Its order differs between nodes: sort what comes out.
type table struct {
	// slots has a power of two for its length, and is at most half in use.
	slots []slot
	count int
}

type slot struct {
	tag   tag
	order *Order
	// view is the order's copy in the last View, or nil if it was synced since.
	view *types.OrderState
}

// tag is a key's hash with two flags. It is 0 for a free slot.
type tag uint32

const (
	tagUsed      tag = 1 << 31
	tagShortTerm tag = 1 << 30
	minSlots         = 8
)

func (t tag) isShortTerm() bool { return t&tagShortTerm != 0 }

// orderKey is an order's id within its subaccount.
type orderKey struct {
	marketID      uint32
	kind          types.OrderKind
	clientID, leg uint64
}

func keyOf(id *types.OrderId) orderKey { return orderKey{id.MarketId, id.Kind, id.ClientId, id.Leg} }

// secrets keep a trader from choosing ids that collide.
var secrets = [...]uint64{rand.Uint64(), rand.Uint64(), rand.Uint64(), rand.Uint64()}

// mix is the step of the hash that Go's maps fall back on. maphash would take the key through memory.
func mix(a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	return high ^ low
}

func (k orderKey) tag() tag {
	hash := mix(k.clientID^secrets[0], (uint64(k.marketID)<<32|uint64(uint32(k.kind)))^secrets[1])
	t := tag(mix(hash^secrets[2], k.leg^secrets[3]))&^tagShortTerm | tagUsed
	if k.kind == types.ORDER_KIND_SHORT_TERM {
		t |= tagShortTerm
	}
	return t
}

func newTable(slots int) table { return table{slots: make([]slot, slots)} }

func (t *table) mask() tag { return tag(len(t.slots) - 1) }

func (t *table) get(key orderKey) *Order {
	want, mask := key.tag(), t.mask()
	for i := want & mask; t.slots[i].tag != 0; i = (i + 1) & mask {
		if s := &t.slots[i]; s.tag == want && keyOf(&s.order.Order.Id) == key {
			return s.order
		}
	}
	return nil
}

func (t *table) indexOf(o *Order) tag {
	i, mask := o.tag&t.mask(), t.mask()
	for t.slots[i].order != o {
		i = (i + 1) & mask
	}
	return i
}

func (t *table) add(o *Order) {
	if 2*t.count >= len(t.slots) {
		t.resize(2 * len(t.slots))
	}
	o.tag = keyOf(&o.Order.Id).tag()
	t.put(slot{tag: o.tag, order: o})
}

func (t *table) put(s slot) {
	i, mask := s.tag&t.mask(), t.mask()
	for t.slots[i].tag != 0 {
		i = (i + 1) & mask
	}
	t.slots[i] = s
	t.count++
}

// remove closes the gap with those of the following slots that a probe would no longer reach.
func (t *table) remove(o *Order) {
	gap, mask := t.indexOf(o), t.mask()
	for i := (gap + 1) & mask; t.slots[i].tag != 0; i = (i + 1) & mask {
		if (i-t.slots[i].tag)&mask >= (i-gap)&mask {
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

func (t *table) resize(slots int) {
	old := t.slots
	*t = newTable(slots)
	for _, s := range old {
		if s.tag != 0 {
			t.put(s)
		}
	}
}
