package clearing

import (
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/arith"
	"github.com/clobchain/clobchain/x/internal/state"
)

// Book is what the block steps need from the order book. It works on the same Ledger, and its changes are
// undone with the Ledger's.
type Book interface {
	// BestPrice returns the price of a side's first resting order, or 0.
	BestPrice(m *state.Market, side types.Side) units.Subticks
	// Depth yields a side's resting sizes by price, best first, without those that lie beyond the band.
	Depth(m *state.Market, side types.Side) arith.Levels
	// HasFiredTrigger reports whether a subaccount has a reduce-only conditional order in a market that
	// waits for its match, or that the mark fires.
	HasFiredTrigger(a *state.Account, m *state.Market) bool

	// CancelBeforeLiquidation cancels a subaccount's reduce-only limit orders and queued market orders in a
	// market. Its stops and take-profits stay.
	CancelBeforeLiquidation(a *state.Account, m *state.Market)
	// CancelSpotOrders cancels a subaccount's spot orders that hold a denom.
	CancelSpotOrders(a *state.Account, denom string)
	// CancelToFreeFunds cancels all of a subaccount's orders that hold a denom.
	CancelToFreeFunds(a *state.Account, denom string)
	// CloseMarket cancels at most limit of a market's orders, and returns how many. Fewer means all.
	CloseMarket(m *state.Market, limit int) int

	// Take trades for a subaccount that the chain is closing, and returns how many resting orders it met.
	Take(order ForcedOrder) int
	// FitToPosition shrinks or ends the reduce-only orders of a position that the chain has shrunk with a
	// trade of this side, and returns how many there were.
	FitToPosition(a *state.Account, m *state.Market, side types.Side) int
}

// ForcedOrder is the trade that a liquidation or a close-out asks of the book.
type ForcedOrder struct {
	Market *state.Market
	// Taker is the trader's side of each fill. Its Limit is the worst price.
	Taker Party
	// MaxOrders is how many resting orders it may meet.
	MaxOrders int
	// OnlyOpening is true if a resting order that would shrink a position must be removed instead of filled.
	OnlyOpening bool
	// Want returns the size still to close if the next fill is at this price. At 0 the order ends.
	Want func(price units.Subticks) units.Quantums
	// Filled is told of each fill, with the margin and profit of its size. Nobody has been paid those yet.
	Filled func(size units.Quantums, value, payout units.Amount)
	// Offers are the liquidators' requests that bring an order. Those are on the book only during this trade.
	Offers []*types.MsgLiquidatePosition
}
