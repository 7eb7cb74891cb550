package ledger

import (
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
)

// Book is what the exchange needs from the order book. It works on the same Ledger, and its changes
// are undone with the Ledger's.
type Book interface {
	// Savepoint marks the present, for RollBack.
	Savepoint() int
	// RollBack undoes what was done since a savepoint.
	RollBack(savepoint int)
	// Commit makes what was done final.
	Commit()

	// CancelBeforeLiquidation cancels a subaccount's reduce-only and queued market orders in a market.
	CancelBeforeLiquidation(a *Account, m *Market)
	// CancelToFreeFunds cancels a subaccount's orders that hold a denom.
	CancelToFreeFunds(a *Account, denom string)
	// CloseAgainstBook trades for a liquidated subaccount.
	CloseAgainstBook(c Closeout)
	// CloseMarket cancels at most limit of a market's orders, and returns how many. Fewer means all.
	CloseMarket(m *Market, limit int) int
}

// Closeout is the trade that a liquidation asks of the book.
type Closeout struct {
	Market *Market
	// Taker is the liquidated trader's side of each fill. Its Limit is the worst price.
	Taker Party
	// Want returns the size still to close if the next fill is at this price. At 0 the closeout ends.
	Want func(price units.Subticks) units.Quantums
	// Offer is the liquidator's own order, if any. It is on the book only during the closeout.
	Offer *types.LiquidatorOrder
	// Liquidator is the subaccount of Offer.
	Liquidator types.SubaccountId
}

// Attach connects the order book. The block steps need one.
func (l *Ledger) Attach(book Book) { l.book = book }
