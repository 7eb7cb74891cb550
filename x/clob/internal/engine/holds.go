package engine

import (
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/clearing"
)

// holdsFunds is false for a reduce-only order, and for a TWAP, whose suborders hold for themselves.
func holdsFunds(s *types.OrderState) bool {
	return s.IsLive() && !s.Order.ReduceOnly && s.Order.Id.Kind != types.ORDER_KIND_TWAP
}

// HeldBy returns the quote units that an order holds by itself. It holds the taker's fee until it rests.
func HeldBy(m *exchange.Market, s *types.OrderState) (held units.Amount) {
	if !holdsFunds(s) || m.IsSpot() && s.Order.Side == exchange.SIDE_SELL {
		return held
	}
	value, rate := m.Value(s.Open(), s.Order.Subticks), m.TakerFeePpm
	if s.Stage == types.ORDER_STAGE_RESTING {
		rate = max(m.MakerFeePpm, 0)
	}
	if held, _ = exchange.Fee(value, rate, s.FeeCredit); m.IsSpot() {
		return held.Add(value)
	}
	return held
}

// FootprintOf returns all that an order needs of its subaccount.
func FootprintOf(m *exchange.Market, s *types.OrderState) (f clearing.Footprint) {
	if !s.IsLive() {
		return f
	}
	f.Orders, f.Quote = 1, s.Held
	switch {
	case s.Order.ReduceOnly:
		if f.ReduceOnlyOrders = 1; s.IsBooked() && !s.Order.IsImmediate() {
			f.ReduceOnlyQuantums = s.Open()
		}
	case !holdsFunds(s):
	case !m.IsSpot():
		f.Value = m.Value(s.Open(), s.Order.Subticks)
	case s.Order.Side == exchange.SIDE_SELL:
		f.Base = s.Open()
	}
	return f
}

// CountOf returns the count that orders of a kind add to, or nil.
func CountOf(a *exchange.Subaccount, kind types.OrderKind) *uint32 {
	switch kind {
	case types.ORDER_KIND_SHORT_TERM:
		return &a.ShortTermOrderCount
	case types.ORDER_KIND_LONG_TERM, types.ORDER_KIND_CONDITIONAL, types.ORDER_KIND_TWAP:
		return &a.StatefulOrderCount
	}
	return nil
}
