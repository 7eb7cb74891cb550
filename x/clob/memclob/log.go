package memclob

import (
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
	var synced []*Order
	for _, w := range m.touchedOwners {
		synced = synced[:0]
		for i, o := range w.orders {
			if w.tags[i].isShortTerm() && w.views[i] == nil {
				synced = append(synced, o)
			}
		}
		if len(synced)+len(w.removed) > 0 {
			slices.SortFunc(synced, bySequence)
			log.Changes = append(log.Changes, w.changes(synced))
		}
	}
	return &log
}

// changes leaves out what Rebuild can work out: the subaccount, and a hash that follows from the order.
func (w *owner) changes(synced []*Order) types.ShortTermChanges {
	changes := types.ShortTermChanges{Subaccount: w.id, Orders: make([]*types.OrderState, len(synced)), Removed: make([]types.OrderId, len(w.removed))}
	states := make([]types.OrderState, len(synced))
	for i, o := range synced {
		state := &states[i]
		if *state = o.OrderState; state.Hash == state.Order.Hash(state.TradeNonce) {
			state.Hash = types.OrderHash{}
		}
		state.Order.Id.Subaccount, changes.Orders[i] = exchange.SubaccountId{}, state
	}
	for i, key := range w.removed {
		changes.Removed[i] = types.OrderId{MarketId: key.marketID, Kind: key.kind, ClientId: key.clientID, Leg: key.leg}
	}
	return changes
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
	slices.SortFunc(orders, bySequence)
	for _, o := range orders {
		m.Sync(o)
	}
	return m
}
