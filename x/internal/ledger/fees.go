package ledger

import (
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
)

// incentives is a Ledger's link to discounts and rewards. One that makes no fill never asks for them.
type incentives struct {
	asked bool
	tally types.Tally
}

func (l *Ledger) tally() types.Tally {
	if !l.incentives.asked && l.env.Incentives != nil {
		l.incentives = incentives{true, l.env.Incentives.OpenTally(l.ctx)}
	}
	return l.incentives.tally
}

func (i *incentives) flush() {
	if i.tally != nil {
		i.tally.Flush()
	}
}

// SetFee sets a party's fee for a fill, from its order's credit, and returns the credit after it. The
// taker comes first, with taker nil. The maker's rebate is then at most what the fee account gets from
// that taker, which from a liquidated trader is nothing.
func (l *Ledger) SetFee(m *Market, p, taker *Party, value units.Amount, credit uint32) uint32 {
	var makerDiscount, takerDiscount units.Ppm
	if tally := l.tally(); tally != nil {
		makerDiscount, takerDiscount = tally.Discounts(&m.Market, p.Account.Id.Owner)
	}
	if taker != nil {
		p.Fee, credit = types.DiscountedFee(value, m.MakerFeePpm, makerDiscount, credit)
		p.Fee = types.CoveredFee(p.Fee, taker.Fee, m.relayerShare(taker))
		return credit
	}
	p.Fee, credit = types.DiscountedFee(value, m.TakerFeePpm, min(takerDiscount, m.MaxTakerDiscount(m.relayerShare(p))), credit)
	return credit
}

func (m *Market) relayerShare(p *Party) units.Ppm {
	if p.Relayer == "" {
		return 0
	}
	return m.RelayerSharePpm
}

// payFee splits a party's fee between its relayer, rounded down, and the fee account. It notes the fill
// for the tally, unless the party is being liquidated, which earns nothing.
func (l *Ledger) payFee(m *Market, p *Party, value units.Amount, maker bool) {
	rate := m.TakerFeePpm
	if maker {
		rate = m.MakerFeePpm
	}
	// relayed goes by the rate and not by the amounts, whose rounding would give tiny fills full points.
	kept, relayed := p.Fee, units.Ppm(0)
	if p.Relayer != "" && rate > 0 {
		share := m.RelayerSharePpm.OfFloor(p.Fee)
		if l.Credit(l.Account(types.SubaccountId{Owner: p.Relayer}), m.QuoteDenom, share, types.MaxGiftedDenoms) == nil {
			kept, relayed = kept.Sub(share), m.RelayerSharePpm
		}
	}
	l.collectFee(m.QuoteDenom, kept)
	if l.tally() != nil && !p.IsLiquidated() {
		l.fills = append(l.fills, types.Fill{Market: &m.Market, Owner: p.Account.Id.Owner, Maker: maker, Value: value, RelayedPpm: relayed})
	}
}

// countFills hands the tally the fills that no item can undo any more.
func (l *Ledger) countFills() {
	for _, fill := range l.fills {
		l.incentives.tally.Count(fill)
	}
	l.fills = l.fills[:0]
}
