package model

import (
	"cmp"
	"slices"
)

var sharesPerUnit = Pow10(18)

// Fund is the money that insures a market. Each time that it is emptied, a new epoch voids its shares.
type Fund struct {
	Ticker, Denom   string
	Balance, Shares Int
	Epoch           int
}

// Holding is an owner's shares of one epoch of a fund.
type Holding struct {
	Owner  string
	Fund   *Fund
	Epoch  int
	Shares Int
}

// Redemption is a holding that waits to be paid.
type Redemption struct {
	Holding
	Due int64
}

// Fund returns a fund, or nil.
func (w *World) Fund(ticker, denom string) *Fund {
	return find(w.Funds, func(f *Fund) bool { return f.Ticker == ticker && f.Denom == denom })
}

// Insure adds a fund of the genesis, which owns its shares but for those that a redemption waits with.
func (w *World) Insure(ticker, denom string, balance Int) *Fund {
	f := &Fund{Ticker: ticker, Denom: denom, Balance: balance, Shares: balance.Mul(sharesPerUnit)}
	w.Funds = append(w.Funds, f)
	return f
}

func (f *Fund) add(amount Int) {
	if f.Balance = f.Balance.Add(amount); amount.Sign() < 0 && f.Balance.Sign() == 0 {
		f.Shares, f.Epoch = Int{}, f.Epoch+1
	}
}

// mintOwnShares keeps what an emptied fund has earned from going to its next depositor.
func (w *World) mintOwnShares() {
	for _, f := range w.Funds {
		if f.Shares.Sign() == 0 {
			f.Shares = f.Balance.Mul(sharesPerUnit)
		}
	}
}

func (w *World) holding(owner string, f *Fund) *Holding {
	h := find(w.Holdings, func(h *Holding) bool { return h.Owner == owner && h.Fund == f && h.Epoch == f.Epoch })
	if h == nil {
		h = &Holding{Owner: owner, Fund: f, Epoch: f.Epoch}
		w.Holdings = append(w.Holdings, h)
	}
	return h
}

// Underwrite buys shares of a fund or, with Create, makes the fund.
type Underwrite struct {
	Owner, Ticker, Denom string
	Amount               Int
	Create               bool
}

func (u Underwrite) apply(w *World) {
	need(u.Create == (w.Fund(u.Ticker, u.Denom) == nil), "the fund exists, or does not")
	if u.Create {
		w.Funds = append(w.Funds, &Fund{Ticker: u.Ticker, Denom: u.Denom})
	}
	f, shares, cost := w.Fund(u.Ticker, u.Denom), u.Amount.Mul(sharesPerUnit), u.Amount
	if f.Shares.Sign() > 0 {
		shares = proRata(u.Amount, f.Shares, f.Balance)
		cost = shares.Mul(f.Balance).ceil(f.Shares)
	}
	w.debit(Wallet(u.Owner), u.Denom, cost)
	h := w.holding(u.Owner, f)
	h.Shares, f.Shares, f.Balance = h.Shares.Add(shares), f.Shares.Add(shares), f.Balance.Add(cost)
}

// Redeem asks for shares to be paid, after the delay and at their value then.
type Redeem struct {
	Owner, Ticker, Denom string
	Shares               Int
}

func (r Redeem) apply(w *World) {
	f := w.Fund(r.Ticker, r.Denom)
	need(f != nil, "there is no such fund")
	h := w.holding(r.Owner, f)
	need(r.Shares.Sign() > 0 && !h.Shares.Less(r.Shares), "the owner does not have these shares")
	h.Shares = h.Shares.Sub(r.Shares)
	w.Redemptions = append(w.Redemptions, Redemption{Holding{r.Owner, f, f.Epoch, r.Shares}, w.Now + w.Params.RedemptionDelay})
}

// holdsRedemptions reports whether a fund may have to pay a loss that it does not show yet.
func (w *World) holdsRedemptions(f *Fund) bool {
	switch m := w.Listed(f.Ticker); {
	case m == nil || m.Quote != f.Denom:
		return false
	case m.isSettling():
		return m.Settlement.Phase != Done
	default:
		return m.WaitingDebt.Sign() > 0 || m.Stale && w.hasPositions(m)
	}
}

func (w *World) payRedemptions() {
	isDue := func(r Redemption) bool { return r.Due <= w.Now && !w.holdsRedemptions(r.Fund) }
	for _, r := range sorted(Filter(w.Redemptions, isDue), func(a, b Redemption) int { return cmp.Compare(a.Due, b.Due) }) {
		f := r.Fund
		switch value := proRata(r.Shares, f.Balance, f.Shares); {
		case r.Epoch != f.Epoch:
		case value.Sign() > 0 && slices.Contains(w.Blocked, r.Owner):
			h := w.holding(r.Owner, f)
			h.Shares = h.Shares.Add(r.Shares)
		default:
			f.Shares = f.Shares.Sub(r.Shares)
			f.add(value.Neg())
			w.credit(Wallet(r.Owner), f.Denom, value)
		}
	}
	w.Redemptions = Filter(w.Redemptions, func(r Redemption) bool { return !isDue(r) })
	if slices.ContainsFunc(w.Redemptions, func(r Redemption) bool { return r.Due <= w.Now }) {
		w.note(RedemptionHeld)
	}
}
