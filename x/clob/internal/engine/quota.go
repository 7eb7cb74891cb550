package engine

import (
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/clob/memclob"
	"github.com/clobchain/clobchain/x/clob/types"
	"github.com/clobchain/clobchain/x/internal/backing"
	"github.com/clobchain/clobchain/x/internal/state"
)

// quota is an owner's short-term actions in one block, or in this node's mempool.
type quota struct {
	params *types.Params
	// equity is that of the owner's subaccounts that have acted, each as it stood at its first action.
	// Summing all of an owner's subaccounts would be work without a bound.
	equity      units.Amount
	subaccounts map[uint32]bool

	limit, used, cancels int
}

type quotas map[string]*quota

func (s *Session) quotaOf(a *state.Account) *quota {
	q := s.quotas[a.Id.Owner]
	if q == nil {
		q = &quota{params: &s.params, subaccounts: map[uint32]bool{}}
		s.quotas[a.Id.Owner] = q
	}
	if !q.subaccounts[a.Id.Number] {
		q.subaccounts[a.Id.Number] = true
		q.equity = q.equity.Add(backing.NetWorth(s.Ledger, a, s.params.QuotaDenom))
		q.limit, q.cancels = s.params.Quota(q.equity), q.cancels+int(a.ShortTermOrderCount)
	}
	return q
}

// spend counts one action. Cancels of live orders have an allowance of their own: one for each order
// that was live before the block or can be placed in it.
func (q *quota) spend(cancelsLiveOrder bool) error {
	switch {
	case cancelsLiveOrder && q.cancels > 0:
		q.cancels--
	case q.used < q.limit:
		q.used, q.cancels = q.used+1, q.cancels+1
	default:
		return q.exceeded(1)
	}
	return nil
}

func (q *quota) exceeded(actions int) error {
	return types.ErrRateLimited.Wrapf("equity of %s%s earns %d a block, at one for each %s%[2]s and at most %[5]d; %[6]d are used and %[7]d more are asked for; cancels of live orders are free",
		q.equity, q.params.QuotaDenom, q.limit, q.params.EquityPerAction, q.params.MaxActionsPerOwner, q.used, actions)
}

// CheckShortTerm admits a transaction to the mempool. The Session must serve only such checks: its
// quotas then count what waits. An owner may have as much waiting as one block would run.
func (s *Session) CheckShortTerm(tx *types.ShortTermTx, pending *memclob.Pending, limits types.LaneLimits) error {
	if err := s.checkShortTerm(tx); err != nil {
		return err
	}
	if pending.Has(tx.Digest) {
		return types.ErrDuplicateTx.Wrap("it waits in the mempool")
	}
	costs, cancels := map[*quota]int{}, map[*Order]bool{}
	for _, msg := range tx.Msgs {
		signer, id := msg.Authors()
		if err := s.store.Authorize(signer, id, s.Now); err != nil {
			return err
		}
		a := s.Account(id)
		if place, ok := msg.(*types.MsgPlaceOrder); ok {
			if _, err := s.checkTerms(a, &place.Order); err != nil {
				return err
			}
		}
		if cost, q := s.mempoolCost(a, msg, pending, cancels), s.quotaOf(a); cost > 0 {
			if costs[q] += cost; q.used+costs[q] > q.limit {
				return q.exceeded(costs[q])
			}
		}
	}
	if err := pending.Add(tx, cancels, len(costs) == 0, limits); err != nil {
		return err
	}
	for q, cost := range costs {
		q.used += cost
	}
	return nil
}

// mempoolCost returns the number of a message's actions that are not the first cancel of a live order.
func (s *Session) mempoolCost(a *state.Account, msg types.OrderMsg, pending *memclob.Pending, cancels map[*Order]bool) int {
	cost := msg.Actions()
	free := func(orders ...*Order) {
		first := false
		for _, o := range orders {
			if o != nil && !cancels[o] && !pending.IsCancelled(o) {
				cancels[o], first = true, true
			}
		}
		if first {
			cost--
		}
	}
	cancel := func(ref *types.OrderRef) {
		id := ref.OrderId
		if id.Subaccount = a.Id; id.Kind == types.ORDER_KIND_SHORT_TERM {
			free(s.mem.Get(&id))
		}
	}
	switch msg := msg.(type) {
	case *types.MsgCancelOrder:
		cancel(&msg.Ref)
	case *types.MsgCancelAll:
		if len(msg.MarketIds) == 0 {
			free(s.shortTermOrders(a, 0)...)
		}
		for _, id := range msg.MarketIds {
			free(s.shortTermOrders(a, id)...)
		}
		if cost < msg.Actions() {
			return 0
		}
	case *types.MsgBatchUpdateOrders:
		for _, id := range msg.CancelAllMarketIds {
			free(s.shortTermOrders(a, id)...)
		}
		for i := range msg.Cancels {
			cancel(&msg.Cancels[i])
		}
	}
	return cost
}
