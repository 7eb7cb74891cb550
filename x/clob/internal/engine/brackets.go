package engine

import (
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/state"
)

var bracketTypes = [...]types.ConditionType{types.CONDITION_TYPE_STOP_LOSS, types.CONDITION_TYPE_TAKE_PROFIT}

// growBrackets has an order's brackets cover a fill, as far as it left a position for them to close.
func (s *Session) growBrackets(a *state.Account, m *state.Market, parent *Order, size units.Quantums) {
	for _, kind := range bracketTypes {
		if terms, ok := bracketOrder(&parent.OrderState, &m.Market, kind); ok {
			s.growBracket(a, m, &terms, size)
		}
	}
}

func (s *Session) growBracket(a *state.Account, m *state.Market, terms *types.Order, size units.Quantums) {
	if size = min(size, a.Reducible(m.Id, terms.Side)); size == 0 {
		return
	}
	o := s.get(&terms.Id)
	if o.IsLive() {
		s.resize(o, min(o.Order.Quantums+size, exchange.MaxQuantums))
		return
	}
	terms.Quantums, terms.GoodTilTime = size, s.Now+types.MaxStatefulSeconds
	draft := types.OrderState{
		Order: *terms, Status: types.ORDER_STATUS_ACTIVE, Stage: types.ORDER_STAGE_UNTRIGGERED, TriggerSubticks: terms.Condition.TriggerSubticks,
	}
	// A bracket holds nothing and passes the limit on orders, so only a chain's own guard can refuse it.
	_ = s.Try(func() error { return s.accept(a, m, o, &draft) })
}

// shrinkOtherBracket takes what one bracket has closed off the other.
func (s *Session) shrinkOtherBracket(a *state.Account, filled *Order, size units.Quantums) {
	id := filled.Order.Id
	id.Leg ^= 1
	switch other := s.get(&id); {
	case !other.IsLive():
	case other.Open() <= size || a.Reducible(id.MarketId, other.Order.Side) == 0:
		s.remove(other, types.REMOVAL_REASON_LINKED_ORDER_ENDED)
	default:
		s.resize(other, other.Order.Quantums-size)
	}
}

// updateBrackets gives an order new brackets, also for what it has filled so far.
func (s *Session) updateBrackets(a *state.Account, m *state.Market, o *Order, stopLoss, takeProfit *types.Bracket) error {
	terms := o.Order
	if stopLoss != nil {
		terms.StopLoss = stopLoss
	}
	if takeProfit != nil {
		terms.TakeProfit = takeProfit
	}
	if err := terms.Validate(); err != nil {
		return err
	}
	if err := terms.ValidateFor(&m.Market, true); err != nil {
		return err
	}
	s.change(o, func() {
		if o.Order = terms; o.BracketLeg == 0 {
			o.BracketLeg = 2 * o.TradeNonce
		}
	})
	for i, changed := range [...]*types.Bracket{stopLoss, takeProfit} {
		if changed == nil {
			continue
		}
		if err := s.moveBracket(a, m, o, bracketTypes[i]); err != nil {
			return err
		}
	}
	return nil
}

func (s *Session) moveBracket(a *state.Account, m *state.Market, parent *Order, kind types.ConditionType) error {
	terms, _ := bracketOrder(&parent.OrderState, &m.Market, kind)
	if parent.FilledQuantums == 0 && !s.get(&terms.Id).IsLive() {
		return nil
	}
	if err := checkNotMet(m, &terms, terms.Condition.TriggerSubticks); err != nil {
		return err
	}
	o := s.get(&terms.Id)
	if !o.IsLive() {
		s.growBracket(a, m, &terms, parent.FilledQuantums)
		return nil
	}
	if err := s.moveTrigger(a, m, o, terms.Condition.TriggerSubticks, terms.Subticks); err != nil {
		return err
	}
	s.report(o, &types.EventOrderUpdate{Order: o.Order, OrderHash: o.Hash})
	return nil
}

// bracketOrder returns the conditional order that a bracket of this order becomes, with no size or
// expiry yet. It returns false if the order has no such bracket.
func bracketOrder(s *types.OrderState, m *exchange.Market, kind types.ConditionType) (types.Order, bool) {
	bracket, leg := s.Order.StopLoss, s.BracketLeg
	if kind == types.CONDITION_TYPE_TAKE_PROFIT {
		bracket, leg = s.Order.TakeProfit, leg+1
	}
	if bracket == nil {
		return types.Order{}, false
	}
	side, worst := s.Order.Side.Opposite(), bracket.WorstSubticks
	switch trigger := exchange.Nanoticks(bracket.TriggerSubticks); {
	case worst != 0:
	case side == exchange.SIDE_BUY:
		worst = exchange.ShiftFloor(trigger, types.DefaultBracketSlippagePpm, m.TickSubticks)
	default:
		worst = exchange.ShiftCeil(trigger, -types.DefaultBracketSlippagePpm, m.TickSubticks)
	}
	return types.Order{
		Id: s.Order.Id.Linked(types.ORDER_KIND_CONDITIONAL, leg), Side: side, Subticks: worst, MarketOrder: true, ReduceOnly: true,
		Condition: &types.Condition{Type: kind, TriggerSubticks: bracket.TriggerSubticks}, FeeRecipient: s.Order.FeeRecipient,
	}, true
}
