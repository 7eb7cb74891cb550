package clearing

import (
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/state"
)

// SetFee sets a party's fee for a fill, from its order's credit, and returns the credit after it. The
// taker comes first, with taker nil. The maker's rebate is then at most what the fee account gets from
// that taker, which from a liquidated trader is nothing.
func SetFee(l *state.Ledger, m *state.Market, p, taker *Party, value units.Amount, credit uint32) uint32 {
	var makerDiscount, takerDiscount units.Ppm
	if tally := l.Tally(); tally != nil {
		makerDiscount, takerDiscount = tally.Discounts(&m.Market, p.Account.Id.Owner)
	}
	if taker != nil {
		p.Fee, credit = types.DiscountedFee(value, m.MakerFeePpm, makerDiscount, credit)
		p.Fee = types.CoveredFee(p.Fee, taker.Fee, relayerShare(m, taker))
		return credit
	}
	p.Fee, credit = types.DiscountedFee(value, m.TakerFeePpm, min(takerDiscount, m.MaxTakerDiscount(relayerShare(m, p))), credit)
	return credit
}

func relayerShare(m *state.Market, p *Party) units.Ppm {
	if p.Relayer == "" {
		return 0
	}
	return m.RelayerSharePpm
}

// payFees shares out both sides' fees, and has the fill counted for discounts and rewards. A trade with
// oneself, or one that leaves the exchange nothing, would make those free, and is not counted.
func payFees(l *state.Ledger, m *state.Market, maker, taker *Party, value units.Amount) {
	fromTaker, takerRelayed := payRelayer(l, m, taker, m.TakerFeePpm)
	fromMaker, makerRelayed := payRelayer(l, m, maker, m.MakerFeePpm)
	kept := fromTaker.Add(fromMaker)
	l.CollectFee(m.QuoteDenom, kept)

	// Rounding leaves a unit even where a rebate takes the whole fee, so the rates must leave something too.
	keptRate := int64(m.TakerFeePpm)*int64(units.OneMillion-takerRelayed) + int64(m.MakerFeePpm)*int64(units.OneMillion-makerRelayed)
	if l.Tally() == nil || maker.Account.Id.Owner == taker.Account.Id.Owner || !kept.IsPositive() || keptRate <= 0 {
		return
	}
	if !taker.Forced {
		l.CountFill(types.Fill{Market: &m.Market, Owner: taker.Account.Id.Owner, Value: value, RelayedPpm: takerRelayed})
	}
	l.CountFill(types.Fill{Market: &m.Market, Owner: maker.Account.Id.Owner, Maker: true, Value: value, RelayedPpm: makerRelayed})
}

// payRelayer gives a party's relayer its share of the fee, rounded down, unless a shortage comes first. It
// returns what is left, and the share as a rate: the rounding of amounts would give tiny fills full points.
func payRelayer(l *state.Ledger, m *state.Market, p *Party, rate units.Ppm) (kept units.Amount, relayed units.Ppm) {
	if p.Relayer == "" || rate <= 0 || l.Shortage(m.QuoteDenom).IsPositive() {
		return p.Fee, 0
	}
	share := m.RelayerSharePpm.OfFloor(p.Fee)
	if Credit(l, l.Account(types.SubaccountId{Owner: p.Relayer}), m.QuoteDenom, share, types.MaxGiftedDenoms) != nil {
		return p.Fee, 0
	}
	return p.Fee.Sub(share), m.RelayerSharePpm
}
