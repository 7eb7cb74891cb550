package engine

import (
	"github.com/cosmos/gogoproto/proto"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/clob/memclob"
	"github.com/clobchain/clobchain/x/clob/types"
	"github.com/clobchain/clobchain/x/internal/clearing"
	"github.com/clobchain/clobchain/x/internal/state"
)

// placementGas pays for what a stateful order later costs the block steps: matching, expiry and clean-up.
const placementGas = 20_000

// place admits a trader's new order. It must run inside Try.
func (s *Session) place(a *state.Account, terms *types.Order) (*Order, error) {
	if err := terms.Validate(); err != nil {
		return nil, err
	}
	m, err := s.checkTerms(a, terms)
	if err != nil {
		return nil, err
	}
	o := s.get(&terms.Id)
	if err := s.checkID(o); err != nil {
		return nil, err
	}
	if err := s.checkCount(a, terms.Id.Kind); err != nil {
		return nil, err
	}
	// Now, since its own leverage or a TWAP's check of funds would make the room before accept asks for it.
	if err := state.CheckRoom(a, m); err != nil {
		return nil, err
	}
	if err := clearing.AdoptLeverage(s.Ledger, a, m, terms.Leverage); err != nil {
		return nil, err
	}
	draft := types.OrderState{Order: *terms, Status: types.ORDER_STATUS_ACTIVE, Stage: types.ORDER_STAGE_QUEUED}
	switch {
	case terms.Twap != nil:
		if err := s.checkTwapFunds(a, m, terms); err != nil {
			return nil, err
		}
		draft.Stage, draft.RemainingLegs, draft.NextLegTime = types.ORDER_STAGE_SCHEDULED, terms.Twap.Legs(), s.Now
	case terms.Condition != nil:
		draft.TriggerSubticks = terms.Condition.TriggerSubticks
		arm(&draft, m)
	}
	return o, s.admit(a, m, o, &draft)
}

// checkTerms checks a trader's valid order against its market and the time.
func (s *Session) checkTerms(a *state.Account, terms *types.Order) (*state.Market, error) {
	m, err := s.Market(terms.Id.MarketId)
	if err != nil {
		return nil, err
	}
	if err := s.CheckActive(m); err != nil {
		return nil, err
	}
	if err := terms.ValidateFor(&m.Market, a.Reducible(m.Id, terms.Side) == terms.Quantums); err != nil {
		return nil, err
	}
	if err := terms.ValidateLifetime(s.Height, s.Now); err != nil {
		return nil, err
	}
	if terms.Condition == nil {
		return m, m.CheckFresh()
	}
	return m, nil
}

func (s *Session) checkID(o *Order) error {
	switch id := &o.Order.Id; {
	case id.Kind == types.ORDER_KIND_SHORT_TERM && o.IsLive():
		return types.ErrShortTermOrderAlreadyExists.Wrap(id.Name())
	case id.Kind == types.ORDER_KIND_SHORT_TERM && s.mem.IsCancelled(id, s.lane.timeout):
		return types.ErrShortTermOrderCancelled.Wrapf("%s; use another client id or a later timeout height", id.Name())
	case o.IsLive():
		return types.ErrStatefulOrderAlreadyExists.Wrap(id.Name())
	case !s.endedInThisBlock(o):
		return nil
	case o.Reason == types.REMOVAL_REASON_USER_CANCELLED:
		return types.ErrStatefulOrderPreviouslyCancelled.Wrapf("%s is free again from the next block", id.Name())
	default:
		return types.ErrStatefulOrderPreviouslyRemoved.Wrapf("%s ended with %s, and is free again from the next block", id.Name(), o.Reason)
	}
}

func (s *Session) endedInThisBlock(o *Order) bool {
	return o.Reason != types.REMOVAL_REASON_UNSPECIFIED && o.EndHeight == s.Height
}

func (s *Session) checkCount(a *state.Account, kind types.OrderKind) error {
	limit, what := s.params.MaxStatefulOrders, "stateful"
	if !kind.IsStateful() {
		limit, what = s.params.MaxShortTermOrders, "short-term"
	}
	if count := *CountOf(&a.Subaccount, kind); count >= limit {
		return types.ErrTooManyOrders.Wrapf("subaccount %d has %d %s orders, and may have %d", a.Id.Number, count, what, limit)
	}
	return nil
}

