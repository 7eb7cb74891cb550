package types

import (
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/check"
)

// SuborderSeconds is how long a TWAP's suborder may rest.
const SuborderSeconds = 3

// Legs returns the number of legs.
func (p *TwapParameters) Legs() uint32 { return uint32(p.DurationSeconds / p.IntervalSeconds) }

func (o *Order) validateTwap() error {
	p := o.Twap
	if p == nil {
		return nil
	}
	if err := check.As(ErrInvalidTwap,
		check.Range("the duration in seconds", p.DurationSeconds, 300, day),
		check.Range("the interval in seconds", p.IntervalSeconds, 30, 3600),
		check.Range("the tolerance in ppm", p.TolerancePpm, 0, units.OneMillion-1),
	); err != nil {
		return err
	}
	switch {
	case p.DurationSeconds%p.IntervalSeconds != 0:
		return ErrInvalidTwap.Wrapf("the interval of %d s does not divide the duration of %d s", p.IntervalSeconds, p.DurationSeconds)
	case o.Subticks != 0 && p.TolerancePpm != 0:
		return ErrInvalidTwap.Wrap("give a limit price or a tolerance, not both")
	}
	return nil
}

// LegPrice returns the price of a TWAP's next leg: its limit, or else the mark moved by its tolerance,
// and rounded to a tick, toward the other side.
func (o *Order) LegPrice(m *exchange.Market, mark units.Amount) units.Subticks {
	switch {
	case o.Subticks != 0:
		return o.Subticks
	case o.Side == exchange.SIDE_BUY:
		return exchange.ShiftCeil(mark, int64(o.Twap.TolerancePpm), m.TickSubticks)
	}
	return exchange.ShiftFloor(mark, -int64(o.Twap.TolerancePpm), m.TickSubticks)
}

// LastSuborderID returns the id of a TWAP's latest leg. Its next leg has the number after it.
func (s *OrderState) LastSuborderID() OrderId {
	return s.Order.Id.Linked(ORDER_KIND_TWAP_SUBORDER, uint64(s.Order.Twap.Legs()-s.RemainingLegs))
}
