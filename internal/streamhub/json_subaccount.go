package streamhub

import (
	"cmp"

	"github.com/clobchain/clobchain/internal/human"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

type jsonBalance struct {
	Denom     string `json:"denom"`
	Total     string `json:"total"`
	Available string `json:"available"`
}

type jsonPosition struct {
	Market     string `json:"market"`
	Size       string `json:"size"`
	EntryPrice string `json:"entry_price"`
	Margin     string `json:"margin"`
}

func (w *writer) balance(b *exchange.Balance) jsonBalance {
	decimals, err := w.names.denomDecimals(b.Denom)
	w.err = cmp.Or(w.err, err)
	return jsonBalance{b.Denom, b.Total.Decimal(decimals), b.Available.Decimal(decimals)}
}

func (w *writer) positions(s *exchange.Subaccount) []jsonPosition {
	open := []jsonPosition{}
	for _, p := range s.Positions {
		if p.Quantums != 0 {
			open = append(open, w.position(p.MarketId, p.Quantums, p.EntryCost, p.Margin))
		}
	}
	return open
}

func (w *writer) position(marketID uint32, quantums int64, entryCost, margin units.Amount) jsonPosition {
	m, size := w.market(marketID), units.New(quantums)
	var entry units.Amount
	if quantums != 0 {
		entry = m.PriceFloor(entryCost.Abs(), size.Abs())
	}
	return jsonPosition{m.Ticker, m.FormatQuantums(size), m.FormatNanoticks(entry), m.FormatQuote(margin)}
}

func (w *writer) name(id clob.OrderId, hash clob.OrderHash) human.OrderName {
	return human.NameOf(w.market(id.MarketId), id, hash)
}

func (w *writer) order(s clob.OrderState) human.Order {
	return human.OrderOf(w.market(s.Order.Id.MarketId), &s)
}
