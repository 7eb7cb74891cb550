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

func (m *Market) freeCash() Int { return m.Cash.Sub(m.Owed()).gain() }

// payIn moves money into a market's cash, or out of it. A subaccount with no owner is the insurance fund.
func (w *World) payIn(m *Market, from Sub, amount Int) {
	if m.Cash = m.Cash.Add(amount); from.Owner == "" {
		w.Fund(m.Ticker, m.Quote).add(amount.Neg())
	} else {
		w.credit(from, m.Quote, amount.Neg())
	}
}

// payOut pays what the market can without passing over a claim, and owes the rest.
func (w *World) payOut(m *Market, to Sub, amount Int) {
	paid := least(amount, m.freeCash())
	if w.payIn(m, to, paid.Neg()); paid.Less(amount) {
		m.Claims = append(m.Claims, Claim{To: to, Amount: amount.Sub(paid)})
	}
}

func (w *World) drawOnFund(m *Market, amount Int) (paid Int) {
	paid = least(amount, w.Fund(m.Ticker, m.Quote).Balance)
	w.payIn(m, Sub{}, paid)
	return paid
}

// busy returns the markets that have a settlement to go on with, or claims that they can pay.
func (w *World) busy() []*Market {
	return first(Filter(w.Markets, func(m *Market) bool {
		if m.isSettling() {
			return m.Settlement.Phase != Done
		}
		return len(m.Claims) > 0 && m.Cash.Sign() > 0
	}), w.Params.Exchange.SettlementSteps)
}

func (w *World) payClaims() {
	budget := w.Params.Exchange.SettlementSteps
	for _, m := range w.busy() {
		for ; budget > 0 && !m.isSettling() && len(m.Claims) > 0 && m.Cash.Sign() > 0; budget-- {
			claim := m.Claims[0]
			paid := least(claim.Amount, m.Cash)
			w.payIn(m, claim.To, paid.Neg())
			if m.Claims, claim.Amount = m.Claims[1:], claim.Amount.Sub(paid); claim.Amount.Sign() > 0 {
				m.Claims = append([]Claim{claim}, m.Claims...)
			}
		}
	}
}
