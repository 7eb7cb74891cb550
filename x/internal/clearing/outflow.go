package clearing

import (
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/backing"
	"github.com/clobchain/clobchain/x/internal/state"
)

// CheckOutflow refuses an amount that has just left a subaccount's cross backing, unless it was withdrawable.
// It is the one check for a withdrawal, a transfer, a spot order's hold, an isolated position's margin and
// a change of leverage.
func CheckOutflow(l *state.Ledger, a *state.Account, denom string, taken units.Amount) error {
	if !taken.IsPositive() {
		return nil
	}
	room := roomOf(l, a, denom, backing.Cautious)
	if room.Stale != nil {
		return types.ErrStalePrice.Wrapf("this %s backs a position in %s, whose price is too old", denom, room.Stale.Ticker)
	}
	return checkLeft(a, denom, taken, room, room.Withdrawable(a.Available(denom)))
}

// checkOrderPower is CheckOutflow for what stays in the cross backing: the hold of a cross derivative order.
func checkOrderPower(l *state.Ledger, a *state.Account, denom string, taken units.Amount) error {
	if !taken.IsPositive() {
		return nil
	}
	room := roomOf(l, a, denom, backing.CautiousWhereHalted)
	return checkLeft(a, denom, taken, room, room.OrderPower(a.Available(denom)))
}

// CheckHold refuses what an order has just taken from the available balance, if it was not there to take.
func CheckHold(l *state.Ledger, a *state.Account, m *state.Market, side types.Side, taken units.Amount) error {
	denom := HeldDenom(m, side)
	switch {
	case m.IsSpot():
		return CheckOutflow(l, a, denom, taken)
	case m.Mark.Stale && !a.Available(denom).IsNegative():
		return nil // a conditional order that waits for a price; its hold is still equity, and its fill is checked
	case backing.IsIsolated(a, m):
		return CheckOutflow(l, a, denom, taken)
	}
	return checkOrderPower(l, a, denom, taken)
}

// checkLeft names the first cause for which less than nothing is left.
func checkLeft(a *state.Account, denom string, taken units.Amount, room *backing.Room, left units.Amount) error {
	if !left.IsNegative() {
		return nil
	}
	available := a.Available(denom)
	cause := "unrealised losses leave"
	switch {
	case available.IsNegative() && !left.GT(available):
		return types.ErrInsufficientFunds.Wrapf("%s%s is needed, and subaccount %d has %s%[2]s available",
			taken, denom, a.Id.Number, available.Add(taken).AtLeastZero())
	case room.IsolatedDebt.IsPositive():
		cause = "the debt of an isolated position leaves"
	case room.Excess.LT(room.Profit.AtMostZero()):
		cause = "initial margin at the marks leaves"
	case room.Profit.IsPositive():
		cause = "unrealised profit leaves"
	}
	return types.ErrInsufficientFunds.Wrapf("%s%s is needed, and %s subaccount %d with %s%[2]s of free collateral",
		taken, denom, cause, a.Id.Number, left.Add(taken).AtLeastZero())
}

// roomMemo spares a batch of orders from valuing the same positions for each.
type roomMemo struct {
	backing.Room
	denom    string
	at       backing.Prices
	revision uint64
}

// roomOf must come after a change to a position, never between EditPosition and the change.
func roomOf(l *state.Ledger, a *state.Account, denom string, at backing.Prices) *backing.Room {
	memo, _ := a.Memo.(*roomMemo)
	if memo == nil {
		memo = &roomMemo{}
		a.Memo = memo
	}
	if memo.denom != denom || memo.at != at || memo.revision != l.Revision() {
		*memo = roomMemo{backing.RoomOf(l, a, denom, at), denom, at, l.Revision()}
	}
	return &memo.Room
}

// Debit takes money out of a subaccount. On an error the caller must undo it, or not flush.
func Debit(l *state.Ledger, a *state.Account, denom string, amount units.Amount) error {
	l.AddBalance(a, denom, amount.Neg())
	return CheckOutflow(l, a, denom, amount)
}

// Credit adds money to a subaccount, unless that would give it more than maxDenoms denoms.
func Credit(l *state.Ledger, a *state.Account, denom string, amount units.Amount, maxDenoms int) error {
	if err := state.CheckRoomForDenom(a, denom, maxDenoms); err != nil {
		return err
	}
	l.AddBalance(a, denom, amount)
	return nil
}
