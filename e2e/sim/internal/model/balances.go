package model

import (
	"cmp"
	"math"
	"slices"
)

// The accounts that are no trader's. FeeAccount collects the fees that do not go to relayers, Stakers has
// those that were paid out in this block, and Rewards what ended pools have not paid yet. Shortage is no
// money: it counts what the pool of each denom lacks.
var (
	FeeAccount    = Sub{Owner: "the fee account"}
	Stakers       = Sub{Owner: "the stakers"}
	CommunityPool = Sub{Owner: "the community pool"}
	Rewards       = Sub{Owner: "the rewards"}
	Shortage      = Sub{Owner: "the shortage"}
)

// Wallet stands for an owner's bank account.
func Wallet(owner string) Sub { return Sub{owner, math.MaxUint32} }

// Balance is all that a subaccount, a wallet or the fee account has of a denom.
type Balance struct {
	Sub   Sub
	Denom string
	Total Int
}

func (w *World) balance(sub Sub, denom string) *Balance {
	return find(w.Balances, func(b *Balance) bool { return b.Sub == sub && b.Denom == denom })
}

// Total returns a balance, held or not.
func (w *World) Total(sub Sub, denom string) Int {
	if b := w.balance(sub, denom); b != nil {
		return b.Total
	}
	return Int{}
}

// Endow adds money of the genesis.
func (w *World) Endow(sub Sub, denom string, amount Int) { w.credit(sub, denom, amount) }

func (w *World) credit(sub Sub, denom string, amount Int) {
	if b := w.balance(sub, denom); b != nil {
		b.Total = b.Total.Add(amount)
	} else {
		w.Balances = append(w.Balances, &Balance{sub, denom, amount})
	}
}

func (w *World) move(from, to Sub, denom string, amount Int) {
	w.credit(from, denom, amount.Neg())
	w.credit(to, denom, amount)
}

func (o *Order) holdsFunds() bool { return !o.ReduceOnly && o.ID.Kind != Twap }

// held adds up what a subaccount's orders in a market need of a denom.
func (w *World) held(sub Sub, m *Market, denom string) Int {
	own, margin := w.needs(sub, m, denom)
	if margin.Sign() > 0 {
		margin = *cmp.Or(w.Position(sub, m).heldMargin, &margin)
	}
	return own.Add(margin)
}

// needs returns what the orders hold each by itself, and the margin for all of them.
func (w *World) needs(sub Sub, m *Market, denom string) (own, margin Int) {
	var value Int
	for _, o := range w.Orders {
		if o.ID.Market != m.ID || o.ID.Sub != sub || !o.holdsFunds() || m.heldDenom(o.Side) != denom {
			continue
		}
		if denom == m.Base {
			own = own.Add(m.baseUnits(o.Open()))
			continue
		}
		own, value = own.Add(o.heldFee(m, cmp.Or(o.heldUnder, &m.MarketTerms))), value.Add(m.Value(o.Open(), o.Price))
	}
	if m.IsSpot() || value.Sign() == 0 {
		return own.Add(value), margin
	}
	return own, value.ceil(N(w.Leverage(sub, m)))
}

// heldFee is the taker's fee until the order rests.
func (o *Order) heldFee(m *Market, terms *MarketTerms) Int {
	rate := terms.Taker
	if o.Stage == Resting {
		rate = max(terms.Maker, 0)
	}
	return o.fee(m.Value(o.Open(), o.Price).times(rate))
}

// Available returns what no order holds.
func (w *World) Available(sub Sub, denom string) Int {
	available := w.Total(sub, denom)
	for _, m := range w.Markets {
		available = available.Sub(w.held(sub, m, denom))
	}
	return available
}

// Transfer is a deposit, a withdrawal or a transfer, as its ends are wallets or subaccounts.
type Transfer struct {
	From, To Sub
	Denom    string
	Amount   Int
}

func (t Transfer) apply(w *World) {
	need(t.From != t.To, "it goes nowhere")
	need(!slices.Contains(w.Blocked, t.To.Owner), "the address cannot be paid")
	w.debit(t.From, t.Denom, t.Amount)
	w.credit(t.To, t.Denom, t.Amount)
}
