package types

import (
	"cmp"
	"fmt"

	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// IsStateful reports whether orders of this kind have an entry of their own in the store.
func (k OrderKind) IsStateful() bool { return k != ORDER_KIND_SHORT_TERM && k != ORDER_KIND_LIQUIDATOR }

// Name returns the id as messages show it.
func (id OrderId) Name() string {
	name := fmt.Sprintf("order %d of %.110s in market %d", id.ClientId, id.Subaccount.Name(), id.MarketId)
	if id.Leg != 0 {
		name += fmt.Sprintf(" (leg %d)", id.Leg)
	}
	return name
}

// Compare orders ids by subaccount, market, kind, client id and leg.
func (id OrderId) Compare(other OrderId) int {
	return cmp.Or(id.Subaccount.Compare(other.Subaccount), cmp.Compare(id.MarketId, other.MarketId),
		cmp.Compare(id.Kind, other.Kind), cmp.Compare(id.ClientId, other.ClientId), cmp.Compare(id.Leg, other.Leg))
}

// IsBracket reports whether the id is that of another order's stop-loss or take-profit.
func (id OrderId) IsBracket() bool { return id.Kind == ORDER_KIND_CONDITIONAL && id.Leg != 0 }

// Linked returns the id with another kind and leg: a TWAP's suborder, a suborder's parent, a bracket.
func (id OrderId) Linked(kind OrderKind, leg uint64) OrderId {
	id.Kind, id.Leg = kind, leg
	return id
}

// IsImmediate reports whether the order never rests.
func (o *Order) IsImmediate() bool {
	return o.MarketOrder || o.TimeInForce == TIME_IN_FORCE_IOC || o.TimeInForce == TIME_IN_FORCE_FOK
}

// HasBracket reports whether the order carries a stop-loss or a take-profit.
func (o *Order) HasBracket() bool { return o.StopLoss != nil || o.TakeProfit != nil }

// FiresOnFall reports whether a conditional order fires at or below its trigger.
func (o *Order) FiresOnFall() bool {
	return (o.Condition.Type == CONDITION_TYPE_TAKE_PROFIT) == (o.Side == exchange.SIDE_BUY)
}

// IsTrailing reports whether the order is a trailing stop.
func (o *Order) IsTrailing() bool {
	return o.Condition != nil && o.Condition.Type == CONDITION_TYPE_TRAILING_STOP
}

// IsLive reports whether the order was accepted and has not ended.
func (s *OrderState) IsLive() bool {
	return s.Status == ORDER_STATUS_ACTIVE || s.Status == ORDER_STATUS_PENDING_PRICE
}

// IsQueued reports whether the order waits for its first match.
func (s *OrderState) IsQueued() bool {
	return s.Stage == ORDER_STAGE_QUEUED || s.Stage == ORDER_STAGE_TRIGGERED
}

// IsBooked reports whether the order belongs in the MemClob: in a queue, or resting.
func (s *OrderState) IsBooked() bool { return s.Stage == ORDER_STAGE_RESTING || s.IsQueued() }

// Open returns the size that is not filled.
func (s *OrderState) Open() units.Quantums { return s.Order.Quantums - s.FilledQuantums }

// IsExpired reports whether the order may no longer fill in the block of this height and time. A TWAP
// runs until its last leg, and a suborder has its first match however late that comes.
func (s *OrderState) IsExpired(height, now int64) bool {
	if s.Order.Id.Kind == ORDER_KIND_SHORT_TERM {
		return height > s.Order.GoodTilHeight
	}
	return s.ExpiresByTime() && now >= s.Order.GoodTilTime
}

// ExpiresByTime reports whether the order ends at its GoodTilTime.
func (s *OrderState) ExpiresByTime() bool {
	kind := s.Order.Id.Kind
	return kind == ORDER_KIND_LONG_TERM || kind == ORDER_KIND_CONDITIONAL ||
		kind == ORDER_KIND_TWAP_SUBORDER && s.Stage == ORDER_STAGE_RESTING
}

// StatusAfter returns the status of the order if it ends now for this reason.
func (s *OrderState) StatusAfter(reason RemovalReason) OrderStatus {
	switch reason {
	case REMOVAL_REASON_FILLED:
		return ORDER_STATUS_EXECUTED
	case REMOVAL_REASON_UNDERCOLLATERALIZED, REMOVAL_REASON_POST_ONLY_WOULD_CROSS,
		REMOVAL_REASON_FOK_UNFILLED, REMOVAL_REASON_SUBACCOUNT_FULL, REMOVAL_REASON_INTERNAL_ERROR:
		return ORDER_STATUS_FAILED
	case REMOVAL_REASON_IOC_REST, REMOVAL_REASON_REDUCE_ONLY, REMOVAL_REASON_FILL_LIMIT, REMOVAL_REASON_PRICE_BAND:
		if s.Order.Id.Kind == ORDER_KIND_CONDITIONAL && s.IsQueued() && s.FilledQuantums == 0 {
			return ORDER_STATUS_FAILED // it fired, and could do nothing
		}
	}
	return ORDER_STATUS_CANCELLED
}
