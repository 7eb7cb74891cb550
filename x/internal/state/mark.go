package state

import (
	"errors"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/arith"
	oracletypes "github.com/clobchain/clobchain/x/oracle/types"
)

type priceKey struct {
	kind   oracletypes.OracleType
	symbol string
}

type price struct {
	oracletypes.Price
	known bool
}

// price reads each symbol once, however many markets use it.
func (l *Ledger) price(kind oracletypes.OracleType, symbol string) price {
	key := priceKey{kind, symbol}
	if p, read := l.prices[key]; read {
		return p
	}
	var p price
	if answer, err := l.env.Oracle.Price(l.ctx, kind, symbol); !errors.Is(err, oracletypes.ErrPriceNotFound) {
		p = price{must.Get(answer, err), true}
	}
	if l.prices == nil {
		l.prices = map[priceKey]price{}
	}
	l.prices[key] = p
	return p
}

// Reprice gives a market its mark as of now. The Ledger's own have it; this is for a copy from an earlier one.
func (l *Ledger) Reprice(m *Market) {
	switch {
	case m.IsSettling():
		m.Mark, m.OraclePrice = types.Mark{Nanoticks: m.State.Settlement.Price}, units.Amount{}
		return
	case m.Oracle == nil:
		return
	}
	base, quote := l.price(m.Oracle.Type, m.Oracle.Base), l.price(m.Oracle.Type, m.Oracle.Quote)
	m.Mark = types.Mark{Stale: true}
	if base.known && quote.known {
		m.Mark = arith.NewMark(&m.Market, base.Price.Price, quote.Price.Price, base.Stale || quote.Stale)
	}
	m.OraclePrice = m.Mark.Nanoticks
	if m.ExpiryTime != 0 {
		m.Mark = arith.FutureMark(m.Mark, m.State.Average, m.ExpiryTime)
	}
}
