// Package types holds the order book's messages and state, and the rules that need no store.
package types

const (
	// ModuleName names the module.
	ModuleName = "clob"
	// StoreKey names the module's store.
	StoreKey = ModuleName
	// TransientStoreKey names the store that holds the notes of this block's transactions.
	TransientStoreKey = "transient_" + ModuleName
)

// Limits that are part of the protocol, not parameters.
const (
	// ShortTermBlocks is how far past the last committed block a short-term order or transaction may live.
	ShortTermBlocks = 40
	// DefaultShortTermBlocks is a lifetime that a node some blocks behind or ahead of the client still accepts.
	DefaultShortTermBlocks = 20
	// MaxStatefulSeconds is the longest life of a stateful order.
	MaxStatefulSeconds = 95 * day
	// FinishedOrderSeconds is how long an ended stateful order can still be queried.
	FinishedOrderSeconds = day
	// MaxActionsPerTx is the most places, cancels and modifies in one transaction.
	MaxActionsPerTx = 1000
	// MinScheduledCancelSeconds is how near a scheduled cancel may be set.
	MinScheduledCancelSeconds = 5
	// MaxTradingKeys is the most trading keys of a subaccount.
	MaxTradingKeys = 16
	// MaxTradingKeySeconds is the longest life of a trading key.
	MaxTradingKeySeconds = 366 * day
	// MaxBookDepth is the most levels on each side that a node publishes of a book.
	MaxBookDepth = 5000

	day = 86_400
)
