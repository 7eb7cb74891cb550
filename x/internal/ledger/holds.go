package ledger

import (
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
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
func (m *Market) HeldDenom(side types.Side) string {
	if m.IsSpot() && side == types.SIDE_SELL {
		return m.BaseDenom
	}
	return m.QuoteDenom
}

// Rehold changes what an order holds, and returns how much more of HeldDenom that is. Every hold is
// made and released here. It checks nothing: see CheckTaken.
func (l *Ledger) Rehold(a *Account, m *Market, side types.Side, was, is *Footprint) (taken units.Amount) {
	if *was == *is {
		return taken
	}
	taken = is.Quote.Sub(was.Quote)
	if m.IsSpot() {
		taken = taken.Add(m.BaseUnits(is.Base)).Sub(m.BaseUnits(was.Base))
	} else {
		p := l.editOrders(a, m)
		p.OrderCount += is.Orders - was.Orders
		p.ReduceOnlyOrderCount += is.ReduceOnlyOrders - was.ReduceOnlyOrders
		if is.ReduceOnlyQuantums != was.ReduceOnlyQuantums {
			p.ReduceOnlyQuantums = p.ReduceOnlyQuantums.Add(is.ReduceOnlyQuantums.Amount()).Sub(was.ReduceOnlyQuantums.Amount())
		}
		p.OrderFees = p.OrderFees.Add(taken)
		if is.Value != was.Value {
			p.OrderValue = p.OrderValue.Add(is.Value).Sub(was.Value)
			// A cancel must not take what new terms ask for: the update does that, and checks the funds.
			if !m.Updating || !l.OrderMarginGap(a, m).IsPositive() {
				taken = taken.Add(l.recomputeOrderMargin(m, p))
			}
		}
	}
	l.hold(a, m.HeldDenom(side), taken)
	return taken
}

func (l *Ledger) recomputeOrderMargin(m *Market, p *types.Position) (taken units.Amount) {
	margin := types.MarginCeil(p.OrderValue, p.LeverageIn(&m.Market, &l.Params))
	taken, p.OrderMargin = margin.Sub(p.OrderMargin), margin
	return taken
}

func (l *Ledger) hold(a *Account, denom string, amount units.Amount) {
	if !amount.IsZero() {
		b := l.editBalance(a, denom)
		b.Available = b.Available.Sub(amount)
	}
}
