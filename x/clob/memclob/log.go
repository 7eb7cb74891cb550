package memclob

import (
	"iter"
	"maps"
	"slices"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// Log returns the encoded ShortTermLog of what has happened in the short-term lane since the last Publish.
// An order that came and went in that time leaves no trace.
func (m *MemClob) Log() []byte {
	// Encoded messages that are joined read as one, so each owner's part can reuse the last one's memory.
	var log []byte
	var synced []*Order
	part := types.ShortTermLog{Changes: make([]types.ShortTermChanges, 1)}
	for _, w := range m.touchedOwners {
		synced = synced[:0]
		for _, s := range w.slots {
			if s.tag.isShortTerm() && s.view == nil {
				synced = append(synced, s.order)
			}
		}
		if len(synced)+len(w.removed) > 0 {
			slices.SortFunc(synced, bySequence)
			w.changes(&part.Changes[0], synced)
			log = appendLog(log, &part)
		}
	}
	return appendLog(log, &m.added)
}

func appendLog(log []byte, part *types.ShortTermLog) []byte {
	size := part.Size()
	if cap(log)-len(log) < size {
		log = slices.Grow(log, max(size, len(log)))
	}
	log = log[:len(log)+size]
	must.Get(part.MarshalToSizedBuffer(log[len(log)-size:]))
	return log
}

// changes leaves out what Rebuild can work out: the subaccount, and a hash that follows from the order.
func (w *owner) changes(changes *types.ShortTermChanges, synced []*Order) {
	changes.Subaccount, changes.Removed = w.id, changes.Removed[:0]
	changes.Orders = slices.Grow(changes.Orders[:0], len(synced))[:len(synced)]
	for i, o := range synced {
		if changes.Orders[i] == nil {
			changes.Orders[i] = &types.OrderState{}
		}
		state := changes.Orders[i]
		if *state = o.OrderState; state.Hash == state.Order.Hash(state.TradeNonce) {
			state.Hash = types.OrderHash{}
		}
		state.Order.Id.Subaccount = exchange.SubaccountId{}
	}
	for _, key := range w.removed {
		changes.Removed = append(changes.Removed, types.OrderId{MarketId: key.marketID, Kind: key.kind, ClientId: key.clientID, Leg: key.leg})
	}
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
