package backing

import (
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/internal/state"
)

// Room is what a subaccount's positions in a denom make of its available balance. It does not depend on
// that balance, or on orders.
type Room struct {
	// Profit is the net unrealised profit of the cross positions.
	Profit units.Amount
	// Excess is their margin, profit and claims, less their initial margin.
	Excess units.Amount
	// ProfitWeight is the lowest that a position in profit has.
	ProfitWeight units.Ppm
	// IsolatedDebt is what isolated positions owe the balance, where their terms let a debt reach it.
	IsolatedDebt units.Amount
	// Stale is the market of a cross position that has no fresh price, or nil.
	Stale *state.Market
}

// RoomOf works out the Room of a subaccount in a denom.
func RoomOf(markets Markets, a *state.Account, denom string, at Prices) Room {
	r := Room{ProfitWeight: units.OneMillion}
	for _, p := range a.Positions {
		if p.Quantums == 0 && p.Claims.IsZero() {
			continue
		}
		m := markets.KnownMarket(p.MarketId)
		if m.QuoteDenom != denom {
			continue
		}
		v := Value(m, p, at)
		worth := p.Margin.Add(v.Profit)
		if p.IsIsolated(&m.Market) {
			if m.RiskTerms.IsolatedDebtReachesBalance {
				r.IsolatedDebt = r.IsolatedDebt.Sub(worth.AtMostZero())
			}
			continue
		}
		// Margin that funding has taken below zero is a loss that the balance has not paid yet.
		r.Profit = r.Profit.Add(v.Profit).Add(p.Margin.AtMostZero())
		r.Excess = r.Excess.Add(worth).Add(p.Claims).Sub(v.InitialMargin(InitialRatio(m)))
		if v.Profit.IsPositive() {
			r.ProfitWeight = min(r.ProfitWeight, m.RiskTerms.ProfitWeightPpm)
		}
		if m.Mark.Stale && p.Quantums != 0 {
			r.Stale = m
		}
	}
	return r
}

// Withdrawable returns how much of an available balance may leave: no unrealised profit, and nothing that
// initial margin needs. It is negative if the subaccount is that far from being able to take anything.
func (r *Room) Withdrawable(available units.Amount) units.Amount {
	return available.Add(units.Min(r.Profit.AtMostZero(), r.Excess)).Sub(r.IsolatedDebt)
}

// OrderPower is Withdrawable for cross derivative orders, which may draw on unrealised profit.
func (r *Room) OrderPower(available units.Amount) units.Amount {
	profit := r.Profit
	if profit.IsPositive() {
		profit = r.ProfitWeight.OfFloor(profit)
	}
	return available.Add(units.Min(profit, r.Excess)).Sub(r.IsolatedDebt)
}

// Collectable returns what an isolated position's debt can take from an available balance: what would be
// withdrawable if there were no such debts.
func (r *Room) Collectable(available units.Amount) units.Amount {
	return r.Withdrawable(available).Add(r.IsolatedDebt).AtLeastZero()
}
