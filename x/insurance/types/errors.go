package types

import errorsmod "cosmossdk.io/errors"

// The module's errors. Their codes are part of the API.
var (
	ErrFundNotFound       = errorsmod.Register(ModuleName, 2, "insurance fund not found")
	ErrFundExists         = errorsmod.Register(ModuleName, 3, "insurance fund already exists")
	ErrInvalidTicker      = errorsmod.Register(ModuleName, 4, "invalid ticker")
	ErrInvalidAmount      = errorsmod.Register(ModuleName, 5, "invalid amount")
	ErrDepositTooSmall    = errorsmod.Register(ModuleName, 6, "deposit buys no share")
	ErrDepositTooLarge    = errorsmod.Register(ModuleName, 7, "deposit too large")
	ErrInsufficientShares = errorsmod.Register(ModuleName, 8, "not enough shares")
	ErrInsufficientFunds  = errorsmod.Register(ModuleName, 9, "not enough money in the insurance fund")
	ErrInvalidParams      = errorsmod.Register(ModuleName, 10, "invalid insurance parameters")
	ErrInvalidGenesis     = errorsmod.Register(ModuleName, 11, "invalid insurance genesis")
	ErrCorruptState       = errorsmod.Register(ModuleName, 12, "corrupt insurance state")
)
