package types

import errorsmod "cosmossdk.io/errors"

// The module's errors. Their codes are part of the API.
var (
	ErrPriceNotFound     = errorsmod.Register(ModuleName, 2, "no price")
	ErrInvalidSymbol     = errorsmod.Register(ModuleName, 3, "invalid symbol")
	ErrInvalidPrice      = errorsmod.Register(ModuleName, 4, "invalid price")
	ErrNotFeeder         = errorsmod.Register(ModuleName, 5, "not a price feeder")
	ErrInvalidParams     = errorsmod.Register(ModuleName, 6, "invalid oracle parameters")
	ErrInvalidOracleType = errorsmod.Register(ModuleName, 7, "invalid oracle type")
	ErrTooManySymbols    = errorsmod.Register(ModuleName, 8, "too many symbols")
	ErrInvalidGenesis    = errorsmod.Register(ModuleName, 9, "invalid oracle genesis")
	ErrCorruptState      = errorsmod.Register(ModuleName, 10, "corrupt oracle state")
	ErrInvalidVotes      = errorsmod.Register(ModuleName, 11, "invalid price votes")
)
