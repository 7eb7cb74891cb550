package store

import (
	"bytes"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// Order reads the record of a stateful order, live or finished, and reports whether there is one.
func (s Store) Order(id types.OrderId, into *types.OrderState) bool {
	canWait := id.Kind == types.ORDER_KIND_CONDITIONAL || id.Kind == types.ORDER_KIND_TWAP
	// The key keeps one byte of the kind, so an unknown kind must not be taken for a known one.
	return id.Kind >= types.ORDER_KIND_LONG_TERM && id.Kind <= types.ORDER_KIND_TWAP_SUBORDER &&
		(canWait && s.get(appendID(newKey(prefixWaiting), id), into) ||
			s.get(appendID(newKey(prefixBooked), id), into) ||
			s.get(appendID(newKey(prefixFinished), id), into))
}

// PutOrder replaces the stored state was by is, with all index entries. A state with no status is no record.
func (s Store) PutOrder(was, is *types.OrderState) {
	from, to := recordPrefix(was), recordPrefix(is)
	if from != to && from != 0 {
		s.kv.Delete(appendID(newKey(from), was.Order.Id))
	}
	if to != 0 {
		s.set(appendID(newKey(to), is.Order.Id), is)
	}
	switch {
	case from != to && to == prefixWaiting:
		s.setWaitingCount(s.WaitingCount() + 1)
	case from != to && from == prefixWaiting:
		s.setWaitingCount(s.WaitingCount() - 1)
	}

	old, current := indexKeys(was), indexKeys(is)
	has := func(keys [][]byte, key []byte) bool {
		return slices.ContainsFunc(keys, func(k []byte) bool { return bytes.Equal(k, key) })
	}
	for _, key := range old {
		if !has(current, key) {
			s.kv.Delete(key)
		}
	}
	for _, key := range current {
		if !has(old, key) {
			s.kv.Set(key, []byte{})
		}
	}
}

// WaitingCount returns the number of live orders that are not in the MemClob.
func (s Store) WaitingCount() uint64 {
	if value := s.kv.Get([]byte{keyWaitingCount}); value != nil {
		return be.Uint64(value)
	}
	return 0
}

func (s Store) setWaitingCount(count uint64) {
	s.kv.Set([]byte{keyWaitingCount}, be.AppendUint64(nil, count))
}

func (s Store) ordersOf(prefix byte, id exchange.SubaccountId, marketID uint32) iter.Seq[*types.OrderState] {
	key := appendSubaccount(newKey(prefix), id)
	if marketID != 0 {
		key = be.AppendUint32(key, marketID)
	}
	return decoded[types.OrderState](s.under(key...))
}

// BookedOrders yields a subaccount's queued and resting stateful orders in a market, or in all for 0.
func (s Store) BookedOrders(id exchange.SubaccountId, marketID uint32) iter.Seq[*types.OrderState] {
	return s.ordersOf(prefixBooked, id, marketID)
}

// WaitingOrders yields its other live orders.
func (s Store) WaitingOrders(id exchange.SubaccountId, marketID uint32) iter.Seq[*types.OrderState] {
	return s.ordersOf(prefixWaiting, id, marketID)
}

// WaitingReduceOnly returns the ids of the reduce-only ones among those, in a market.
func (s Store) WaitingReduceOnly(id exchange.SubaccountId, marketID uint32) []types.OrderId {
	prefix := be.AppendUint32(appendSubaccount(newKey(prefixReducing), id), marketID)
	return first(s.under(prefix...), math.MaxInt, func(key []byte) types.OrderId { return readID(key[1:]) })
}

// Legs returns the records, live or finished, whose ids differ from id only in their leg.
func (s Store) Legs(id types.OrderId) (orders []types.OrderState) {
	for _, prefix := range []byte{prefixBooked, prefixWaiting, prefixFinished} {
		key := appendID(newKey(prefix), id)
		orders = append(orders, collect(decoded[types.OrderState](s.under(key[:len(key)-8]...)))...)
	}
	return orders
}

// AllBooked yields the stateful orders that belong in the MemClob.
func (s Store) AllBooked() iter.Seq[*types.OrderState] {
	return decoded[types.OrderState](s.under(prefixBooked))
}

// AllOrders yields every stateful order, live or finished.
func (s Store) AllOrders() iter.Seq[*types.OrderState] {
	return decoded[types.OrderState](s.between([]byte{prefixBooked}, []byte{prefixFinished + 1}))
}

// CheckIndexes compares every record's place, and every index, with what the orders and the deadlines imply.
func (s Store) CheckIndexes(deadlines map[exchange.SubaccountId]int64) error {
	var want [][]byte
	var waiting uint64
	ids := map[types.OrderId]bool{}
	for key, value := range s.between([]byte{prefixBooked}, []byte{prefixFinished + 1}) {
		var state types.OrderState
		if err := state.Unmarshal(value); err != nil {
			return err
		}
		if ids[state.Order.Id] || !bytes.Equal(key, appendID(newKey(recordPrefix(&state)), state.Order.Id)) {
			return fmt.Errorf("%s is stored twice or in the wrong place", state.Order.Id.Name())
		}
		if ids[state.Order.Id], want = true, append(want, indexKeys(&state)...); key[0] == prefixWaiting {
			waiting++
		}
	}
	if counted := s.WaitingCount(); counted != waiting {
		return fmt.Errorf("%d orders wait, and the count is %d", waiting, counted)
	}
	for id, time := range deadlines {
		want = append(want, appendSubaccount(Deadlines.at(time), id))
	}
	slices.SortFunc(want, bytes.Compare)
	have := first(s.between([]byte{firstIndex}, nil), math.MaxInt, bytes.Clone)
	for i := range max(len(have), len(want)) {
		if i >= len(have) || i < len(want) && bytes.Compare(want[i], have[i]) < 0 {
			return fmt.Errorf("the index entry %x is missing", want[i])
		}
		if i >= len(want) || !bytes.Equal(want[i], have[i]) {
			return fmt.Errorf("the index entry %x belongs to nothing", have[i])
		}
	}
	return nil
}
