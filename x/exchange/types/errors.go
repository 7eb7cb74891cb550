package types

import errorsmod "cosmossdk.io/errors"

// The module's errors. Their codes are part of the API.
var (
	ErrInvalidSubaccount = errorsmod.Register(ModuleName, 2, "invalid subaccount")
	ErrInvalidAmount     = errorsmod.Register(ModuleName, 3, "invalid amount")
	ErrInsufficientFunds = errorsmod.Register(ModuleName, 4, "insufficient funds")
	ErrUnknownDenom      = errorsmod.Register(ModuleName, 5, "unknown denom")
	ErrInvalidMarket     = errorsmod.Register(ModuleName, 6, "invalid market")
	ErrMarketNotFound    = errorsmod.Register(ModuleName, 7, "market not found")
	ErrMarketExists      = errorsmod.Register(ModuleName, 8, "market already exists")
	ErrMarketNotActive   = errorsmod.Register(ModuleName, 9, "market is not active")
	ErrExchangeDisabled  = errorsmod.Register(ModuleName, 10, "exchange is not enabled")
	ErrStalePrice        = errorsmod.Register(ModuleName, 11, "no fresh price")
	ErrInvalidLeverage   = errorsmod.Register(ModuleName, 12, "invalid leverage")
	ErrInvalidMarginMode = errorsmod.Register(ModuleName, 13, "invalid margin mode")
	ErrPositionNotFound  = errorsmod.Register(ModuleName, 14, "no position")
	ErrInitialMargin     = errorsmod.Register(ModuleName, 15, "initial margin would not be left")
	ErrNotLiquidatable   = errorsmod.Register(ModuleName, 16, "position is not liquidatable")
	ErrSubaccountFull    = errorsmod.Register(ModuleName, 17, "subaccount is full")
	ErrMarketOutOfCash   = errorsmod.Register(ModuleName, 18, "market is out of cash")
	ErrInvalidParams     = errorsmod.Register(ModuleName, 19, "invalid exchange parameters")
	ErrInvalidGenesis    = errorsmod.Register(ModuleName, 20, "invalid exchange genesis")
	ErrInternal          = errorsmod.Register(ModuleName, 21, "internal error")
	ErrInvalidGrid       = errorsmod.Register(ModuleName, 22, "invalid tick or step")
	ErrLaunchProposed    = errorsmod.Register(ModuleName, 23, "a proposal would launch this market")
	ErrInvalidMetadata   = errorsmod.Register(ModuleName, 24, "invalid denom metadata")
)
