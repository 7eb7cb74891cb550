package model

import "cmp"

// Position is what a subaccount has in a derivative market. Size and Cost are negative for a short.
type Position struct {
	Sub          Sub
	Market       uint32
	Size         int64
	Cost, Margin Int

	fundingIndex            Int
	leverage, orderLeverage int64
	isolated                bool
	// keptDefault is the default leverage that it was opened with, if governance has changed that since.
	keptDefault int64
	// heldMargin is the margin that its orders hold, while an update has not got to them.
	heldMargin *Int
}

// Position returns a subaccount's position, which may have no size.
func (w *World) Position(sub Sub, m *Market) *Position {
	p := find(w.Positions, func(p *Position) bool { return p.Market == m.ID && p.Sub == sub })
	if p == nil {
		p = &Position{Sub: sub, Market: m.ID}
		w.Positions = append(w.Positions, p)
	}
	return p
}

// OpenPositions returns the positions that have a size, by subaccount and market.
func (w *World) OpenPositions() []*Position {
	return sorted(Filter(w.Positions, func(p *Position) bool { return p.Size != 0 }), bySubAndMarket)
}

func bySubAndMarket(a, b *Position) int {
	return cmp.Or(a.Sub.Compare(b.Sub), cmp.Compare(a.Market, b.Market))
}

func (w *World) positionsOf(sub Sub) []*Position {
	return sorted(Filter(w.Positions, func(p *Position) bool { return p.Size != 0 && p.Sub == sub }), bySubAndMarket)
}

// ClosingSide returns the side that shrinks the position.
func (p *Position) ClosingSide() Side {
	if p.Size > 0 {
		return Sell
	}
	return Buy
}

func (w *World) reducible(sub Sub, m *Market, side Side) int64 {
	return max(-int64(side)*w.Position(sub, m).Size, 0)
}

// IsIsolated returns the margin mode in force.
func (w *World) IsIsolated(sub Sub, m *Market) bool {
	return m.IsolatedOnly || w.Position(sub, m).isolated
}

// Leverage returns the leverage in force.
func (w *World) Leverage(sub Sub, m *Market) int64 {
	p := w.Position(sub, m)
	return min(cmp.Or(p.orderLeverage, p.leverage, p.keptDefault, w.Params.Exchange.Leverage), m.MaxLeverage())
}

// close returns margin and profit in proportion, both rounded down.
func (p *Position) close(size int64, value Int) (payout Int) {
	whole, side := N(abs(p.Size)), int64(p.ClosingSide())
	margin, cost := p.Margin.times(size).Floor(whole), p.Cost.times(size).ceil(whole)
	p.Size, p.Margin, p.Cost = p.Size+side*size, p.Margin.Sub(margin), p.Cost.Sub(cost)
	return margin.Sub(value.times(side)).Sub(cost)
}
