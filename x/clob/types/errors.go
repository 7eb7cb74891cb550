package types

import errorsmod "cosmossdk.io/errors"

// The module's errors. Their codes are part of the API.
var (
	ErrInvalidOrder      = errorsmod.Register(ModuleName, 2, "invalid order")
	ErrUnauthorized      = errorsmod.Register(ModuleName, 3, "the signer may not trade for this subaccount")
	ErrInvalidSize       = errorsmod.Register(ModuleName, 4, "invalid size")
	ErrInvalidPrice      = errorsmod.Register(ModuleName, 5, "invalid price")
	ErrValueTooSmall     = errorsmod.Register(ModuleName, 6, "order value is too small")
	ErrValueTooLarge     = errorsmod.Register(ModuleName, 7, "order value is too large")
	ErrInvalidLifetime   = errorsmod.Register(ModuleName, 8, "invalid lifetime")
	ErrTooManyOrders     = errorsmod.Register(ModuleName, 9, "too many live orders")
	ErrReduceOnly        = errorsmod.Register(ModuleName, 10, "reduce-only order does not fit the position")
	ErrPriceOutOfReach   = errorsmod.Register(ModuleName, 11, "market order does not reach the book")
	ErrWrongLane         = errorsmod.Register(ModuleName, 12, "wrong lane")
	ErrInvalidTrigger    = errorsmod.Register(ModuleName, 13, "invalid trigger")
	ErrInvalidTwap       = errorsmod.Register(ModuleName, 14, "invalid TWAP")
	ErrPendingPrice      = errorsmod.Register(ModuleName, 15, "order waits for a price")
	ErrCannotModify      = errorsmod.Register(ModuleName, 16, "Cannot modify an order that is not live")
	ErrInvalidBatch      = errorsmod.Register(ModuleName, 17, "invalid batch")
	ErrInvalidDeadline   = errorsmod.Register(ModuleName, 18, "invalid scheduled cancel")
	ErrDeadlinePassed    = errorsmod.Register(ModuleName, 19, "a scheduled cancel is under way")
	ErrInvalidTradingKey = errorsmod.Register(ModuleName, 20, "invalid trading key")
	ErrOrderNotFound     = errorsmod.Register(ModuleName, 21, "order not found")
	ErrBookHeight        = errorsmod.Register(ModuleName, 22, "the book is kept only for the latest height")
	ErrInvalidParams     = errorsmod.Register(ModuleName, 23, "invalid clob parameters")
	ErrInvalidGenesis    = errorsmod.Register(ModuleName, 24, "invalid clob genesis")

	ErrStatefulOrderAlreadyExists                            = errorsmod.Register(ModuleName, 30, "A stateful order with this OrderId already exists")
	ErrStatefulOrderPreviouslyCancelled                      = errorsmod.Register(ModuleName, 31, "this OrderId was cancelled earlier in this block")
	ErrStatefulOrderPreviouslyRemoved                        = errorsmod.Register(ModuleName, 32, "this OrderId was removed earlier in this block")
	ErrStatefulOrderDoesNotExist                             = errorsmod.Register(ModuleName, 33, "no such live stateful order")
	ErrStatefulOrderCancellationFailedForAlreadyRemovedOrder = errorsmod.Register(ModuleName, 34, "the order was already removed in this block")

	ErrShortTermOrderAlreadyExists = errorsmod.Register(ModuleName, 40, "a short-term order with this OrderId is live")
	ErrShortTermOrderDoesNotExist  = errorsmod.Register(ModuleName, 41, "no such live short-term order")
	ErrShortTermOrderCancelled     = errorsmod.Register(ModuleName, 42, "a cancel of this OrderId came first")
	ErrInvalidShortTermTx          = errorsmod.Register(ModuleName, 43, "invalid short-term transaction")
	ErrDuplicateTx                 = errorsmod.Register(ModuleName, 44, "this short-term transaction was already received")
	ErrRateLimited                 = errorsmod.Register(ModuleName, 45, "too many short-term actions")
	ErrLaneFull                    = errorsmod.Register(ModuleName, 46, "the short-term lane of this node's mempool is full")
)
