package state

import (
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
)

// Payable returns how much of an amount the market can pay now. One that shares its denom's pool pays
// all. An isolated-only one pays from its own cash, and never ahead of a claim.
func (m *Market) Payable(amount units.Amount) units.Amount {
	if !m.IsolatedOnly {
		return amount
	}
	return units.Min(amount, m.State.Cash.Sub(m.State.Claims).AtLeastZero())
}

// AddCash changes the market's cash. The caller books the other side.
func (l *Ledger) AddCash(m *Market, amount units.Amount) {
	if !amount.IsZero() {
		state := l.EditMarket(m)
		state.Cash = state.Cash.Add(amount)
	}
}

// Fund returns the balance of a derivative market's insurance fund.
func (l *Ledger) Fund(m *Market) units.Amount {
	if m.storedFund == nil {
		m.storedFund = new(units.Amount)
		if balance, ok := l.env.Insurance.Balance(l.ctx, m.Ticker, m.QuoteDenom); ok {
			*m.storedFund, _ = units.FromInt(balance)
		}
	}
	return m.storedFund.Add(m.fundChange)
}

// PayFund moves an amount from the market's cash to its insurance fund.
func (l *Ledger) PayFund(m *Market, amount units.Amount) {
	l.AddCash(m, amount.Neg())
	m.fundChange = m.fundChange.Add(amount)
}

// DrawOnFund moves as much of a need as the insurance fund has into the market's cash, and returns how much.
func (l *Ledger) DrawOnFund(m *Market, need units.Amount) units.Amount {
	if !need.IsPositive() {
		return units.Amount{}
	}
	paid := units.Min(need, l.Fund(m))
	if paid.IsPositive() {
		l.PayFund(m, paid.Neg())
		m.fundEmptied = m.fundEmptied || l.Fund(m).IsZero()
	}
	return paid
}

// SetWaitingDebt notes the debts that wait to be closed in a market.
func (l *Ledger) SetWaitingDebt(m *Market, debt units.Amount) {
	l.EditMarket(m).WaitingDebt = debt
	m.CloseOutsOnly = l.debtsExceedFund(m)
}

func (l *Ledger) debtsExceedFund(m *Market) bool {
	return m.State.WaitingDebt.IsPositive() && m.State.WaitingDebt.GT(l.Fund(m))
}

func (l *Ledger) writeFund(m *Market) {
	debit, credit := m.fundChange.Neg().AtLeastZero(), m.fundChange.AtLeastZero()
	if m.fundEmptied { // the fund must see its zero, which ends its shares, even if money came in afterwards
		debit, credit = *m.storedFund, l.Fund(m)
	}
	if debit.IsPositive() {
		must.Do(l.env.Insurance.Debit(l.ctx, types.ModuleName, m.Ticker, sdk.NewCoin(m.QuoteDenom, debit.Int())))
	}
	// Where debts have gone unpaid, withdrawals can leave the bank too little for this. It then stays as a fee.
	if credit.IsPositive() && l.env.Insurance.Credit(l.ctx, types.ModuleName, m.Ticker, sdk.NewCoin(m.QuoteDenom, credit.Int())) != nil {
		l.CollectFee(m.QuoteDenom, credit)
	}
	m.storedFund, m.fundChange, m.fundEmptied = nil, units.Amount{}, false
}
