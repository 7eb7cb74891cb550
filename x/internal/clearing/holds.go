package clearing

import (
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/state"
)

// Footprint is what one order needs of its subaccount. An order that is not live has the zero value.
type Footprint struct {
	// Orders is 1 for a live order, and ReduceOnlyOrders too if it is reduce-only.
	Orders, ReduceOnlyOrders uint32
	// ReduceOnlyQuantums is the open size of a reduce-only order that rests, or is about to.
	ReduceOnlyQuantums units.Quantums
	// Base is the size that a spot sell holds.
	Base units.Quantums
	// Quote is what the order holds by itself: value and fee for a spot buy, the fee for a derivative.
	Quote units.Amount
	// Value is the open value of a derivative order that needs margin. A position holds margin for the
	// sum of its orders, so a change of leverage has no order to read.
	Value units.Amount
}

// HeldDenom returns the denom that an order of this side holds.
func HeldDenom(m *state.Market, side types.Side) string {
	if m.IsSpot() && side == types.SIDE_SELL {
		return m.BaseDenom
	}
	return m.QuoteDenom
}

// Rehold changes what an order holds, and returns how much more of HeldDenom that is. Every hold is
// made and released here. It checks nothing: see CheckHold.
func Rehold(l *state.Ledger, a *state.Account, m *state.Market, side types.Side, was, is *Footprint) (taken units.Amount) {
	if *was == *is {
		return taken
	}
	taken = is.Quote.Sub(was.Quote)
	if m.IsSpot() {
		taken = taken.Add(m.BaseUnits(is.Base)).Sub(m.BaseUnits(was.Base))
	} else {
		p := l.EditOrders(a, m)
		p.OrderCount += is.Orders - was.Orders
		p.ReduceOnlyOrderCount += is.ReduceOnlyOrders - was.ReduceOnlyOrders
		if is.ReduceOnlyQuantums != was.ReduceOnlyQuantums {
			p.ReduceOnlyQuantums = p.ReduceOnlyQuantums.Add(is.ReduceOnlyQuantums.Amount()).Sub(was.ReduceOnlyQuantums.Amount())
		}
		p.OrderFees = p.OrderFees.Add(taken)
		if is.Value != was.Value {
			p.OrderValue = p.OrderValue.Add(is.Value).Sub(was.Value)
			// A cancel must not take what new terms ask for: the update does that, and checks the funds.
			if !m.Updating || !OrderMarginGap(l, a, m).IsPositive() {
				taken = taken.Add(recomputeOrderMargin(l, m, p))
			}
		}
	}
	l.Hold(a, m, HeldDenom(m, side), taken)
	return taken
}

func recomputeOrderMargin(l *state.Ledger, m *state.Market, p *types.Position) (taken units.Amount) {
	margin := types.MarginCeil(p.OrderValue, p.LeverageIn(&m.Market, &l.Params))
	taken, p.OrderMargin = margin.Sub(p.OrderMargin), margin
	return taken
}

// OrderMarginGap returns how much more margin a subaccount's orders in a market need than they hold.
func OrderMarginGap(l *state.Ledger, a *state.Account, m *state.Market) (gap units.Amount) {
	if p := a.Position(m.Id); p != nil {
		gap = types.MarginCeil(p.OrderValue, p.LeverageIn(&m.Market, &l.Params)).Sub(p.OrderMargin)
	}
	return gap
}

// ReholdOrderMargin closes that gap. It checks nothing: see CheckHold.
func ReholdOrderMargin(l *state.Ledger, a *state.Account, m *state.Market) {
	if !OrderMarginGap(l, a, m).IsZero() {
		l.Hold(a, m, m.QuoteDenom, recomputeOrderMargin(l, m, l.EditOrders(a, m)))
	}
}
