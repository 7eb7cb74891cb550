package engine

import (
	"cmp"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/clob/types"
	"github.com/clobchain/clobchain/x/internal/clearing"
	"github.com/clobchain/clobchain/x/internal/state"
)

// arm sets the status and stage of a conditional order that a trader sends. If its condition holds
// already, it is queued like any other order of this block.
func arm(draft *types.OrderState, m *state.Market) {
	if m.Mark.Stale {
		draft.Status, draft.Stage = types.ORDER_STATUS_PENDING_PRICE, types.ORDER_STAGE_UNSPECIFIED
		return
	}
	startTrailing(draft, m)
	if !firesAt(&draft.Order, draft.TriggerSubticks, &m.Mark) {
		draft.Stage = types.ORDER_STAGE_UNTRIGGERED
	}
}

func startTrailing(draft *types.OrderState, m *state.Market) {
	switch {
	case !draft.Order.IsTrailing() || draft.BestSubticks != 0:
	case draft.Order.FiresOnFall():
		trail(draft, max(m.Mark.Floor, 1))
	default:
		trail(draft, m.Mark.Ceil)
	}
}

// activate makes a PENDING_PRICE order ACTIVE. If the price that came meets it, this block's Trigger
// fires it, in its turn among the orders that were waiting already.
func (s *Session) activate(m *state.Market, o *Order) {
	s.change(o, func() {
		o.Status, o.Stage, o.Sequence = types.ORDER_STATUS_ACTIVE, types.ORDER_STAGE_UNTRIGGERED, s.nextSequence()
		startTrailing(&o.OrderState, m)
	})
	s.report(o, &types.EventOrderActivated{OrderId: o.Order.Id, OrderHash: o.Hash})
}

// fire queues a conditional order for the next block's matching.
func (s *Session) fire(m *state.Market, o *Order, price units.Subticks) {
	if o.Order.IsTrailing() {
		// Its worst price follows its trigger, unless the subaccount cannot hold for that.
		_ = s.Try(func() error {
			return s.reprice(s.Account(o.Order.Id.Subaccount), m, o, o.Order.PriceForTrigger(&m.Market, o.TriggerSubticks))
		})
	}
	s.change(o, func() { o.Stage, o.Sequence = types.ORDER_STAGE_TRIGGERED, s.nextSequence() })
	s.reportTrigger(o, price)
}

func (s *Session) reportTrigger(o *Order, price units.Subticks) {
	s.report(o, &types.EventOrderTriggered{OrderId: o.Order.Id, OrderHash: o.Hash, Subticks: price, OrderSubticks: o.Order.Subticks})
}

// reprice gives an untriggered order another price. It must run inside Try.
func (s *Session) reprice(a *state.Account, m *state.Market, o *Order, price units.Subticks) error {
	if err := o.Order.ValidateValue(&m.Market, price, true); err != nil {
		return err
	}
	return clearing.CheckHold(s.Ledger, a, m, o.Order.Side, s.change(o, func() { o.Order.Subticks = price }))
}

// updateTriggers must run inside Try.
func (s *Session) updateTriggers(a *state.Account, msg *types.MsgUpdateTriggers) error {
	o, err := s.changeable(a, &msg.OrderId)
	if err != nil {
		return err
	}
	m := s.KnownMarket(msg.OrderId.MarketId)
	if err := cmp.Or(s.CheckActive(m), m.CheckFresh()); err != nil {
		return err
	}
	s.ctx.GasMeter().ConsumeGas(placementGas, "order")
	if trigger := msg.TriggerSubticks; trigger != 0 {
		if o.Order.Condition == nil || o.Order.IsTrailing() {
			return types.ErrInvalidTrigger.Wrapf("%s has no trigger that can be set; a stop-loss and a take-profit have one, and a trailing stop's follows the price", msg.OrderId.Name())
		}
		if err := s.moveTrigger(a, m, o, trigger, o.Order.PriceForTrigger(&m.Market, trigger)); err != nil {
			return err
		}
	}
	if msg.StopLoss != nil || msg.TakeProfit != nil {
		if err := s.updateBrackets(a, m, o, msg.StopLoss, msg.TakeProfit); err != nil {
			return err
		}
	}
	s.report(o, &types.EventOrderUpdate{Order: o.Order, OrderHash: o.Hash})
	return nil
}

func (s *Session) moveTrigger(a *state.Account, m *state.Market, o *Order, trigger, price units.Subticks) error {
	if o.Stage != types.ORDER_STAGE_UNTRIGGERED {
		return types.ErrInvalidTrigger.Wrapf("%s has fired already", o.Order.Id.Name())
	}
	if trigger%m.TickSubticks != 0 {
		return types.ErrInvalidPrice.Wrapf("the trigger, %d subticks, is not a multiple of the tick of %s, %d", trigger, m.Ticker, m.TickSubticks)
	}
	if err := checkNotMet(m, &o.Order, trigger); err != nil {
		return err
	}
	s.change(o, func() {
		o.Order.Condition, o.TriggerSubticks, o.Sequence = withTrigger(o.Order.Condition, trigger), trigger, s.nextSequence()
	})
	return s.reprice(a, m, o, price)
}

func checkNotMet(m *state.Market, terms *types.Order, trigger units.Subticks) error {
	if firesAt(terms, trigger, &m.Mark) {
		return types.ErrInvalidTrigger.Wrapf("a trigger of %s would fire at once, with %s at %s",
			m.FormatPrice(trigger), m.Ticker, m.FormatPrice(testPrice(terms, &m.Mark)))
	}
	return nil
}

// withTrigger copies the condition, since earlier states of its order share it.
func withTrigger(condition *types.Condition, trigger units.Subticks) *types.Condition {
	changed := *condition
	changed.TriggerSubticks = trigger
	return &changed
}
