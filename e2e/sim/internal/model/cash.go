package model

// Claim is a payout that waits for cash. One with no owner is the insurance fund's. In a settlement,
// margin is the part that is no profit, and fee is taken when it is paid.
type Claim struct {
	To     Sub
	Amount Int

	margin, fee Int
}

func sumClaims(claims []Claim) (sum Int) {
	for _, c := range claims {
		sum = sum.Add(c.Amount)
	}
	return sum
}

// Owed adds up the market's claims.
func (m *Market) Owed() Int { return sumClaims(m.Claims) }

// payable is all of an amount where the market shares its denom's pool. An isolated-only market pays from
// its own cash, and passes over no claim.
func (m *Market) payable(amount Int) Int {
	if m.IsolatedOnly {
		return least(amount, m.Cash.Sub(m.Owed()).gain())
	}
	return amount
}

func (w *World) fundOf(m *Market) *Fund { return w.Fund(m.Ticker, m.Quote) }

// payIn moves money into a market's cash, or out of it. A subaccount with no owner is the insurance fund.
func (w *World) payIn(m *Market, from Sub, amount Int) {
	if m.Cash = m.Cash.Add(amount); from.Owner == "" {
		w.fundOf(m).add(amount.Neg())
	} else {
		w.credit(from, m.Quote, amount.Neg())
	}
}

// payOut pays what the market can, and owes the rest. It takes a negative amount from the balance.
func (w *World) payOut(m *Market, to Sub, amount Int) {
	paid := m.payable(amount)
	if w.payIn(m, to, paid.Neg()); paid.Less(amount) {
		m.Claims = append(m.Claims, Claim{To: to, Amount: amount.Sub(paid)})
	}
}

func (w *World) drawOnFund(m *Market, amount Int) (paid Int) {
	paid = least(amount, w.fundOf(m).Balance)
	w.payIn(m, Sub{}, paid)
	return paid
}

// drawOnPool gives a market cash that nobody has paid in.
func (w *World) drawOnPool(m *Market, amount Int) {
	m.Cash = m.Cash.Add(amount)
	w.credit(Shortage, m.Quote, amount)
}

// busy returns the markets that have a settlement to go on with, or claims that they can pay or must cut.
func (w *World) busy() []*Market {
	return first(Filter(w.Markets, func(m *Market) bool {
		if m.isSettling() {
			return m.Settlement.Phase != Done
		}
		return m.hasClaimToEnd()
	}), w.Params.Exchange.SettlementSteps)
}

func (m *Market) hasClaimToEnd() bool {
	return len(m.Claims) > 0 && (!m.IsolatedOnly || m.Cash.Sign() > 0 || m.Deficit.Sign() > 0)
}

// payClaims cuts the deficit from the claims for which no cash is left.
func (w *World) payClaims() {
	budget := w.Params.Exchange.SettlementSteps
	for _, m := range w.busy() {
		for ; budget > 0 && !m.isSettling() && m.hasClaimToEnd(); budget-- {
			claim := m.Claims[0]
			paid := claim.Amount
			if m.IsolatedOnly {
				paid = least(paid, m.Cash)
			}
			cut := least(claim.Amount.Sub(paid), m.Deficit)
			w.payIn(m, claim.To, paid.Neg())
			m.Claims, m.Deficit, claim.Amount = m.Claims[1:], m.Deficit.Sub(cut), claim.Amount.Sub(paid).Sub(cut)
			if claim.Amount.Sign() > 0 {
				m.Claims = append([]Claim{claim}, m.Claims...)
			}
		}
	}
}
