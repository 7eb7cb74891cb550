package state

import (
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
)

// pool is a denom's fees and shortage, as far as the Ledger has changed them.
type pool struct {
	denom string
	// fees are those collected since the last Flush.
	fees                     units.Amount
	shortage, storedShortage units.Amount
}

func (l *Ledger) pool(denom string) *pool {
	for _, p := range l.changedPools {
		if p.denom == denom {
			return p
		}
	}
	shortage := l.env.Store.Shortage(l.ctx, denom)
	p := &pool{denom: denom, shortage: shortage, storedShortage: shortage}
	l.changedPools = append(l.changedPools, p)
	return p
}

// CollectFee adds to the fee account. A rebate takes from it.
func (l *Ledger) CollectFee(denom string, amount units.Amount) {
	if !amount.IsZero() {
		p := l.pool(denom)
		l.pools.save(p)
		p.fees = p.fees.Add(amount)
	}
}

// Shortage returns what a denom's pool is short of.
func (l *Ledger) Shortage(denom string) units.Amount { return l.pool(denom).shortage }

// DrawOnPool gives a market cash that nobody has paid in. That is its pool's shortage, until fees have filled it.
func (l *Ledger) DrawOnPool(m *Market, amount units.Amount) {
	if amount.IsPositive() {
		p := l.pool(m.QuoteDenom)
		l.pools.save(p)
		p.shortage = p.shortage.Add(amount)
		l.AddCash(m, amount)
	}
}

func (l *Ledger) writePool(p *pool) {
	if p.fees.IsZero() && p.shortage == p.storedShortage {
		return
	}
	fees := l.env.Store.Fee(l.ctx, p.denom).Add(p.fees)
	filled := units.Min(fees, p.shortage)
	l.env.Store.SetFee(l.ctx, p.denom, fees.Sub(filled))
	if shortage := p.shortage.Sub(filled); shortage != p.storedShortage {
		l.env.Store.SetShortage(l.ctx, p.denom, shortage)
		l.Announce(&types.EventShortageUpdate{Shortage: sdk.Coin{Denom: p.denom, Amount: shortage.Int()}})
	}
}
