package memclob

import (
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/clob/types"
)

// Settlement carries out what matching decides. Each method changes the states of orders and calls
// Sync for them. It may also end other orders.
type Settlement interface {
	// Vet is asked before a resting order is used. If that may no longer fill, it ends it and returns false.
	Vet(maker *Order) bool
	// Fill trades at most size at the maker's price. Where it cannot, it ends the order that is at fault.
	Fill(taker, maker *Order, size units.Quantums)
	// Rest puts what is left of the taker on the book, behind all that is there.
	Rest(taker *Order)
	// Remove ends an order.
	Remove(o *Order, reason types.RemovalReason)
	// AllOrNothing undoes all that match did if it returns false.
	AllOrNothing(match func() bool) bool
}

// Match gives a queued order its turn, after which it rests or has ended. It meets at most limit
// resting orders, and returns how many it met.
func (m *MemClob) Match(taker *Order, s Settlement, limit int) (met int) {
	if taker.Order.TimeInForce == types.TIME_IN_FORCE_FOK {
		return fillOrKill(taker, s, limit)
	}
	met = take(taker, s, limit)
	switch {
	case !taker.IsLive():
	case taker.Order.IsImmediate():
		s.Remove(taker, types.REMOVAL_REASON_IOC_REST)
	default:
		s.Rest(taker)
	}
	return met
}

func take(taker *Order, s Settlement, limit int) (met int) {
	terms := &taker.Order
	opposite := taker.book.side(terms.Side.Opposite())
	for ; taker.IsLive(); met++ {
		maker := opposite.first()
		switch {
		case maker == nil || !terms.Side.Reaches(terms.Subticks, opposite.best.price):
			return met
		case met == limit:
			s.Remove(taker, types.REMOVAL_REASON_FILL_LIMIT)
			return met
		case !s.Vet(maker):
		case terms.TimeInForce == types.TIME_IN_FORCE_POST_ONLY:
			s.Remove(taker, types.REMOVAL_REASON_POST_ONLY_WOULD_CROSS)
			return met
		case maker.owner == taker.owner:
			s.Remove(maker, types.REMOVAL_REASON_SELF_TRADE)
		default:
			s.Fill(taker, maker, min(taker.Open(), maker.Open()))
		}
	}
	return met
}

func fillOrKill(taker *Order, s Settlement, limit int) (met int) {
	reason := types.REMOVAL_REASON_FOK_UNFILLED
	filled := hasDepth(taker, limit) && s.AllOrNothing(func() bool {
		met = take(taker, s, limit)
		if r := taker.Reason; r == types.REMOVAL_REASON_UNDERCOLLATERALIZED || r == types.REMOVAL_REASON_SUBACCOUNT_FULL || r == types.REMOVAL_REASON_PRICE_BAND {
			reason = r // the book is not the cause
		}
		return taker.Open() == 0
	})
	if !filled {
		s.Remove(taker, reason)
	}
	return met
}

// hasDepth spares a FOK order that plainly cannot fill the work of settling and undoing.
func hasDepth(taker *Order, limit int) bool {
	terms, missing := &taker.Order, uint64(taker.Open())
	l := taker.book.side(terms.Side.Opposite()).best
	for ; l != nil && limit > 0 && terms.Side.Reaches(terms.Subticks, l.price); l, limit = l.worse, limit-1 {
		if l.high > 0 || l.low >= missing {
			return true
		}
		missing -= l.low
	}
	return false
}
