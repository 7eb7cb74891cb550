package engine

import (
	"errors"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/clob/internal/store"
	"github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/clearing"
	"github.com/clobchain/clobchain/x/internal/state"
)

const stepTwap = "TWAP"

// checkTwapFunds checks that the subaccount could hold for the whole size at once, and holds nothing.
func (s *Session) checkTwapFunds(a *state.Account, m *state.Market, terms *types.Order) error {
	whole := types.OrderState{Order: *terms, Status: types.ORDER_STATUS_ACTIVE}
	whole.Order.Subticks = legPrice(m, terms)
	if err := terms.ValidateValue(&m.Market, whole.Order.Subticks, false); err != nil {
		return err
	}
	whole.Order.Id.Kind = types.ORDER_KIND_TWAP_SUBORDER
	whole.Held = HeldBy(&m.Market, &whole)
	need := FootprintOf(&m.Market, &whole)
	taken := clearing.Rehold(s.Ledger, a, m, terms.Side, &clearing.Footprint{}, &need)
	err := clearing.CheckHold(s.Ledger, a, m, terms.Side, taken)
	clearing.Rehold(s.Ledger, a, m, terms.Side, &need, &clearing.Footprint{})
	return err
}

// legPrice keeps a buy's rounding upward where the oracle is above a whole subtick by less than a nanotick.
func legPrice(m *state.Market, terms *types.Order) units.Subticks {
	mark := m.Mark.Nanoticks
	if terms.Side == exchange.SIDE_BUY && m.Mark.Ceil > m.Mark.Floor {
		mark = units.Max(mark, exchange.Nanoticks(m.Mark.Floor).Add(units.New(1)))
	}
	return terms.LegPrice(&m.Market, mark)
}

func (s *Session) parentOf(suborder *Order) *Order {
	id := suborder.Order.Id.Linked(types.ORDER_KIND_TWAP, 0)
	return s.get(&id)
}

// endTwapIfDone is for a TWAP that has no live suborder.
func (s *Session) endTwapIfDone(parent *Order) {
	switch {
	case parent.Open() == 0:
		s.remove(parent, types.REMOVAL_REASON_FILLED)
	case parent.RemainingLegs == 0:
		s.remove(parent, types.REMOVAL_REASON_EXPIRED)
	}
}

// SliceTwaps is the block step that makes the suborders that are due. They are first matched in the next block.
func (s *Session) SliceTwaps() {
	for _, id := range s.store.DueOrders(store.TwapLegs, s.Now, int(s.params.MaxItemsPerStep)) {
		s.forLive(stepTwap, id.Linked(types.ORDER_KIND_TWAP, 0), s.runLeg)
	}
}

// runLeg places a TWAP's next leg. The one after is due an interval from now, so legs that an outage
// held up do not come in a burst.
func (s *Session) runLeg(parent *Order) {
	a, m := s.Account(parent.Order.Id.Subaccount), s.KnownMarket(parent.Order.Id.MarketId)
	last := parent.LastSuborderID()
	switch {
	case !s.CanTrade(m):
		s.change(parent, func() { parent.Stage = types.ORDER_STAGE_SUSPENDED })
		return
	case s.get(&last).IsLive(): // a full block has kept it waiting
		s.change(parent, func() { parent.Stage, parent.NextLegTime = types.ORDER_STAGE_SCHEDULED, s.Now+1 })
		return
	}
	switch err := s.Try(func() error { return s.placeLeg(a, m, parent) }); {
	case err == nil:
	case errors.Is(err, exchange.ErrStalePrice): // another market's price has frozen the money; the leg waits an interval
		s.change(parent, func() {
			parent.Stage, parent.NextLegTime = types.ORDER_STAGE_SCHEDULED, s.Now+parent.Order.Twap.IntervalSeconds
		})
	case errors.Is(err, exchange.ErrInsufficientFunds):
		s.remove(parent, types.REMOVAL_REASON_UNDERCOLLATERALIZED)
	case errors.Is(err, exchange.ErrSubaccountFull):
		s.remove(parent, types.REMOVAL_REASON_SUBACCOUNT_FULL)
	default:
		s.remove(parent, types.REMOVAL_REASON_INTERNAL_ERROR)
	}
}

func (s *Session) placeLeg(a *state.Account, m *state.Market, parent *Order) error {
	size, p := legSize(&parent.OrderState, m.StepQuantums), &parent.Order
	if p.ReduceOnly {
		size = min(size, reduceOnlyRoom(a, m, p.Side))
	}
	s.change(parent, func() {
		parent.Stage, parent.NextLegTime = types.ORDER_STAGE_SCHEDULED, s.Now+p.Twap.IntervalSeconds
		if parent.RemainingLegs--; parent.RemainingLegs == 0 {
			parent.NextLegTime = 0
		}
	})
	if size == 0 {
		s.endTwapIfDone(parent)
		return nil
	}
	draft := types.OrderState{Status: types.ORDER_STATUS_ACTIVE, Stage: types.ORDER_STAGE_TRIGGERED, Order: types.Order{
		Id: parent.LastSuborderID(), Side: p.Side, Quantums: size, Subticks: legPrice(m, p),
		TimeInForce: p.TimeInForce, MarketOrder: p.MarketOrder, ReduceOnly: p.ReduceOnly,
		GoodTilTime: s.Now + types.SuborderSeconds, FeeRecipient: p.FeeRecipient,
	}}
	// The minimum value was met at placement. A fall in price or a small last leg does not end the TWAP.
	if err := draft.Order.ValidateValue(&m.Market, draft.Order.Subticks, true); err != nil {
		return err
	}
	return s.accept(a, m, s.get(&draft.Order.Id), &draft)
}

// maxCatchUp is how many of the original legs' sizes one leg may have.
const maxCatchUp = 3

// legSize returns the size of a TWAP's next leg: an even share of what is left, so that it catches up,
// but never a burst. It may be 0.
func legSize(s *types.OrderState, step units.Quantums) units.Quantums {
	divCeil := func(size units.Quantums, legs uint32) units.Quantums {
		return (size + units.Quantums(legs) - 1) / units.Quantums(legs)
	}
	size := min(divCeil(s.Open(), s.RemainingLegs), maxCatchUp*divCeil(s.Order.Quantums, s.Order.Twap.Legs()))
	return size - size%step
}
