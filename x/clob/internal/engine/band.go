package engine

import (
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/arith"
	"github.com/clobchain/clobchain/x/internal/state"
)

// band has the lowest price at which a sell, and the highest at which a buy, may fill or come to rest.
type band struct{ low, high units.Subticks }

func bandOf(m *state.Market) (b band) {
	b.low, b.high = arith.Band(&m.Market, &m.Mark)
	return b
}

func (b band) edge(side exchange.Side) units.Subticks {
	if side == exchange.SIDE_BUY {
		return b.high
	}
	return b.low
}

func (b band) allows(side exchange.Side, price units.Subticks) bool {
	return side.Reaches(b.edge(side), price)
}

// clamp returns a price, or the last tick inside the band if it lies beyond.
func (b band) clamp(side exchange.Side, price, tick units.Subticks) units.Subticks {
	switch {
	case b.allows(side, price):
		return price
	case side == exchange.SIDE_BUY:
		return exchange.ShiftFloor(exchange.Nanoticks(b.high), 0, tick)
	}
	return exchange.ShiftCeil(exchange.Nanoticks(b.low), 0, tick)
}

// vetMaker is vet for a resting order that another has reached. It also ends one that the mark has moved past.
func (s *Session) vetMaker(maker *Order, b band) bool {
	if s.vet(maker) && !b.allows(maker.Order.Side, maker.Order.Subticks) {
		s.remove(maker, types.REMOVAL_REASON_PRICE_BAND)
	}
	return maker.IsLive()
}

func (s book) BestPrice(m *state.Market, side exchange.Side) units.Subticks {
	if best := s.mem.Best(m.Id, side); best != nil {
		return best.Order.Subticks
	}
	return 0
}

func (s book) Depth(m *state.Market, side exchange.Side) arith.Levels {
	return s.mem.Depth(m.Id, side, bandOf(m).edge(side), types.MaxBookDepth)
}
