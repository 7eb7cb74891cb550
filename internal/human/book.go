package human

import (
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// Level is the orders at one price.
type Level struct {
	Price  string `json:"price"`
	Size   string `json:"size"`
	Orders uint32 `json:"orders"`
}

// LevelsOf returns one side of a book, and never nil.
func LevelsOf(m *exchange.Market, levels []clob.Level) []Level {
	side := make([]Level, len(levels))
	for i, l := range levels {
		side[i] = Level{m.FormatPrice(l.Subticks), m.FormatQuantums(l.Quantums), l.OrderCount}
	}
	return side
}
