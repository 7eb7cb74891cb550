package engine

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/clearing"
	"github.com/clobchain/clobchain/x/internal/state"
)

// bookedCursor starts a cursor that holds a sequence in the MemClob. Any other is the store's.
const bookedCursor = 0xff

// UpdateMarkets is the block step that applies governance's changes to markets, and brings their orders in
// line. It comes after matching and only ever removes orders, so it causes no trade.
func (s *Session) UpdateMarkets() {
	s.House.ApplyUpdates()
	clearing.ContinueUpdates(s.Ledger, int(s.params.MaxItemsPerStep), func(m *state.Market, cursor []byte, limit int) (int, []byte) {
		if m.Status != exchange.MARKET_STATUS_DEMOLISHED {
			return s.reholdMarket(m, cursor, limit)
		}
		used := book{s}.CloseMarket(m, limit)
		if used < limit {
			return used, nil
		}
		return used, cursor
	})
}

// reholdMarket visits the waiting orders and then the booked ones. While a market is updating no order
// joins it or moves in it, so a cursor misses none.
func (s *Session) reholdMarket(m *state.Market, cursor []byte, limit int) (used int, next []byte) {
	for cursor[0] != bookedCursor {
		if used >= limit {
			return used, cursor
		}
		id, after := s.store.NextWaiting(m.Id, cursor)
		if cursor = after; after == nil {
			cursor = sequenceCursor(0)
		} else {
			used += s.reholdIfBehind(m, s.get(&id))
		}
	}
	done := binary.BigEndian.Uint64(cursor[1:])
	orders := slices.DeleteFunc(s.mem.MarketOrders(m.Id, math.MaxInt), func(o *Order) bool { return o.Sequence <= done })
	slices.SortFunc(orders, func(x, y *Order) int { return cmp.Compare(x.Sequence, y.Sequence) })
	for _, o := range orders {
		if used >= limit {
			return used, sequenceCursor(done)
		}
		done = o.Sequence
		used += s.reholdIfBehind(m, o)
	}
	return used, nil
}

func sequenceCursor(sequence uint64) []byte {
	return binary.BigEndian.AppendUint64([]byte{bookedCursor}, sequence)
}

// reholdIfBehind sees to all of a subaccount's orders in the market at once, if this one does not hold what
// it needs. It returns how many orders it handled.
func (s *Session) reholdIfBehind(m *state.Market, o *Order) (handled int) {
	a := s.Account(o.Order.Id.Subaccount)
	handled = 1
	s.forOrder("market update", o, func() {
		if o.Held != HeldBy(&m.Market, &o.OrderState) || !clearing.OrderMarginGap(s.Ledger, a, m).IsZero() {
			orders := s.allOrders(a, m.Id)
			handled = max(len(orders), 1)
			s.rehold(a, m, orders)
		}
	})
	return handled
}

// rehold takes what the orders now need, and cancels the newest until the subaccount can afford the rest.
func (s *Session) rehold(a *state.Account, m *state.Market, orders []*Order) {
	before := a.Available(m.QuoteDenom)
	clearing.ReholdOrderMargin(s.Ledger, a, m)
	for _, o := range orders {
		if o.Held != HeldBy(&m.Market, &o.OrderState) {
			s.change(o, func() {})
		}
	}
	slices.SortFunc(orders, func(x, y *Order) int { return cmp.Compare(y.TradeNonce, x.TradeNonce) })
	for _, o := range orders {
		if clearing.CheckHold(s.Ledger, a, m, exchange.SIDE_BUY, before.Sub(a.Available(m.QuoteDenom))) == nil {
			return
		}
		if holdsFunds(&o.OrderState) && clearing.HeldDenom(m, o.Order.Side) == m.QuoteDenom {
			s.remove(o, types.REMOVAL_REASON_UNDERCOLLATERALIZED)
		}
	}
}
