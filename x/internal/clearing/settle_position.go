package clearing

import (
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/backing"
	"github.com/clobchain/clobchain/x/internal/state"
)

// settlePosition closes a position at its market's settlement price.
func (h *House) settlePosition(a *state.Account, m *state.Market) {
	l, b := h.ledger, backing.Of(h.ledger, a, m)
	p, s := l.EditPosition(a, m), &l.EditMarket(m).Settlement
	if !s.PaysAtOnce {
		h.spreadDebt(b)
	}
	quantums, margin, value := p.Quantums, p.Margin, m.ValueFloor(p.Quantums, s.Price)
	var fee units.Amount
	if !s.Forced {
		fee = units.Min(m.TakerFeePpm.OfCeil(value.Abs()), b.Health().Equity.AtLeastZero())
	}
	s.ClosedQuantums, s.ClosedValue = s.ClosedQuantums.Add(units.New(quantums)), s.ClosedValue.Add(value)
	settled := &types.EventPositionSettled{Subaccount: a.Id, MarketId: m.Id, Quantums: quantums, SettlementPrice: s.Price}
	settled.Payout = shrink(l, a, m, p.AbsQuantums(), value.Abs())
	if s.PaysAtOnce {
		h.paySettled(b, m, settled, fee)
	} else {
		h.claimSettled(b, m, settled, margin, fee)
	}
}

// paySettled pays a position's payout from the pool, or takes its loss. Close-outs have run before, so a debt is rare.
func (h *House) paySettled(b backing.Backing, m *state.Market, settled *types.EventPositionSettled, fee units.Amount) {
	l, a := h.ledger, b.Account
	debt := h.release(b, m, settled.Payout)
	settled.TraderPaid = settled.Payout.Neg().Sub(debt).AtLeastZero()
	l.Emit(settled)
	coverAndReport(l, a, m, debt)
	l.AddBalance(a, m.QuoteDenom, fee.Neg())
	l.CollectFee(m.QuoteDenom, fee)
	if settled.Payout.IsPositive() || fee.IsPositive() {
		l.Emit(&types.EventClaimPaid{MarketId: m.Id, Subaccount: a.Id, Amount: settled.Payout.AtLeastZero(), Fee: fee, Settlement: true})
	}
}

// claimSettled turns a position's payout into a claim, or collects its loss. What it cannot collect is cut
// from the claims, as far as the fund does not pay it.
func (h *House) claimSettled(b backing.Backing, m *state.Market, settled *types.EventPositionSettled, margin, fee units.Amount) {
	l, payout := h.ledger, settled.Payout
	settled.TraderPaid = h.collect(b, m, payout.Neg())
	l.Emit(settled)
	claim := types.Claim{Amount: payout.AtLeastZero(), Margin: units.Min(margin, payout).AtLeastZero(), Fee: fee}
	if claim.Amount.IsPositive() || claim.Fee.IsPositive() {
		addClaim(l, m, b.Account, claim)
	}
	unpaid := payout.Neg().AtLeastZero().Sub(settled.TraderPaid)
	if b.IsCross() {
		unpaid = unpaid.Add(h.bareDebt(b, m))
	}
	s := l.EditMarket(m)
	s.Deficit, s.Settlement.Margin = s.Deficit.Add(unpaid), s.Settlement.Margin.Add(claim.Margin)
}

// coverBareDebt is for a subaccount whose claim has been cut, or has paid its fee.
func (h *House) coverBareDebt(a *state.Account, m *state.Market) {
	if !m.IsolatedOnly {
		coverAndReport(h.ledger, a, m, h.bareDebt(backing.Cross(h.ledger, a, m.QuoteDenom), m))
	}
}
