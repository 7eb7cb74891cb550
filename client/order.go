package client

import (
	"time"

	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// The sides, and the times in force other than the default, which rests.
const (
	Buy  = exchange.SIDE_BUY
	Sell = exchange.SIDE_SELL

	IOC      = clob.TIME_IN_FORCE_IOC
	FOK      = clob.TIME_IN_FORCE_FOK
	PostOnly = clob.TIME_IN_FORCE_POST_ONLY
)

// AtMarket is the price of a market order.
const AtMarket = "market"

// Order is an order as people write it. Sizes and prices are decimals such as "0.5", and rates are such as
// "1%". Side, Size and Price are needed.
type Order struct {
	Side exchange.Side
	Size string
	// Price is the limit, or AtMarket.
	Price string
	// Slippage is how far a market order may go past the best price, or a TWAP past the oracle: by default 1%.
	// A conditional order counts from its trigger, by default 10%.
	Slippage string
	// Round moves a size down to the step, and a limit price to the tick in the trader's favour. Without it,
	// those that are off are refused.
	Round       bool
	TimeInForce clob.TimeInForce
	ReduceOnly  bool
	// Leverage is the order's own. With 0 it is the subaccount's.
	Leverage uint32
	// FeeRecipient is the address of a relayer, who gets a share of the fee.
	FeeRecipient string
	// A Desk chooses ClientID if it is 0.
	ClientID uint64

	// ShortTerm costs no gas, and lives for Blocks: by default 20, at most 40.
	ShortTerm bool
	Blocks    int64
	// GoodFor is the life of any other order: by default 30 days.
	GoodFor time.Duration

	// Stop or Take is a trigger price, and Trail the distance of a trailing stop. Each makes a conditional order.
	Stop, Take, Trail string
	// StopLoss and TakeProfit are the triggers of a bracket that closes what the order fills.
	StopLoss, TakeProfit string
	// TwapDuration makes a TWAP, with a leg each TwapInterval: by default a minute.
	TwapDuration, TwapInterval time.Duration
}

// Change is new terms for an order. What is empty stays as it is.
type Change struct {
	ID clob.OrderId
	// Size is the size to leave open.
	Size, Price string
	// Blocks, for a short-term order, and GoodFor, for any other, count a new life from now.
	Blocks  int64
	GoodFor time.Duration
}

// Batch is many actions in one transaction, in the order of the fields. All are short-term, or none is.
type Batch struct {
	Cancels []clob.OrderId
	Changes []Change
	Orders  []Order
	// AllOrNothing lets one refusal undo the batch.
	AllOrNothing bool
}
