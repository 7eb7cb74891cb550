package engine

import (
	"cmp"

	"github.com/clobchain/clobchain/x/clob/types"
	"github.com/clobchain/clobchain/x/internal/state"
)

// changeable returns an order that a modify or an update may work on.
func (s *Session) changeable(a *state.Account, id *types.OrderId) (*Order, error) {
	switch o := s.get(id); {
	case !o.IsLive() || s.lapseReason(a, o) != types.REMOVAL_REASON_UNSPECIFIED:
		return nil, types.ErrCannotModify.Wrapf("Cannot modify %s, which has ended or is not known", id.Name())
	case o.Status == types.ORDER_STATUS_PENDING_PRICE:
		return nil, types.ErrPendingPrice.Wrapf("%s is PENDING_PRICE, and can be changed once it is ACTIVE", id.Name())
	default:
		return o, nil
	}
}

// modify returns the order, and the hash that it had. It must run inside Try.
func (s *Session) modify(a *state.Account, id *types.OrderId, change *types.OrderChange) (*Order, types.OrderHash, error) {
	if err := change.Validate(); err != nil {
		return nil, types.OrderHash{}, err
	}
	o, err := s.changeable(a, id)
	if err != nil {
		return nil, types.OrderHash{}, err
	}
	if o.Order.Twap != nil || id.Leg != 0 {
		return nil, o.Hash, types.ErrInvalidOrder.Wrap("a TWAP, a suborder and a bracket keep their price and size; cancel it, or update its triggers")
	}
	was, terms := o.OrderState, o.Order
	terms.Quantums, terms.Subticks = cmp.Or(change.Quantums, o.Open()), cmp.Or(change.Subticks, terms.Subticks)
	terms.GoodTilHeight, terms.GoodTilTime = cmp.Or(change.GoodTilHeight, terms.GoodTilHeight), cmp.Or(change.GoodTilTime, terms.GoodTilTime)
	if err := terms.Validate(); err != nil {
		return nil, was.Hash, err
	}
	if terms.Quantums <= o.Open() && terms.Subticks == was.Order.Subticks &&
		terms.GoodTilHeight == was.Order.GoodTilHeight && terms.GoodTilTime == was.Order.GoodTilTime {
		return o, was.Hash, s.lower(a, o, &terms)
	}
	return o, was.Hash, s.replace(a, o, &terms)
}

// lower leaves the order open for the size of terms, in its place.
func (s *Session) lower(a *state.Account, o *Order, terms *types.Order) error {
	m := s.KnownMarket(terms.Id.MarketId)
	if err := cmp.Or(s.CheckActive(m), terms.ValidateFor(&m.Market, a.Reducible(m.Id, terms.Side) == terms.Quantums)); err != nil {
		return err
	}
	s.resize(o, o.FilledQuantums+terms.Quantums)
	return nil
}

// replace ends the order and admits a new one under its id.
func (s *Session) replace(a *state.Account, o *Order, terms *types.Order) error {
	m, err := s.checkTerms(a, terms)
	if err != nil {
		return err
	}
	if err := m.CheckFresh(); err != nil {
		return err
	}
	draft := types.OrderState{
		Order: *terms, Status: types.ORDER_STATUS_ACTIVE, Stage: types.ORDER_STAGE_QUEUED,
		TriggerSubticks: o.TriggerSubticks, BestSubticks: o.BestSubticks, BracketLeg: o.BracketLeg,
	}
	if o.Stage == types.ORDER_STAGE_UNTRIGGERED {
		if terms.IsTrailing() && terms.Subticks != o.Order.Subticks { // the new price goes with the trigger as it is now
			draft.Order.Condition = withTrigger(terms.Condition, o.TriggerSubticks)
		}
		arm(&draft, m)
	}
	s.remove(o, types.REMOVAL_REASON_REPLACED)
	return s.admit(a, m, o, &draft)
}
