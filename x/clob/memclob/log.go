package memclob

import (
	"cmp"
	"iter"
	"maps"
	"slices"

	"github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// Log returns what has happened in the short-term lane since the last Publish. An order that came and
// went in that time leaves no trace.
func (m *MemClob) Log() *types.ShortTermLog {
	log := m.added
	for _, w := range m.touchedOwners {
		changes := types.ShortTermChanges{Subaccount: w.id}
		states := make([]types.OrderState, 0, len(w.touched))
		for _, o := range w.touched {
			switch {
			case o.Order.Id.Kind != types.ORDER_KIND_SHORT_TERM:
			case o.booked:
				states = append(states, o.OrderState)
				state := &states[len(states)-1]
				if state.Hash == state.Order.Hash(state.TradeNonce) {
					state.Hash = types.OrderHash{}
				}
				state.Order.Id.Subaccount = exchange.SubaccountId{}
				changes.Orders = append(changes.Orders, state)
			case o.published != nil:
				id := o.Order.Id
				id.Subaccount = exchange.SubaccountId{}
				changes.Removed = append(changes.Removed, id)
			}
		}
		if len(changes.Orders)+len(changes.Removed) > 0 {
			log.Changes = append(log.Changes, changes)
		}
	}
	return &log
}

// Rebuild returns the MemClob of the stateful orders that belong in one, and of the logs, oldest first.
// It takes over what it is given.
func Rebuild(stateful iter.Seq[*types.OrderState], logs iter.Seq[*types.ShortTermLog]) *MemClob {
	m, shortTerm := New(), map[types.OrderId]*types.OrderState{}
	for log := range logs {
		for _, changes := range log.Changes {
			for _, id := range changes.Removed {
				id.Subaccount = changes.Subaccount
				delete(shortTerm, id)
			}
			for _, state := range changes.Orders {
				state.Order.Id.Subaccount = changes.Subaccount
				shortTerm[state.Order.Id] = state
			}
		}
		for _, tx := range log.Txs {
			m.NoteRun([32]byte(tx.Digest), tx.TimeoutHeight)
		}
		for _, cancel := range log.EarlyCancels {
			m.NoteEarlyCancel(cancel.OrderId, cancel.TimeoutHeight)
		}
	}

	var orders []*Order
	for _, states := range []iter.Seq[*types.OrderState]{stateful, maps.Values(shortTerm)} {
		for state := range states {
			if state.Hash == (types.OrderHash{}) {
				state.Hash = state.Order.Hash(state.TradeNonce)
			}
			orders = append(orders, &Order{OrderState: *state})
		}
	}
	slices.SortFunc(orders, func(x, y *Order) int { return cmp.Compare(x.Sequence, y.Sequence) })
	for _, o := range orders {
		m.Sync(o)
	}
	return m
}
