package memclob

import (
	"math/bits"
	"math/rand/v2"

	"github.com/clobchain/clobchain/x/clob/types"
)

// table finds a subaccount's orders by id, with linear probing. A large book waits mostly for memory, and
// unlike a Go map this probes an array that stays in the processor's cache, and is scanned without reading
// any order. Its order differs between nodes: sort what comes out.
type table struct {
	// The three have the same length, a power of two, and are at most half in use.
	tags   []tag
	orders []*Order
	// views has each order's copy in the last View, or nil if it was synced since.
	views []*types.OrderState
	count int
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

func newTable(slots int) table {
	return table{tags: make([]tag, slots), orders: make([]*Order, slots), views: make([]*types.OrderState, slots)}
}

func (t *table) mask() tag { return tag(len(t.tags) - 1) }

func (t *table) get(key orderKey) *Order {
	want, mask := key.tag(), t.mask()
	for i := want & mask; t.tags[i] != 0; i = (i + 1) & mask {
		if t.tags[i] == want && keyOf(&t.orders[i].Order.Id) == key {
			return t.orders[i]
		}
	}
	return nil
}

func (t *table) slotOf(o *Order) tag {
	i, mask := o.tag&t.mask(), t.mask()
	for t.tags[i] != o.tag || t.orders[i] != o {
		i = (i + 1) & mask
	}
	return i
}

func (t *table) add(o *Order) {
	if 2*t.count >= len(t.tags) {
		t.resize(2 * len(t.tags))
	}
	o.tag = keyOf(&o.Order.Id).tag()
	t.put(o.tag, o, nil)
}

func (t *table) put(tagged tag, o *Order, view *types.OrderState) {
	i, mask := tagged&t.mask(), t.mask()
	for t.tags[i] != 0 {
		i = (i + 1) & mask
	}
	t.tags[i], t.orders[i], t.views[i] = tagged, o, view
	t.count++
}

// remove closes the gap with those of the following slots that a probe would no longer reach.
func (t *table) remove(o *Order) {
	gap, mask := t.slotOf(o), t.mask()
	for i := (gap + 1) & mask; t.tags[i] != 0; i = (i + 1) & mask {
		if (i-t.tags[i])&mask >= (i-gap)&mask {
			t.tags[gap], t.orders[gap], t.views[gap] = t.tags[i], t.orders[i], t.views[i]
			gap = i
		}
	}
	t.tags[gap], t.orders[gap], t.views[gap] = 0, nil, nil
	t.count--
}

func (t *table) shrink() {
	if len(t.tags) > minSlots && 16*t.count < len(t.tags) {
		t.resize(len(t.tags) / 2)
	}
}

func (t *table) resize(slots int) {
	old := *t
	*t = newTable(slots)
	for i, tagged := range old.tags {
		if tagged != 0 {
			t.put(tagged, old.orders[i], old.views[i])
		}
	}
}