// admit accepts a trader's order, new or modified, if it fits the position and the book.
func (s *Session) admit(a *state.Account, m *state.Market, o *Order, draft *types.OrderState) error {
	terms := &draft.Order
	if terms.Id.Kind.IsStateful() {
		s.ctx.GasMeter().ConsumeGas(placementGas, "order")
	}
	if err := checkReduceOnly(a, m, draft); err != nil {
		return err
	}
	if terms.MarketOrder && terms.Condition == nil && terms.Twap == nil {
		if err := s.checkReach(m, terms); err != nil {
			return err
		}
	}
	return s.accept(a, m, o, draft)
}

// checkReach refuses a market order that could not trade with anything that rests or came earlier in the block.
func (s *Session) checkReach(m *state.Market, terms *types.Order) error {
	opposite := terms.Side.Opposite()
	var best units.Subticks
	if s.mem != nil {
		best = s.mem.BestPrice(m.Id, opposite)
	} else {
		best = memclob.BetterPrice(opposite, s.notes.BestOffer(m.Id, opposite), s.view().BestPrice(m.Id, opposite))
	}
	switch {
	case best == 0:
		return types.ErrPriceOutOfReach.Wrapf("%s has no order on the other side", m.Ticker)
	case !terms.Side.Reaches(terms.Subticks, best):
		return types.ErrPriceOutOfReach.Wrapf("its worst price is %s, and the best on the other side of %s is %s", m.FormatPrice(terms.Subticks), m.Ticker, m.FormatPrice(best))
	}
	return nil
}

// accept gives an order of any origin its nonce, hash, place in time and hold. It must run inside Try.
func (s *Session) accept(a *state.Account, m *state.Market, o *Order, draft *types.OrderState) error {
	if s.deadlinePassed(a) {
		return errDeadlinePassed(a)
	}
	if err := state.CheckRoom(a, m); err != nil {
		return err
	}
	s.Edit(a)
	a.TradeNonce++
	draft.TradeNonce, draft.Hash, draft.Sequence = a.TradeNonce, draft.Order.Hash(a.TradeNonce), s.nextSequence()
	if draft.BracketLeg == 0 && draft.Order.HasBracket() {
		draft.BracketLeg = 2 * draft.TradeNonce
	}
	taken := s.change(o, func() { o.OrderState = *draft })
	if err := clearing.CheckHold(s.Ledger, a, m, o.Order.Side, taken); err != nil {
		return err
	}
	if s.env.Guard != nil {
		if err := s.env.Guard(s.ctx, &o.Order); err != nil {
			return err
		}
	}
	s.report(o, s.placementEvent(o))
	if o.Order.Condition != nil && o.IsQueued() {
		s.reportTrigger(o, testPrice(&o.Order, &m.Mark))
	}
	return nil
}

func (s *Session) placementEvent(o *Order) proto.Message {
	switch o.Order.Id.Kind {
	case types.ORDER_KIND_SHORT_TERM:
		s.placed.Order, s.placed.OrderHash = o.Order, o.Hash
		return &s.placed
	case types.ORDER_KIND_LONG_TERM:
		return &types.EventLongTermOrderPlaced{Order: o.Order, OrderHash: o.Hash}
	case types.ORDER_KIND_CONDITIONAL:
		return &types.EventConditionalOrderPlaced{Order: o.Order, OrderHash: o.Hash, PendingPrice: o.Status == types.ORDER_STATUS_PENDING_PRICE}
	case types.ORDER_KIND_TWAP:
		return &types.EventTwapOrderPlaced{Order: o.Order, OrderHash: o.Hash}
	case types.ORDER_KIND_TWAP_SUBORDER:
		return &types.EventTwapSuborderPlaced{Order: o.Order, OrderHash: o.Hash}
	}
	return &types.EventLiquidatorOrderPlaced{Order: o.Order, OrderHash: o.Hash}
}
