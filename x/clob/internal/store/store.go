// Package store lays out the order book's state. It works on raw keys rather than collections: one
// function derives all of an order's index entries as bytes, and a read that finds nothing, which every
// placement makes, builds no error.
package store

import (
	"iter"

	storetypes "cosmossdk.io/store/types"
	"github.com/cosmos/gogoproto/proto"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// Store is the module's state in one context.
type Store struct{ kv storetypes.KVStore }

// New returns the state that is kept in kv.
func New(kv storetypes.KVStore) Store { return Store{kv} }

func (s Store) get(key []byte, into proto.Unmarshaler) bool {
	value := s.kv.Get(key)
	must.Do(into.Unmarshal(value))
	return value != nil
}

func (s Store) set(key []byte, value proto.Marshaler) { s.kv.Set(key, must.Get(value.Marshal())) }

// between yields the entries from start to before end. The store must not be written meanwhile.
func (s Store) between(start, end []byte) iter.Seq2[[]byte, []byte] {
	return func(yield func([]byte, []byte) bool) {
		it := s.kv.Iterator(start, end)
		defer func() { must.Do(it.Close()) }()
		for it.Valid() && yield(it.Key(), it.Value()) {
			it.Next()
		}
	}
}

func (s Store) under(prefix ...byte) iter.Seq2[[]byte, []byte] {
	return s.between(prefix, storetypes.PrefixEndBytes(prefix))
}

// decoded yields the values of entries as messages.
func decoded[T any, P interface {
	*T
	proto.Unmarshaler
}](entries iter.Seq2[[]byte, []byte]) iter.Seq[P] {
	return func(yield func(P) bool) {
		for _, value := range entries {
			message := P(new(T))
			if must.Do(message.Unmarshal(value)); !yield(message) {
				return
			}
		}
	}
}

// first reads something from each of the first entries, at most limit.
func first[T any](entries iter.Seq2[[]byte, []byte], limit int, read func(key []byte) T) (list []T) {
	if limit <= 0 {
		return nil
	}
	for key := range entries {
		if list = append(list, read(key)); len(list) == limit {
			break
		}
	}
	return list
}

// Params returns the parameters.
func (s Store) Params() (params types.Params) {
	s.get([]byte{keyParams}, &params)
	return params
}

// SetParams sets the parameters.
func (s Store) SetParams(params types.Params) { s.set([]byte{keyParams}, &params) }

// Counters returns the last sequence and trade id.
func (s Store) Counters() (counters types.Counters) {
	s.get([]byte{keyCounters}, &counters)
	return counters
}

// SetCounters sets them.
func (s Store) SetCounters(counters types.Counters) { s.set([]byte{keyCounters}, &counters) }

// PastChains returns the chains that the state was exported from, by id.
func (s Store) PastChains() []types.PastChain {
	return collect(decoded[types.PastChain](s.under(prefixPastChains)))
}

// SetPastChain adds one.
func (s Store) SetPastChain(chain types.PastChain) {
	s.set(append([]byte{prefixPastChains}, chain.ChainId...), &chain)
}

func collect[T any](items iter.Seq[*T]) (list []T) {
	for item := range items {
		list = append(list, *item)
	}
	return list
}

// MoveDeadline keeps the index of scheduled cancels. 0 stands for none.
func (s Store) MoveDeadline(id exchange.SubaccountId, was, is int64) {
	if was != 0 {
		s.kv.Delete(appendSubaccount(Deadlines.at(was), id))
	}
	if is != 0 {
		s.kv.Set(appendSubaccount(Deadlines.at(is), id), []byte{})
	}
}

func (s Store) due(index TimeIndex, now int64) iter.Seq2[[]byte, []byte] {
	return s.between([]byte{byte(index)}, index.at(max(now+1, 0)))
}

// DueOrders returns the first orders, at most limit, that an index has at or before now.
func (s Store) DueOrders(index TimeIndex, now int64, limit int) []types.OrderId {
	return first(s.due(index, now), limit, func(key []byte) types.OrderId { return readID(key[9:]) })
}

// EndedAt yields the ids of a subaccount's stateful orders that ended in one second.
func (s Store) EndedAt(id exchange.SubaccountId, time int64) iter.Seq[types.OrderId] {
	return func(yield func(types.OrderId) bool) {
		for key := range s.under(appendSubaccount(CleanUps.at(time), id)...) {
			if !yield(readID(key[9:])) {
				return
			}
		}
	}
}

// DueDeadlines returns the first subaccounts, at most limit, whose scheduled cancel is due.
func (s Store) DueDeadlines(now int64, limit int) []exchange.SubaccountId {
	return first(s.due(Deadlines, now), limit, func(key []byte) exchange.SubaccountId {
		id, _ := readSubaccount(key[9:])
		return id
	})
}
